/** Starting the user's editor on a file of the host folder. */
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, sep } from 'node:path';
import type { Editor } from '../commands/edit';

const USUAL_EDITORS = ['nano', 'vim', 'vi', 'notepad.exe'];
const SHELL_CANNOT_RUN = [126, 127];

/** `withTerminal` gives the terminal back to the host for as long as its action takes. */
export function hostEditor(folder: string, withTerminal: <Result>(action: () => Result) => Result): Editor {
  return (path) => {
    const editor = process.env.VISUAL || process.env.EDITOR || USUAL_EDITORS.find(isInstalled);
    if (!editor) return 'no editor found: set EDITOR before starting Orrery, as in EDITOR=nano orrery';
    const file = realFile(join(folder, path));
    if (!file) return `${path}: No such file or directory`;
    if (existsSync(file) && !statSync(file).isFile()) return `${path || '.'}: not a regular file`;
    if (!file.startsWith(join(realpathSync(folder), sep))) return `${path}: a link leads out of the folder`;
    const { status, signal } = withTerminal(() => runEditor(editor, file));
    if (status === 0) return undefined;
    if (signal) return `${editor} was ended by ${signal}`;
    if (status !== null && !SHELL_CANNOT_RUN.includes(status))
      return `${editor} exited with status ${status}`;
    return `cannot run '${editor}': set EDITOR to an editor that is installed`;
  };
}

/** The editor may come with options, as `code --wait` does. The file's name is never read by a shell. */
function runEditor(editor: string, file: string): { status: number | null; signal: string | null } {
  if (process.platform !== 'win32')
    return spawnSync('/bin/sh', ['-c', `exec ${editor} "$1"`, 'sh', file], { stdio: 'inherit' });
  const env = { ...process.env, ORRERY_FILE: file };
  return spawnSync(`${editor} "%ORRERY_FILE%"`, { shell: true, stdio: 'inherit', env });
}

/** With links followed. The file may be new, but its folder must exist. */
function realFile(path: string): string | undefined {
  try {
    const exists = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
    return exists ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
  } catch {
    return undefined;
  }
}

function isInstalled(name: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}
