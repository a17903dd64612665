import { messageOf } from '../../errors.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import type { ArrayValue, ObjectValue, Property, Value } from '../value.js';
import { ImpossibleSchema, type SchemaContext } from './context.js';
import { allOfKeyword, listOf, partsOf, sizeRange, withoutUndefined } from './parts.js';

/** Compiles the value that fits all the schemas. */
export type CompileAll = (schemas: Json[]) => Value;

export function arrayValue(parts: JsonObject[], compile: CompileAll): ArrayValue {
  // Before 2020-12, a tuple was a list under `items`.
  const tuples = parts.map((part) => listOf(part.prefixItems ?? part.items));
  const rests = parts.map((part) => (Array.isArray(part.items) ? part.additionalItems : part.items) ?? true);
  const length = Math.max(0, ...tuples.map((tuple) => tuple.length));
  const closed = rests.includes(false);
  const [minItems, maxItems] = sizeRange(closed ? [...parts, { maxItems: length }] : parts, 'minItems', 'maxItems');
  const itemAt = (index: number): Value => compile(tuples.map((tuple, part) => tuple[index] ?? rests[part] ?? true));
  const items = compile(closed ? [] : rests);
  const uniqueItems = allOfKeyword(parts, 'uniqueItems').includes(true) || undefined;
  if (uniqueItems && length === 0 && (minItems ?? 0) > countOf(items)) {
    throw new ImpossibleSchema(`there are not ${minItems} different items to choose from`, 'minItems');
  }
  const prefixItems = length > 0 ? Array.from({ length }, (_, index) => itemAt(index)) : undefined;
  return withoutUndefined({ kind: 'array', items, prefixItems, minItems, maxItems, uniqueItems });
}

function countOf(value: Value): number {
  if (value.nulls) return Infinity;
  if (value.kind === 'const') return 1;
  if (value.kind === 'boolean') return 2;
  if (value.kind === 'number' && value.integer) {
    const excluded = Number(value.exclusiveMinimum ?? false) + Number(value.exclusiveMaximum ?? false);
    return Math.ceil(Number(value.maximum ?? Infinity)) - Math.floor(Number(value.minimum ?? -Infinity)) + 1 - excluded;
  }
  const isEnum = value.kind === 'choice' && value.options.every((option) => option.value.kind === 'const');
  return isEnum ? value.options.length : Infinity;
}

/** `fixed` holds the values that discriminators dictate. */
export function objectValue(
  parts: JsonObject[],
  fixed: Map<string, Value>,
  compile: CompileAll,
  context: SchemaContext,
): ObjectValue {
  const declared = new Map<string, Json[]>();
  for (const properties of allOfKeyword(parts, 'properties').filter(isObject).reverse()) {
    for (const [name, schema] of Object.entries(properties))
      declared.set(name, [schema, ...(declared.get(name) ?? [])]);
  }
  const others = [...allOfKeyword(parts, 'additionalProperties'), ...allOfKeyword(parts, 'unevaluatedProperties')];
  const otherSchemas = others.filter(isObject);
  const required = new Set([...allOfKeyword(parts, 'required').flatMap(listOf).map(String), ...fixed.keys()]);
  const isClosed = others.includes(false);
  for (const name of required) {
    if (declared.has(name)) continue;
    if (isClosed && context.strict) throw new ImpossibleSchema(`"${name}" is required but not allowed`, 'required');
    declared.set(name, otherSchemas);
  }

  const hidden = context.direction === 'request' ? 'readOnly' : 'writeOnly';
  const properties: Property[] = [];
  for (const [name, schemas] of declared) {
    const isRequired = required.has(name) || allOfKeyword(schemas.filter(isObject), 'required').includes(true);
    if (schemas.includes(false) && !isRequired) continue;
    try {
      if (allOfKeyword(partsOf(schemas, context), hidden).includes(true)) continue;
      properties.push({ name, value: fixed.get(name) ?? compile(schemas), required: isRequired });
    } catch (error) {
      if (isRequired || context.strict) throw error;
      context.warn(`the optional property "${name}" is left out: ${messageOf(error).split('\n')[0]}`);
    }
  }

  const [minProperties, maxProperties] = sizeRange(parts, 'minProperties', 'maxProperties');
  if (properties.filter((property) => property.required).length > (maxProperties ?? Infinity)) {
    throw new ImpossibleSchema(`more properties are required than maxProperties ${maxProperties}`, 'maxProperties');
  }
  if (isClosed && context.strict && properties.length < (minProperties ?? 0)) {
    throw new ImpossibleSchema(`fewer properties are allowed than minProperties ${minProperties}`, 'minProperties');
  }
  const isMap = otherSchemas.length > 0 || (others.includes(true) && declared.size === 0);
  const additional = isClosed ? false : isMap ? compile(otherSchemas) : undefined;
  return withoutUndefined({ kind: 'object', properties, additional, minProperties, maxProperties });
}
