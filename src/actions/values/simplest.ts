import type { Json } from '../../json/value.js';
import type { ObjectValue, Value } from '../../spec/value.js';
import { Dice } from '../dice.js';
import { drawCustom } from './custom.js';
import { fits, itemValue } from './fits.js';
import { nearestNumber } from './numbers.js';
import { simplestString } from './strings.js';
import { nthWord } from './words.js';

/** Ends a schema that requires itself. */
export const DEEPEST_VALUE = 12;

/** Far from any id that a test run creates, so that it names no record on either side. */
const UNKNOWN_ID = 999_999;

/** The plainest valid value. Where the schema has room, each `nth` gives another. */
export function simplest(value: Value, field = '', nth = 0, depth = 0): Json {
  if (depth > DEEPEST_VALUE) return null;
  switch (value.kind) {
    case 'const':
      return value.value;
    case 'choice': {
      const options = value.options.map((option) => option.value);
      const constants = options.every((option) => option.kind === 'const');
      let term: Json = null;
      for (const option of constants ? [...options.slice(nth % options.length), ...options] : options) {
        term = simplest(option, field, nth, depth + 2);
        if (fits(value, term)) break;
      }
      return term;
    }
    case 'string':
      return simplestString(value, field, nth);
    case 'number':
      return nearestNumber(value, Math.max(1, Number(value.minimum ?? 1)) + nth);
    case 'boolean':
      return nth % 2 === 1;
    case 'array':
      return Array.from({ length: value.minItems ?? 0 }, (_, i) => simplest(itemValue(value, i), field, i, depth + 1));
    case 'object':
      return simplestObject(value, depth);
    case 'template': {
      const varying = value.parts.findLastIndex((part) => typeof part !== 'string');
      const piece = (part: string | Value, index: number): string =>
        typeof part === 'string' ? part : String(simplest(part, '', index === varying ? nth : 0, depth + 1));
      return value.parts.map(piece).join('');
    }
    case 'from':
      return unknownKey(value.fallback, field, nth);
    case 'custom':
      return drawCustom(value, new Dice(nth));
    case 'any':
      return nthWord(nth);
  }
}

function simplestObject(value: ObjectValue, depth: number): Json {
  const byNeed = value.properties.toSorted((a, b) => Number(b.required) - Number(a.required));
  const needed = byNeed.filter(({ required }, index) => required || index < (value.minProperties ?? 0));
  const entries = needed.map(({ name, value: property }) => [name, simplest(property, name, 0, depth + 1)]);
  while (entries.length < (value.minProperties ?? 0)) {
    entries.push([nthWord(entries.length), simplest(value.additional || { kind: 'any' }, '', 0, depth + 1)]);
  }
  return Object.fromEntries(entries) as Json;
}

function unknownKey(shape: Value, field: string, nth: number): Json {
  if (shape.kind === 'any') return UNKNOWN_ID + nth;
  if (shape.kind === 'number') return nearestNumber(shape, UNKNOWN_ID + nth);
  const term = simplest(shape, field, nth + 25);
  return term === nthWord(nth + 25) && fits(shape, 'unknown') ? 'unknown' : term;
}
