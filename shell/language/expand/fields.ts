/** Field splitting: how the pieces of an expanded word become the arguments of a command. */

import { escapeGlob } from '../../libc/patterns';
import { checkFieldCount, MOST_FIELDS } from '../limits';

/** Separators count as parts too, and several may stand together. */
const MOST_PARTS = 4 * MOST_FIELDS;

export const DEFAULT_SEPARATORS = ' \t\n';

/**
 * `literal` text was typed bare: it may be a pattern. `expanded` text came from an unquoted expansion:
 * it is also split. `quoted` text is neither. A `boundary` stands between the items of `$@`.
 */
export interface Piece {
  readonly origin: 'literal' | 'expanded' | 'quoted' | 'boundary';
  readonly text: string;
}

export function joinPieces(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join('');
}

export function piecesAsPattern(pieces: readonly Piece[]): string {
  return pieces.map(({ origin, text }) => (origin === 'quoted' ? escapeGlob(text) : text)).join('');
}

/**
 * Splits at the characters of IFS. A run of blanks is one separator, together with at most one other
 * character; so only those others can make an empty field.
 */
export function splitFields(pieces: readonly Piece[], separators: string): Piece[][] {
  if (pieces.length === 1 && pieces[0].origin === 'quoted') return [[...pieces]];
  const fields: Piece[][] = [];
  let isOpen = false;
  let endedByBlank = false;
  const append = (piece: Piece): void => {
    if (!isOpen) fields.push([]);
    fields[fields.length - 1].push(piece);
    isOpen = true;
  };
  const separate = (isBlank: boolean): void => {
    if (!isBlank && !isOpen && !endedByBlank) fields.push([]);
    endedByBlank = isBlank && (isOpen || endedByBlank);
    isOpen = false;
  };
  const separator = new RegExp(`([${separators.replace(/[\\\]^-]/g, '\\$&')}])`);
  for (const piece of pieces) {
    if (piece.origin === 'boundary') separate(true);
    else if (piece.origin === 'expanded') {
      const parts = piece.text.split(separator, MOST_PARTS);
      if (parts.length === MOST_PARTS) checkFieldCount(Infinity);
      parts.forEach((text, index) => {
        if (index % 2 === 1) separate(DEFAULT_SEPARATORS.includes(text));
        else if (text !== '') append({ origin: 'expanded', text });
      });
    } else if (piece.text !== '' || piece.origin === 'quoted') append(piece);
  }
  return fields;
}
