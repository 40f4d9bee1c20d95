/** `edit FILE`: the user's own editor, on the host's copy of a file that the machine can only read. */
import { posix } from 'node:path';
import { HOME } from '../../../kernel/files/root';
import { type Command, defineCommand } from '../../commands/command';
import { Failure, UsageError } from '../../libc/errors';
import { workingDirectory } from '../../libc/files';

/** Is given a path within the host folder. Returns when the editor has, with what went wrong if anything did. */
export type Editor = (path: string) => string | undefined;

const noEditor: Editor = () => "needs the interactive shell: run 'orrery' at a terminal";

export function editCommand(editor: Editor = noEditor): Command {
  return defineCommand({
    name: 'edit',
    summary: 'open a file in your own editor',
    synopsis: 'edit FILE',
    options: {},
    notes: `The editor is the host's $VISUAL or $EDITOR. FILE is under ${HOME}, the
folder that Orrery was started in. The machine stands still meanwhile.`,
    *run({ operands }) {
      if (operands.length !== 1) throw new UsageError('name one file, as in: edit mine.s');
      const path = posix.resolve(yield* workingDirectory(), operands[0]);
      if (!`${path}/`.startsWith(`${HOME}/`))
        throw new Failure(`${operands[0]}: only files under ${HOME} can be edited`);
      const problem = editor(posix.relative(HOME, path));
      if (problem) throw new Failure(problem);
      return 0;
    },
  });
}
