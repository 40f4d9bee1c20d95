/** Pathname expansion: the files that a pattern such as `*.s` names. */
import type { Hosted } from '../../../kernel/hosted/program';
import { optional } from '../../libc/errors';
import { listDirectory, lstat } from '../../libc/files';
import { compareText, globRegex, hasWildcards } from '../../libc/patterns';

export function* expandPathname(pattern: string): Hosted<string[]> {
  return (yield* matchBelow('', pattern.split('/'))).sort(compareText);
}

/** `prefix` is the path so far: empty, or ending in a slash. */
function* matchBelow(prefix: string, [component, ...rest]: readonly string[]): Hosted<string[]> {
  const isPattern = hasWildcards(component);
  const names = isPattern
    ? yield* matchNames(prefix || '.', component)
    : [component.replace(/\\(.)/gs, '$1')];
  const paths: string[][] = [];
  for (const name of names) {
    if (rest.length > 0) paths.push(yield* matchBelow(`${prefix}${name}/`, rest));
    else if (isPattern || (yield* optional(lstat(name === '' ? `${prefix}.` : prefix + name))))
      paths.push([prefix + name]);
  }
  return paths.flat();
}

function* matchNames(directory: string, pattern: string): Hosted<string[]> {
  const regex = globRegex(pattern);
  const names = (yield* optional(listDirectory(directory))) ?? [];
  return names.filter((name) => regex.test(name) && (!name.startsWith('.') || pattern.startsWith('.')));
}
