import { dataOf } from '../../http/message.js';
import { itemsIn } from '../../json/value.js';
import type { Endpoint } from '../../spec/spec.js';
import { setTo, type Actor, type Override, type Script } from '../actor.js';
import { termFor } from '../binding.js';
import type { Entity } from '../entity.js';
import { fits } from '../values/fits.js';
import { optionsOf, slotsOf, type Slot } from '../values/slots.js';

const SIZE_NAME = /limit|size|per_?page|count|max|first|take|top/i;
const POSITION_NAME = /offset|page$|page_?n|skip|start|from/i;
const MOST_CURSOR_PAGES = 4;

function numberNamed(read: Endpoint, name: RegExp, other?: Slot): Slot | undefined {
  return slotsOf(read).find(
    ({ path, value }) =>
      path[0] === 'query' &&
      path.join() !== other?.path.join() &&
      optionsOf(value)[0]?.kind === 'number' &&
      name.test(path.slice(1).join(' ')),
  );
}

const amountAt = (slot: Slot | undefined, amount: number): Override[] =>
  slot && fits(slot.value, amount) ? [setTo(slot.path, amount)] : [];

/** Reads a list in pages that end exactly at, and just before, its last item: that is where paging goes wrong. */
export function* page(actor: Actor, read: Endpoint, focus: Entity[]): Script {
  const size = numberNamed(read, SIZE_NAME);
  const position = numberNamed(read, POSITION_NAME, size);
  const whole = (size ?? position) && (yield* actor.call(read, { focus, optional: 0 }));
  if (!whole?.ok) return;
  const length = itemsIn(dataOf(whole.outcome.model));
  for (const amount of new Set([length, length - 1, 1])) {
    if (size && amount > 0) yield* followCursors(actor, read, focus, amountAt(size, amount));
  }
  for (const start of position ? new Set([1, 2, length]) : []) {
    yield* actor.call(read, { focus, optional: 0, overrides: [...amountAt(size, 1), ...amountAt(position, start)] });
  }
}

function* followCursors(actor: Actor, read: Endpoint, focus: Entity[], size: Override[]): Script {
  const cursors = slotsOf(read).flatMap(({ path, value }) =>
    optionsOf(value).flatMap((link) => (path[0] === 'query' && link.kind === 'from' ? [{ path, link }] : [])),
  );
  let overrides = size;
  for (let left = MOST_CURSOR_PAGES; left > 0; left--) {
    const done = yield* actor.call(read, { focus, optional: 0, overrides });
    const [next] = cursors.flatMap(({ path, link }) => {
      const cursor = done?.made.findLast(({ pool }) => pool === link.pool);
      return cursor ? [setTo(path, termFor(cursor, link.fallback))] : [];
    });
    if (!next) return;
    overrides = [...size, next];
  }
}
