import type { Call } from './call.js';
import { Problem } from './problem.js';
import type { Cursor, SortKey } from './records.js';

export interface Listing<Row> {
  /** A cursor is good only for the list that gave it out. */
  list: string;
  rows: Row[];
  keyOf(row: Row): SortKey;
  /** Whether a row comes after the cursor, where the whole sort key does not decide it. */
  follows?(key: SortKey, cursor: Cursor, index: number): boolean;
}

export function compareKeys(a: SortKey, b: SortKey): number {
  const index = a.findIndex((part, i) => part !== b[i]);
  if (index < 0) return 0;
  return a[index]! < b[index]! ? -1 : 1;
}

const followsByKey = (key: SortKey, { after }: Cursor) => compareKeys(key, after) > 0;

export function pageOf<Row>({ list, rows, keyOf, follows = followsByKey }: Listing<Row>, call: Call) {
  const { params, records } = call;
  const cursor = params.cursor ? records.cursors.get(params.cursor) : undefined;
  if (params.cursor && cursor?.list !== list) throw new Problem('invalid-cursor', 'The cursor is not of this list.');
  const rest = rows
    .toSorted((a, b) => compareKeys(keyOf(a), keyOf(b)))
    .filter((row, index) => !cursor || follows(keyOf(row), cursor, index));
  const page = rest.slice(0, params.page_size);
  if (rest.length === page.length) return { page, meta: { next_cursor: null } };
  const next = call.newToken('cur');
  records.cursors.set(next, { list, after: keyOf(page.at(-1)!), offset: (cursor?.offset ?? 0) + page.length });
  return { page, meta: { next_cursor: next } };
}
