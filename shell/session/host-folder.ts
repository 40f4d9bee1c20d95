/** The host folder that programs see as /home/student: read-only, and with no way out by a link. */
import { closeSync, constants, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import type { HostFolder } from '../../kernel/files/host-fs';

export function openHostFolder(folder: string): HostFolder {
  /** Runs `use` on the real path, if that is inside the folder. Any refusal of the host's gives undefined. */
  function inside<Result>(path: readonly string[], use: (real: string) => Result): Result | undefined {
    try {
      const real = realpathSync(join(folder, ...path));
      const route = relative(realpathSync(folder), real);
      return route.split(sep)[0] === '..' || isAbsolute(route) ? undefined : use(real);
    } catch {
      return undefined;
    }
  }

  return {
    stat: (path) =>
      inside(path, (real) => {
        const status = statSync(real);
        // The host's devices, pipes and sockets stay hidden.
        if (!status.isFile() && !status.isDirectory()) return undefined;
        return {
          kind: status.isFile() ? 'file' : 'directory',
          size: status.size,
          // Windows has no execute bit.
          executable: process.platform === 'win32' || (status.mode & 0o111) !== 0,
        };
      }),
    list: (path) => inside(path, (real) => readdirSync(real).sort()),
    read: (path, position, length) =>
      inside(path, (real) => {
        const descriptor = openSync(real, constants.O_RDONLY | constants.O_NONBLOCK);
        try {
          const bytes = new Uint8Array(length);
          return bytes.slice(0, readSync(descriptor, bytes, 0, length, position));
        } finally {
          closeSync(descriptor);
        }
      }),
  };
}

export type FromHost = <Answer>(ask: () => Answer) => Answer;

export const askEachTime: FromHost = (ask) => ask();

export function loggedFolder(folder: HostFolder, fromHost: FromHost): HostFolder {
  return {
    stat: (path) => fromHost(() => folder.stat(path)),
    list: (path) => fromHost(() => folder.list(path))?.slice(),
    read: (path, position, length) => fromHost(() => folder.read(path, position, length)),
  };
}
