/** Writes text so that the shell would read it back as one word. */

export function singleQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function quoteIfNeeded(text: string): string {
  return /^[\w%+,./:=@-]+$/.test(text) ? text : singleQuote(text);
}

export function backslashQuote(text: string): string {
  return text.replace(/[^\w%+./:=@\n-]/gu, '\\$&').replaceAll('\n', () => "$'\\n'") || "''";
}
