/** What Tab offers at the shell's prompt: commands in a command's place, and files elsewhere. */
import { posix } from 'node:path';
import type { HostFolder } from '../../../kernel/files/host-fs';
import { Directory, type Inode } from '../../../kernel/files/inode';
import { HOME } from '../../../kernel/files/root';
import type { Kernel } from '../../../kernel/kernel';
import { BUILTIN_NAMES } from '../../language/builtins/index';
import type { Completion } from '../text/line-editor';

export interface CompletionContext {
  readonly kernel: Kernel;
  /** The host's files are listed through this, because what the machine reads of them is part of its history. */
  readonly hostFolder: HostFolder;
  readonly workingDirectory: string;
}

const LAST_WORD = /(?:\\.|[^\s\\;&|<>()`'"=])*$/;
/** Words that a command's name can follow, with their options and numbers. */
const LEADERS =
  'nice|sudo|time|timeout|strace|trace|batch|debug|env|exec|command|help|type|do|then|else|if|while|until';
const COMMAND_PLACE = new RegExp(
  `(?:^|[;&|(\`{!])\\s*(?:(?:${LEADERS})\\s+(?:[-\\d]\\S*\\s+)*|\\w+=\\S*\\s+)*$`,
);

export function completeShellWord(before: string, context: CompletionContext): Completion {
  const start = before.search(LAST_WORD);
  const word = before.slice(start).replace(/\\(.)/g, '$1');
  const folder = word.slice(0, word.lastIndexOf('/') + 1);
  const prefix = word.slice(folder.length);
  const names =
    folder === '' && COMMAND_PLACE.test(before.slice(0, start))
      ? [...BUILTIN_NAMES, ...list('/bin', context)]
      : list(posix.resolve(context.workingDirectory, folder.replace(/^~\//, `${HOME}/`)), context);
  const matches = names.filter((name) => name.startsWith(prefix) && (prefix !== '' || !name.startsWith('.')));
  const candidates = [...new Set(matches)].sort().map((name) => escaped(folder + name));
  return { start, candidates };
}

function escaped(path: string): string {
  return path.replace(/[\s\\;&|<>()`'"$*?#{}]|(?<=.)\[/g, '\\$&');
}

/** A directory's name ends in a slash. */
function list(path: string, { kernel, hostFolder }: CompletionContext): string[] {
  const parts = (text: string): string[] => text.split('/').filter(Boolean);
  if (`${path}/`.startsWith(`${HOME}/`)) {
    const folder = parts(path.slice(HOME.length));
    const isDirectory = (name: string): boolean => hostFolder.stat([...folder, name])?.kind === 'directory';
    return (hostFolder.list(folder) ?? []).map((name) => (isDirectory(name) ? `${name}/` : name));
  }
  const directory = parts(path).reduce<Inode | undefined>(
    (inode, name) => (inode instanceof Directory ? inode.lookup(name) : undefined),
    kernel.root.inode,
  );
  if (!(directory instanceof Directory)) return [];
  return directory.names().map((name) => (directory.lookup(name) instanceof Directory ? `${name}/` : name));
}
