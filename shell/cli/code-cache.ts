/**
 * Runs the bundled command from the bytecode that the build kept, because parsing it is a third of a short run.
 * Node 20 has no such cache of its own. V8 refuses one from another version, and then parses as usual.
 *
 * This file is built as CommonJS, which Node starts sooner than an ES module.
 */
import { closeSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** An ASCII script. A script can neither import nor know its own place, so its value is a function that is told. */
const BUNDLE = join(__dirname, 'command.cjs');
const CACHE = join(__dirname, 'command.cache');
const SELDOM_USED = /^(node:)?(child_process|readline|worker_threads)$/;

/** Returns the function that keeps the bytecode of all that has run so far. */
export function runCommand(): () => void {
  const cacheSize = statSync(CACHE, { throwIfNoEntry: false })?.size ?? 0;
  // Both files go through one buffer, because touching fresh memory takes longer than the reading.
  const buffer = Buffer.allocUnsafe(Math.max(statSync(BUNDLE).size, cacheSize));
  const source = readInto(buffer, BUNDLE).toString('latin1');
  const cachedData = cacheSize > 0 ? readInto(buffer, CACHE) : undefined;
  const { href } = pathToFileURL(BUNDLE);
  const script = new Script(source, { filename: href, cachedData });
  script.runInThisContext()(load, (name: string) => import(name), href);
  return () => writeFileSync(CACHE, script.createCachedData());
}

function readInto(buffer: Buffer, path: string): Buffer {
  const descriptor = openSync(path, 'r');
  let length = 0;
  for (let count = -1; count !== 0; length += count)
    count = readSync(descriptor, buffer, length, buffer.length - length, length);
  closeSync(descriptor);
  return buffer.subarray(0, length);
}

function load(name: string): unknown {
  return SELDOM_USED.test(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
}
