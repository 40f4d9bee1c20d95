/**
 * Runs the bundled command from the bytecode that the build kept, because parsing it is a third of a short run.
 * Node 20 has no such cache of its own. V8 refuses one from another version, and then parses as usual.
 */
import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);
// Importing a built-in module would also load everything that it loads lazily.
const { existsSync, readFileSync, writeFileSync }: typeof import('node:fs') = load('node:fs');
const { Script }: typeof import('node:vm') = load('node:vm');

/** An ASCII script. A script can neither import nor know its own place, so its value is a function that is told. */
const BUNDLE = new URL('command.cjs', import.meta.url);
const CACHE = new URL('command.cache', import.meta.url);

/** Returns the function that keeps the bytecode of all that has run so far. */
export function runCommand(): () => void {
  const cachedData = existsSync(CACHE) ? readFileSync(CACHE) : undefined;
  const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE.href, cachedData });
  script.runInThisContext()(load, (name: string) => import(name), BUNDLE.href);
  return () => writeFileSync(CACHE, script.createCachedData());
}
