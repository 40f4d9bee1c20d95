/** From a line of text to commands being carried out. A mistake ends only the command that it is in. */
import { Cancelled, type Work } from '../replay/timeline';
import { findCommand } from './commands/index';
import type { Debugger } from './debugger';
import { CommandError, refuse } from './errors';

/** A command ends at a semicolon or a line break, but not inside quotes. */
const COMMAND = /(?:"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[^;\n])+/g;

export class Interpreter {
  /** Whether any command has failed. */
  hasFailed = false;
  /** What an empty line would do. */
  repetition: string | undefined;

  constructor(readonly session: Debugger) {}

  /** An empty line repeats the last move. */
  *run(line: string): Work {
    const { session } = this;
    const text = line.trim() === '' ? (this.repetition ?? '') : line.replace(/^\s*#.*/gm, '');
    session.timeline.interrupted = false;
    for (const command of text.match(COMMAND) ?? []) {
      if (session.ending || session.timeline.interrupted) return;
      if (command.trim() !== '') yield* this.reporting(this.carryOut(command.trim()));
    }
  }

  *reporting(work: Work): Work {
    try {
      yield* work;
    } catch (error) {
      if (error instanceof Cancelled) return this.session.print(error.message);
      if (!(error instanceof CommandError)) throw error;
      this.hasFailed = true;
      this.session.console.error(error.message);
    }
  }

  private *carryOut(text: string): Work {
    const [, word, argument] = /^([\w-]+|\S+)\s*(.*)$/s.exec(text) ?? [];
    this.repetition = undefined;
    const { names, takes, repeats, run } = findCommand(word);
    if (argument !== '' && takes === undefined) refuse(`"${names[0]}" takes no argument.`);
    const work = run(this.session, argument);
    if (work) yield* work;
    this.repetition = repeats && (repeats === 'whole' ? text : word);
  }
}
