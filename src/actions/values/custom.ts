import type { Value as Drawn } from 'fast-check';
import { messageOf, PropDiffError } from '../../errors.js';
import { stringifyJson } from '../../json/text.js';
import { ExactNumber, type Json } from '../../json/value.js';
import type { CustomValue } from '../../spec/value.js';
import type { Dice } from '../dice.js';
import { fromBigInt } from './numbers.js';

// fast-check's filter retries for ever, so the limit has to sit in the source of chance.
const MOST_DRAWS = 200_000;
// Shrinking needs the context that a value was made with. This many outlast the longest stretch between resets.
const CONTEXTS_KEPT = 20_000;
const BIAS_FACTOR = 4;

const contexts = new WeakMap<CustomValue['arbitrary'], Map<string, Drawn<unknown>>>();

function toJson(value: unknown): Json {
  if (typeof value === 'bigint') return fromBigInt(value);
  if (value instanceof Date) return value.toJSON();
  if (value instanceof ExactNumber) return value;
  if (Array.isArray(value)) return value.map(toJson);
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value !== 'object' || value === null) return null;
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(present.map(([key, item]) => [key, toJson(item)]));
}

function remember({ arbitrary }: CustomValue, drawn: Drawn<unknown>): Json {
  const kept = contexts.get(arbitrary) ?? new Map<string, Drawn<unknown>>();
  contexts.set(arbitrary, kept);
  const term = toJson(drawn.value);
  const key = stringifyJson(term);
  kept.delete(key);
  kept.set(key, drawn);
  if (kept.size > CONTEXTS_KEPT) kept.delete(kept.keys().next().value ?? '');
  return term;
}

export function drawCustom(value: CustomValue, dice: Dice): Json {
  const name = value.name ? `The value "${value.name}"` : 'A custom value';
  let draws = 0;
  const counted = new Proxy(dice.random, {
    get: (random, member) => {
      if (++draws > MOST_DRAWS) throw new RangeError('its filter discards nearly everything');
      const found: unknown = Reflect.get(random, member);
      return typeof found === 'function' ? (found.bind(random) as unknown) : found;
    },
  });
  try {
    return remember(value, value.arbitrary.generate(counted, BIAS_FACTOR));
  } catch (cause) {
    throw new PropDiffError('usage', {
      title: `${name} could not be generated: ${messageOf(cause)}`,
      next: 'Mend the arbitrary. Build wanted values with map() instead of picking them out with filter().',
      cause,
    });
  }
}

/** The arbitrary's own shrinks, boldest first. */
export function* shrinkCustom(value: CustomValue, term: Json): Generator<Json> {
  const drawn = contexts.get(value.arbitrary)?.get(stringifyJson(term));
  if (!drawn) return;
  for (const smaller of value.arbitrary.shrink(drawn.value, drawn.context)) yield remember(value, smaller);
}
