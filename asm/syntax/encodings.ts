/** Reads bytes as UTF-8, UTF-16 or Windows-1252, whichever they are. */

/** What Windows-1252 puts at 0x80 to 0x9f. Some versions of TextDecoder read these as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Old tools end a file with Ctrl-Z or with zero bytes. */
export function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 1 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  return text.slice(0, end);
}

export function decodeBytes(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  return strictUtf8(bytes) ?? decodeMixed(bytes);
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Windows-1252, unless the file is mostly UTF-8, with a few characters pasted in from elsewhere. */
function decodeMixed(bytes: Uint8Array): string {
  const asUtf8 = new TextDecoder().decode(bytes);
  const malformed = asUtf8.length - asUtf8.replaceAll('\ufffd', '').length;
  const wellFormed = asUtf8.replace(/\p{ASCII}+/gu, '').length - malformed;
  const oneForEachByte = new TextDecoder('latin1').decode(bytes);
  return oneForEachByte
    .replace(/\P{ASCII}+/gu, (run, at: number) => {
      const utf8 = wellFormed > malformed ? strictUtf8(bytes.subarray(at, at + run.length)) : undefined;
      return utf8 ?? run.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
    })
    .replace(/^ï»¿/, '');
}

/** UTF-16 shows in a byte-order mark, or in the zero half of each ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
