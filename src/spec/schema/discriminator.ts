import { isObject, type Json, type JsonObject } from '../../json/value.js';
import type { Value } from '../value.js';
import type { SchemaContext } from './context.js';
import { listedValues } from './listed.js';
import { allOfKeyword, follow, listOf, nameOf, partsOf, referenceTo, unwrap } from './parts.js';

/** OpenAPI 2.0 gives the property's name alone. */
function propertyOf({ discriminator }: JsonObject): string | undefined {
  const name = isObject(discriminator) ? discriminator.propertyName : discriminator;
  return typeof name === 'string' ? name : undefined;
}

function mappingOf(parent: JsonObject, context: SchemaContext): [tag: string, schema: JsonObject][] {
  const mapping = isObject(parent.discriminator) ? parent.discriminator.mapping : undefined;
  return Object.entries(isObject(mapping) ? mapping : {}).flatMap(([tag, target]): [string, JsonObject][] => {
    const ref = /[#/]|\.(ya?ml|json)$/.test(String(target)) ? String(target) : `#/components/schemas/${String(target)}`;
    const schema = tryToFollow(ref, parent, context);
    if (!schema) context.warn(`the discriminator value "${tag}" maps to ${ref}, which cannot be found`);
    return schema ? [[tag, schema]] : [];
  });
}

function tryToFollow(ref: string, from: JsonObject, context: SchemaContext): JsonObject | undefined {
  try {
    const schema = follow(ref, from, context);
    return isObject(schema) ? schema : undefined;
  } catch {
    return undefined;
  }
}

/** For a parent with a discriminator and no `oneOf`: those it maps to, or else its neighbours that extend it. */
export function subtypesOf(parent: JsonObject, context: SchemaContext): JsonObject[] {
  if (propertyOf(parent) === undefined || parent.oneOf || parent.anyOf) return [];
  const mapped = mappingOf(parent, context).map(([, schema]) => schema);
  if (mapped.length > 0) return [...new Set(mapped)].filter((schema) => schema !== parent);
  const reference = referenceTo(parent);
  if (!reference?.ref.includes('#/')) return [];
  const folder = reference.ref.slice(0, reference.ref.lastIndexOf('/'));
  const extendsParent = (base: Json): boolean =>
    isObject(base) && typeof base.$ref === 'string' && tryToFollow(base.$ref, base, context) === parent;
  return Object.entries<Json>(tryToFollow(folder, reference.from, context) ?? {})
    .filter(([, schema]) => isObject(schema) && listOf(schema.allOf).some(extendsParent))
    .map(([name]) => tryToFollow(`${folder}/${name}`, reference.from, context))
    .filter((schema) => schema !== undefined);
}

/** The value of each discriminating property, given the schemas that the object is made of. */
export function discriminatedValues(parts: JsonObject[], context: SchemaContext): Map<string, Value> {
  const fixed = new Map<string, Value>();
  for (const parent of parts) {
    const property = propertyOf(parent);
    if (property === undefined || fixed.has(property)) continue;
    const declared = allOfKeyword(allOfKeyword(parts, 'properties').filter(isObject), property);
    const allowed = listedValues(partsOf(declared, context), undefined, context);
    const tag = tagsOf(parent, parts, context).find((candidate) => allowed?.includes(candidate) ?? true);
    if (tag !== undefined) fixed.set(property, { kind: 'const', value: tag });
  }
  return fixed;
}

function tagsOf(parent: JsonObject, parts: JsonObject[], context: SchemaContext): string[] {
  const mapping = mappingOf(parent, context);
  const branches = listOf(parent.oneOf ?? parent.anyOf).map((branch) => unwrap(branch, context));
  const isMember = (part: JsonObject): boolean =>
    branches.length > 0 ? branches.includes(part) : partsOf([part], context).includes(parent);
  const mapped = parts.flatMap((part) => mapping.filter(([, schema]) => schema === part).map(([tag]) => tag));
  const named = parts.filter(isMember).flatMap((part) => {
    const name = part['x-discriminator-value'] ?? nameOf(part);
    return typeof name === 'string' ? [name] : [];
  });
  return [...mapped, ...named];
}
