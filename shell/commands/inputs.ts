/** The input convention of filters: the named files in turn, with `-` or no name at all for standard input. */
import type { Hosted } from '../../kernel/hosted/program';
import { explain } from '../libc/errors';
import { close, open } from '../libc/files';
import { STDIN } from '../libc/io';
import { forEachOperand } from './command';

/** Goes on after a file that cannot be read, and then gives the status 1. `describe` names one that cannot be opened. */
export function forEachInput(
  name: string,
  paths: readonly string[],
  action: (fd: number, path: string) => Hosted<void>,
  describe = (path: string): string => path,
): Hosted<number> {
  return forEachOperand(name, paths.length > 0 ? paths : ['-'], function* (path) {
    const fd = path === '-' ? STDIN : yield* explain(describe(path), open(path));
    try {
      yield* explain(path, action(fd, path));
    } finally {
      if (path !== '-') yield* close(fd);
    }
  });
}
