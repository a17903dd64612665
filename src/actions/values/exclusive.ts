import { isObject, type Json, type JsonObject } from '../../json/value.js';
import type { ChoiceValue, Value } from '../../spec/value.js';
import { fits } from './fits.js';
import { optionsOf } from './slots.js';

/** A value that fits several branches of a `oneOf`, changed a little so that it fits one. Undefined when none does. */
export function setApart(choice: ChoiceValue, term: Json): Json | undefined {
  const rivals = optionsOf(choice).filter((option) => fits(option, term));
  return nearTo(term, rivals).find((candidate) => fits(choice, candidate));
}

function nearTo(term: Json, rivals: Value[]): Json[] {
  if (typeof term === 'number') return [term + 0.5, term * 2, term * 3, term + 1, term - 1];
  if (isObject(term)) {
    const declared = (rival: Value): number => namesIn(rival).filter((name) => Object.hasOwn(term, name)).length;
    return rivals.toSorted((a, b) => declared(b) - declared(a)).map((kept) => withoutRivals(term, kept, rivals));
  }
  if (typeof term !== 'string') return [];
  const limits = rivals.flatMap((rival) => (rival.kind === 'string' && rival.maxLength ? rival.maxLength : []));
  return [...limits.filter((limit) => limit < 10_000).map((limit) => term.padEnd(limit + 1, 'a')), ''];
}

function namesIn(value: Value): string[] {
  return value.kind === 'object' ? value.properties.map(({ name }) => name) : [];
}

/** Objects with only optional fields all fit each other. A null rules one out, and lenient services overlook it. */
function withoutRivals(term: JsonObject, kept: Value, rivals: Value[]): JsonObject {
  const own = new Set(namesIn(kept));
  const marked = { ...term };
  for (const rival of rivals) {
    if (rival === kept || rival.kind !== 'object' || !fits(rival, marked)) continue;
    const field = rival.properties.find(
      ({ name, value }) => !own.has(name) && !Object.hasOwn(term, name) && !fits(value, null),
    );
    if (field) marked[field.name] = null;
  }
  return marked;
}
