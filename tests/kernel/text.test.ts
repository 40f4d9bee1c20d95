/** Bytes become strings and come back unchanged, whether or not they are UTF-8. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, encodeText } from '../../kernel/text';

/** The bytes at which UTF-8's rules change. */
const EDGES = [
  0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xf8, 0xff,
];
const bytes = fc.array(fc.constantFrom(...EDGES)).map((list) => Uint8Array.from(list));

test('any bytes come back unchanged', () => {
  const property = fc.property(bytes, (each) => {
    expect(encodeText(decodeText(each))).toEqual(each);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('a name reads the same alone as beside an invalid one', () => {
  const name = 'a\u0080\u07ff\u0800\ud7ff\ue000\ufeff\u{10000}\u{10ffff}';
  expect(decodeText(Uint8Array.of(...encodeText(`${name}/`), 0xff)).split('/')[0]).toBe(name);
});
