import type { XmlLayout } from '../../http/route.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { listOf, withoutUndefined } from '../schema/parts.js';
import { entriesOf, flagOf, textOf, type Reader } from './reader.js';

/** A layout is plain data, so a recursive schema must end. Beyond these, elements take their properties' names. */
const MAX_DEPTH = 6;
const MAX_SCHEMAS = 300;

/** How a body is written as XML. Without a name of its own, the root takes its schema's. */
export function xmlLayoutOf(schema: Json | undefined, reader: Reader): XmlLayout {
  let budget = MAX_SCHEMAS;
  const layoutOf = (current: Json | undefined, depth: number): XmlLayout | undefined => {
    if (depth > MAX_DEPTH || budget-- <= 0) return undefined;
    const parts = schemasIn(current, reader);
    const xml: JsonObject = Object.assign(
      {},
      ...parts
        .map((part) => part.xml)
        .filter(isObject)
        .reverse(),
    );
    const properties = parts
      .flatMap((part) => entriesOf(part.properties))
      .map(([name, property]) => [name, layoutOf(property, depth + 1)] as const)
      .filter((entry): entry is [string, XmlLayout] => entry[1] !== undefined);
    const items = parts.find((part) => part.items)?.items;
    const layout = withoutUndefined({
      name: textOf(xml.name),
      namespace: textOf(xml.namespace),
      prefix: textOf(xml.prefix),
      attribute: flagOf(xml.attribute),
      wrapped: flagOf(xml.wrapped),
      items: items && layoutOf(items, depth + 1),
      properties: properties.length > 0 ? Object.fromEntries(properties) : undefined,
    });
    return Object.keys(layout).length > 0 ? (layout as XmlLayout) : undefined;
  };
  const name = isObject(schema) ? textOf(schema.$ref)?.split('/').at(-1) : undefined;
  return { ...(name && { name }), ...layoutOf(schema, 0) };
}

/** A schema with all that it is made of or may turn out to be, the outermost first. */
function schemasIn(schema: Json | undefined, reader: Reader): JsonObject[] {
  const parts = new Set(isObject(schema) ? [schema] : []);
  for (const part of parts) {
    const referred = typeof part.$ref === 'string' ? reader.references.resolve(part.$ref, part) : undefined;
    for (const next of [referred, ...[part.allOf, part.oneOf, part.anyOf].flatMap(listOf)]) {
      if (isObject(next)) parts.add(next);
    }
  }
  return [...parts];
}
