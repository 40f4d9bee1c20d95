/**
 * Between the kernel's strings and a program's bytes. Paths and arguments are usually UTF-8 but need
 * not be, so each byte of an invalid sequence is carried as a lone surrogate and comes back unchanged.
 */

const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function encodeText(text: string): Uint8Array {
  if (!ESCAPED_BYTE.test(text)) return encoder.encode(text);
  const parts = text.split(ESCAPED_BYTE);
  return Uint8Array.from(
    parts.flatMap((part, index) => (index % 2 ? [part.charCodeAt(0) - ESCAPE] : [...encoder.encode(part)])),
  );
}

export function decodeText(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch {
    return decodeAroundErrors(bytes);
  }
}

/** What is valid must read as it does alone, or one bad name in a path would hide the directories before it. */
function decodeAroundErrors(bytes: Uint8Array): string {
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const length = sequenceLength(bytes, at);
    if (length > 1) characters.push(decoder.decode(bytes.subarray(at, at + length)));
    else characters.push(String.fromCharCode(length === 1 ? bytes[at] : ESCAPE + bytes[at]));
    at += length || 1;
  }
  return characters.join('');
}

/** By length. A smaller code has a shorter sequence, which is its only valid one. */
const LEAST_CODE: Readonly<Record<number, number>> = { 2: 0x80, 3: 0x800, 4: 0x10000 };

/** How many bytes the character that starts here has; 0 if none does. The first byte has that many leading ones. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const length = Math.clz32(~(bytes[at] << 24));
  if (length === 0) return 1;
  let code = bytes[at] & (0x7f >> length);
  for (let next = at + 1; next < at + length; next++) {
    if (bytes[next] >> 6 !== 0b10) return 0;
    code = (code << 6) | (bytes[next] & 0x3f);
  }
  const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter && code >= (LEAST_CODE[length] ?? Infinity) ? length : 0;
}

export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16).padStart(8, '0')}`;
}
