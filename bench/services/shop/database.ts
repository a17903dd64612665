import type { Json, JsonObject } from '../../../src/json/value.js';
import type { Query } from './input.js';
import type { Faults } from './regressions.js';
import { HttpError } from './store.js';

export function checkStorable(fields: JsonObject, faults: Faults): void {
  if (faults.has('four-byte-text-fails') && /[\u{10000}-\u{10ffff}]/u.test(Object.values(fields).join())) {
    throw new HttpError(500);
  }
}

/** The test of a substring search. */
export function contains(part: string | undefined, faults: Faults): (text: string) => boolean {
  if (part === undefined) return () => true;
  if (faults.has('nul-fails') && part.includes('\0')) throw new HttpError(500);
  if (!faults.has('search-has-wildcards')) return (text) => text.includes(part);
  const literal = (piece: string) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pieces = part.split('%').map((piece) => new RegExp(literal(piece).replaceAll('_', '.'), 'su'));
  // Piece by piece, because one expression with many `.*` could take exponential time.
  return (text) =>
    pieces.every((piece) => {
      const match = piece.exec(text);
      if (match) text = text.slice(match.index + match[0].length);
      return match !== null;
    });
}

export function page<Row>(rows: Row[], view: (row: Row) => Json, { limit, offset }: Query, faults: Faults): JsonObject {
  const start = faults.has('offset-counts-pages') ? offset * limit : offset;
  const items = rows.slice(start, start + limit).map(view);
  return {
    items: items.length === 0 && faults.has('null-for-empty-list') ? null : items,
    total: rows.length,
    hasMore: faults.has('full-page-has-more') ? items.length === limit : start + limit < rows.length,
  };
}
