/** One press of a key, or one paste. */

export interface Key {
  /**
   * `text` for one printable character, `paste` for a paste, `unknown`, or one of: enter tab backspace
   * delete escape up down left right home end pageup pagedown f1 to f12. Those and the characters may
   * follow `ctrl+`, `alt+` and `shift+`, in that order, as in `ctrl+c`, `alt+b` and `shift+tab`.
   */
  readonly name: string;
  /** What the terminal sent: the character, the pasted text or the escape sequence. */
  readonly text: string;
}
