/** A console that keeps what the debugger says, for a `debug` command to print when it is over. */
import type { Console } from './debugger';

export class Transcript implements Console {
  readonly hasPanes = false;
  output = '';
  errors = '';

  print(text: string): void {
    this.output += `${text}\n`;
  }

  error(text: string): void {
    this.errors += `${text}\n`;
  }
}
