import { isNumber, jsonEqual, type Json, type JsonObject } from '../../json/value.js';
import { ImpossibleSchema, type SchemaContext } from './context.js';
import { allOfKeyword } from './parts.js';
import { numberValue, stringValue } from './scalars.js';
import { hasType } from './types.js';

/** What `const` and `enum` leave, or undefined when the schema has neither. */
export function listedValues(
  parts: JsonObject[],
  types: string[] | undefined,
  context: SchemaContext,
): Json[] | undefined {
  const lists = [...allOfKeyword(parts, 'const').map((only) => [only]), ...allOfKeyword(parts, 'enum')];
  const [first, ...others] = lists.filter((list) => Array.isArray(list));
  if (!first) return undefined;
  const common = first.filter((value) => others.every((list) => list.some((other) => jsonEqual(value, other))));
  if (common.length === 0) throw new ImpossibleSchema('the enum leaves no value', 'enum');
  const nullable = parts.some((part) => part.nullable === true || part['x-nullable'] === true);
  const typed = types
    ? common.map((value) => asType(value, types)).filter((one) => hasType(one, types) || (one === null && nullable))
    : common;
  const fitting = withinBounds(typed, parts, context);
  if (fitting.length > 0) return fitting;
  const problem = `no value of the enum ${typed.length > 0 ? 'fits the other keywords' : `is of type ${types?.join(' or ')}`}`;
  if (context.strict) throw new ImpossibleSchema(problem, 'enum');
  context.warn(problem);
  if (typed.length > 0) return typed;
  return types?.includes('array') || types?.includes('object') ? undefined : common;
}

/** `type: string, enum: [1, 2]` is YAML that lost its quotes, and `type: integer, enum: [01, 02]` means numbers. */
function asType(value: Json, types: string[]): Json {
  if (hasType(value, types)) return value;
  if (types.includes('string') && (isNumber(value) || typeof value === 'boolean')) return String(value);
  return typeof value === 'string' && /^-?\d{1,15}$/.test(value) ? Number(value) : value;
}

function withinBounds(values: Json[], parts: JsonObject[], context: SchemaContext): Json[] {
  const { minLength = 0, maxLength = Infinity, pattern } = stringValue(parts, context);
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum, exclusiveMaximum } = numberValue(parts, false);
  return values.filter((value) => {
    if (typeof value === 'string') {
      const { length } = [...value];
      return length >= minLength && length <= maxLength && (pattern?.test(value) ?? true);
    }
    if (typeof value !== 'number') return true;
    return (
      (exclusiveMinimum ? value > minimum : value >= minimum) && (exclusiveMaximum ? value < maximum : value <= maximum)
    );
  });
}
