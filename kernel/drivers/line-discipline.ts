/** The line discipline: what happens to each key between the keyboard and a program's `read`. */
import { LocalMode } from '../abi/flags';
import { Signal } from '../abi/signals';
import { ByteQueue } from '../files/byte-queue';

/** Linux's struct termios: four words of flags, a byte, and the special characters. */
export const TERMIOS_SIZE = 36;
const Offset = { INPUT: 0, OUTPUT: 4, CONTROL: 8, LOCAL: 12, CHARACTERS: 17 } as const;
const Special = {
  INTERRUPT: 0,
  QUIT: 1,
  ERASE: 2,
  KILL: 3,
  END: 4,
  TIME: 5,
  MINIMUM: 6,
  SUSPEND: 10,
  ERASE_WORD: 14,
} as const;
const RETURN_IS_NEWLINE = 0x100;
/** A new Linux terminal has these flags too. Programs can read them, but changing them does nothing. */
const Inert = {
  /** OPOST and ONLCR. */
  OUTPUT: 0x5,
  /** B38400, CS8 and CREAD. */
  CONTROL: 0xbf,
  /** IEXTEN, ECHOKE, ECHOCTL, ECHOK and ECHOE. */
  LOCAL: 0x8a30,
} as const;
const [NEWLINE, RETURN, TAB, SPACE] = [...'\n\r\t '].map((character) => character.charCodeAt(0));

const control = (letter: string): number => letter.charCodeAt(0) ^ 0x40;

const SIGNAL_KEYS = [
  [Special.INTERRUPT, Signal.SIGINT],
  [Special.QUIT, Signal.SIGQUIT],
  [Special.SUSPEND, Signal.SIGTSTP],
];

export class LineDiscipline {
  /** What programs can read. In canonical mode each piece is a line, and an empty one is an end of file. */
  readonly ready = new ByteQueue();
  readonly termios = new Uint8Array(TERMIOS_SIZE);
  private readonly view = new DataView(this.termios.buffer);
  private line: number[] = [];

  constructor(private readonly echo: (bytes: readonly number[]) => void) {
    this.view.setUint32(Offset.INPUT, RETURN_IS_NEWLINE, true);
    this.view.setUint32(Offset.OUTPUT, Inert.OUTPUT, true);
    this.view.setUint32(Offset.CONTROL, Inert.CONTROL, true);
    this.view.setUint32(Offset.LOCAL, Inert.LOCAL | LocalMode.ISIG | LocalMode.ICANON | LocalMode.ECHO, true);
    const keys = {
      INTERRUPT: 'C',
      QUIT: '\\',
      ERASE: '?',
      KILL: 'U',
      END: 'D',
      SUSPEND: 'Z',
      ERASE_WORD: 'W',
    };
    for (const [name, letter] of Object.entries(keys)) {
      this.termios[Offset.CHARACTERS + Special[name as keyof typeof keys]] = control(letter);
    }
    this.termios[Offset.CHARACTERS + Special.MINIMUM] = 1;
  }

  isOn(mode: keyof typeof LocalMode): boolean {
    return (this.view.getUint32(Offset.LOCAL, true) & LocalMode[mode]) !== 0;
  }

  /** Outside canonical mode: the bytes that a read waits for, and the tenths of a second that it waits. */
  get rawLimits(): { minimum: number; tenths: number } {
    return { minimum: this.special(Special.MINIMUM), tenths: this.special(Special.TIME) };
  }

  setTermios(termios: Uint8Array): void {
    this.termios.set(termios);
    if (!this.isOn('ICANON') && this.line.length > 0) this.finishLine();
  }

  flush(): void {
    this.line = [];
    this.ready.clear();
  }

  /** Takes one key. Returns the signal that it stands for, if any. */
  receive(typed: number): number | undefined {
    const byte =
      typed === RETURN && this.view.getUint32(Offset.INPUT, true) & RETURN_IS_NEWLINE ? NEWLINE : typed;
    const signal = this.isOn('ISIG') ? SIGNAL_KEYS.find(([key]) => this.is(byte, key))?.[1] : undefined;
    if (signal !== undefined) {
      if (!this.isOn('NOFLSH')) this.flush();
      this.show(byte);
    } else if (!this.isOn('ICANON') || !this.edit(byte)) {
      this.line.push(byte);
      this.show(byte);
      if (byte === NEWLINE || !this.isOn('ICANON')) this.finishLine();
    }
    return signal;
  }

  /** Returns whether the byte was an editing key. */
  private edit(byte: number): boolean {
    if (this.is(byte, Special.END)) this.finishLine();
    else if (this.is(byte, Special.ERASE)) this.erase();
    else if (this.is(byte, Special.KILL)) while (this.line.length > 0) this.erase();
    else if (this.is(byte, Special.ERASE_WORD)) {
      while (this.line.at(-1) === SPACE) this.erase();
      while (this.line.length > 0 && this.line.at(-1) !== SPACE) this.erase();
    } else return false;
    return true;
  }

  /** Removes a whole UTF-8 character. */
  private erase(): void {
    if (this.line.length === 0) return;
    this.line.length = Math.max(
      0,
      this.line.findLastIndex((byte) => (byte & 0xc0) !== 0x80),
    );
    if (this.isOn('ECHO')) this.echo([control('H'), SPACE, control('H')]);
  }

  private finishLine(): void {
    this.ready.push(Uint8Array.from(this.line));
    this.line = [];
  }

  private show(byte: number): void {
    if (!this.isOn('ECHO')) return;
    const isControl = byte < SPACE && byte !== NEWLINE && byte !== TAB;
    this.echo(isControl ? ['^'.charCodeAt(0), byte ^ 0x40] : [byte]);
  }

  private special(index: number): number {
    return this.termios[Offset.CHARACTERS + index];
  }

  /** A special character of 0 is switched off. */
  private is(byte: number, index: number): boolean {
    return byte !== 0 && byte === this.special(index);
  }
}
