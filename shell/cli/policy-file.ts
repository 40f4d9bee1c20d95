/** Loading a user's scheduling policy. It is host code, so all that can be done is to explain its mistakes. */
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Policy, PolicyFactory } from '../../kernel/sched/custom';
import { StartError } from '../session/first-program';
import { startWatchdog } from './watchdog';

const REQUIRED_HOOKS = ['enqueue', 'dequeue', 'pickNext'] as const;
const HOOKS = [...REQUIRED_HOOKS, 'tick', 'preempts'] as const;

export async function loadPolicy(path: string): Promise<PolicyFactory> {
  const factory = (await importFile(path)).default;
  if (typeof factory !== 'function')
    refuse(path, 'its default export must be a function that returns the policy');
  const watched = startWatchdog(path);
  const guarded = (name: string, action: () => unknown): unknown => {
    try {
      return watched(name, action);
    } catch (error) {
      throw withFileInStack(error, path);
    }
  };
  return (context) => {
    let made: unknown;
    try {
      made = guarded('its function', () => factory(context));
    } catch (error) {
      refuse(placeOf(error, path), `its function threw ${String(error)}`);
    }
    const policy = checkShape(made, path);
    const hooks = HOOKS.flatMap((name) => {
      const hook = policy[name];
      if (!hook) return [];
      return [[name, (...args: unknown[]) => guarded(name, () => Reflect.apply(hook, policy, args))]];
    });
    return { name: policy.name, ...Object.fromEntries(hooks) };
  };
}

function refuse(place: string, problem: string): never {
  throw new StartError(`orrery: ${place}: ${problem}`);
}

function checkShape(made: unknown, path: string): Policy {
  if (made instanceof Promise) {
    made.catch(() => {});
    refuse(path, "its function returned a promise, not the policy; remove 'async'");
  }
  const policy = (made ?? {}) as Partial<Policy>;
  const missing = REQUIRED_HOOKS.filter((hook) => typeof policy[hook] !== 'function');
  if (missing.length > 0) refuse(path, `the policy lacks ${missing.join(', ')}`);
  const wrong = HOOKS.find((hook) => policy[hook] !== undefined && typeof policy[hook] !== 'function');
  if (wrong) refuse(path, `the policy's ${wrong} must be a function`);
  return policy as Policy;
}

async function importFile(path: string): Promise<{ default?: unknown }> {
  const source = readSource(path);
  // Node would judge a .js file by the nearest package.json. One that imports nothing can be spared that.
  const standsAlone = path.endsWith('.js') && /^\s*export\b/m.test(source) && !/\bimport\b/.test(source);
  const asData = `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`;
  try {
    return await import(standsAlone ? asData : pathToFileURL(path).href);
  } catch (error) {
    if (isTypeScript(path) && codeOf(error) === 'ERR_UNKNOWN_FILE_EXTENSION')
      refuse(path, `Node ${process.versions.node} cannot load TypeScript; remove the types and name it .mjs`);
    if (/outside a module|token 'export'/.test(String(error)))
      refuse(path, 'Node does not take it for a module; name it .mjs');
    withFileInStack(error, path);
    const place = error instanceof SyntaxError ? placeOfSyntaxError(source, path) : placeOf(error, path);
    return refuse(place, String(error));
  }
}

function readSource(path: string): string {
  try {
    if (statSync(path).isFile()) return readFileSync(path, 'utf8');
  } catch (error) {
    refuse(path, codeOf(error) === 'ENOENT' ? 'no such file' : `cannot read it (${codeOf(error)})`);
  }
  return refuse(path, 'not a file');
}

function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

/** A module that was imported as data has no name of its own. */
function withFileInStack(error: unknown, path: string): unknown {
  if (error instanceof Error)
    error.stack = error.stack?.replace(
      /data:text\/javascript;base64,[\w+/=]+/g,
      () => pathToFileURL(path).href,
    );
  return error;
}

/** `path`, with the line if the error's stack passes through it. */
function placeOf(error: unknown, path: string): string {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const line = /^\d+/.exec(stack.split(`/${basename(path)}:`)[1] ?? '');
  return line ? `${path}:${line[0]}` : path;
}

/** A failed import does not say where its syntax error is, but Node's own checker does. */
function placeOfSyntaxError(source: string, path: string): string {
  if (isTypeScript(path)) return path;
  const options = { input: source, encoding: 'utf8' } as const;
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--check'], options);
  const line = /^\[stdin\]:(\d+)/m.exec(stderr ?? '')?.[1];
  return line ? `${path}:${line}` : path;
}
