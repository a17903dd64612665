import { messageOf } from '../../errors.js';
import { isObject, type JsonObject } from '../../json/value.js';
import type { Endpoint } from '../spec.js';
import type { Value } from '../value.js';
import { chooseMediaType } from './body.js';
import { entriesOf, type Reader } from './reader.js';
import { xmlLayoutOf } from './xml-layout.js';

export type Success = Pick<Endpoint, 'response' | 'responseHeaders' | 'responseStatuses'> & {
  /** The Link Objects, by name. */
  links: [string, JsonObject][];
};

/** What a successful call answers. Responses only help to link calls, so a flaw in one never costs the operation. */
export function readSuccess(operation: JsonObject, reader: Reader): Success {
  const all = entriesOf(operation.responses);
  const listed = all.filter(([status]) => /^(2..|30[123])$/.test(status));
  const success: Success = { links: [] };
  const headers = new Set<string>();
  for (const [status, entry] of listed.length > 0 ? listed : all.filter(([status]) => status === 'default')) {
    if (/^\d+$/.test(status)) (success.responseStatuses ??= []).push(Number(status));
    try {
      const response = reader.references.follow(entry) ?? {};
      for (const [name] of entriesOf(response.headers)) headers.add(name.toLowerCase());
      for (const [name, link] of entriesOf(response.links))
        success.links.push([name, reader.references.follow(link) ?? {}]);
      const value = success.response ?? bodyOf(response, reader);
      if (value) success.response = value;
    } catch (error) {
      reader.warn(`the response ${status} is taken to be undescribed: ${messageOf(error)}`);
    }
  }
  return headers.size > 0 ? { ...success, responseHeaders: [...headers] } : success;
}

function bodyOf(response: JsonObject, reader: Reader): Value | undefined {
  if (response.schema !== undefined) return reader.compile(response.schema, 'response');
  const schemas = new Map(
    entriesOf(response.content).flatMap(([type, media]) =>
      isObject(media) && media.schema ? [[type, media.schema]] : [],
    ),
  );
  const chosen = chooseMediaType([...schemas.keys()]);
  const schema = chosen && schemas.get(chosen.mediaType);
  if (!schema) return undefined;
  const value = reader.compile(schema, 'response');
  const root = chosen.encoding === 'xml' ? xmlLayoutOf(schema, reader).name : undefined;
  // Parsed XML has its root element as the one key.
  return root ? { kind: 'object', properties: [{ name: root, value, required: true }] } : value;
}
