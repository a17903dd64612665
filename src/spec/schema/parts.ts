import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { ImpossibleSchema, type SchemaContext } from './context.js';

/** Every request must hold this many characters or items, so a larger minimum would only exhaust memory. */
const MAX_REQUIRED_SIZE = 1_000_000;

const references = new WeakMap<JsonObject, { ref: string; from: JsonObject }>();

export function listOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

export function follow(ref: string, from: JsonObject, context: SchemaContext): JsonObject | boolean {
  const target = context.resolve(ref, from);
  if (isObject(target) && !references.has(target)) references.set(target, { ref, from });
  return target;
}

/** The `$ref` by which a schema was first reached. */
export function referenceTo(schema: JsonObject): { ref: string; from: JsonObject } | undefined {
  return references.get(schema);
}

export function nameOf(schema: JsonObject): string | undefined {
  return references
    .get(schema)
    ?.ref.split('/')
    .at(-1)
    ?.replace(/\.(ya?ml|json)$/, '');
}

/** Skips wrappers that add nothing to the one schema they hold, so that all its uses share one Value. */
export function unwrap(schema: Json, context: SchemaContext): Json {
  const seen = new Set<Json>();
  let current = schema;
  while (isObject(current)) {
    if (seen.has(current)) throw new ImpossibleSchema('a $ref leads only back to itself', '$ref');
    seen.add(current);
    const keys = Object.keys(current).filter((key) => !/^(description|summary|title|readOnly|writeOnly)$/.test(key));
    const [only, ...others] = listOf(current.allOf);
    if (keys.length !== 1) break;
    if (typeof current.$ref === 'string') current = follow(current.$ref, current, context);
    else if (only !== undefined && others.length === 0) current = only;
    else break;
  }
  return current;
}

/** Every schema that a value must fit, through `$ref` and `allOf`: each once, the outermost first. */
export function partsOf(schemas: Json[], context: SchemaContext): JsonObject[] {
  const parts = new Set<JsonObject>();
  const visit = (schema: Json): void => {
    if (schema === false) throw new ImpossibleSchema('the schema `false` allows no value');
    if (!isObject(schema) || parts.has(schema)) return;
    parts.add(schema);
    if (typeof schema.$ref === 'string') visit(follow(schema.$ref, schema, context));
    listOf(schema.allOf).forEach(visit);
  };
  schemas.forEach(visit);
  return [...parts];
}

/** What each part says for one keyword. */
export function allOfKeyword(parts: JsonObject[], keyword: string): Json[] {
  return parts.map((part) => part[keyword]).filter((value) => value !== undefined);
}

/** The tightest of the parts' `minLength` and `maxLength`, or the like. */
export function sizeRange(parts: JsonObject[], low: string, high: string): [number | undefined, number | undefined] {
  const [lows = [], highs = []] = [low, high].map((keyword) =>
    allOfKeyword(parts, keyword)
      .map((size) => Number(String(size)))
      .filter((size) => size >= 0),
  );
  const [min, max] = [Math.max(...lows), Math.min(...highs)];
  if (min > max) throw new ImpossibleSchema(`${low} ${min} is above ${high} ${max}`, low);
  if (min > MAX_REQUIRED_SIZE) throw new ImpossibleSchema(`${low} is above the limit of ${MAX_REQUIRED_SIZE}`, low);
  return [lows.length > 0 ? min : undefined, highs.length > 0 ? max : undefined];
}

export function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}
