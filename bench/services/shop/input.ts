import { parseJson } from '../../../src/json/text.js';
import { ExactNumber, isNumber, isObject, type Json, type JsonObject } from '../../../src/json/value.js';
import type { Request } from '../service.js';
import type { Faults } from './regressions.js';
import type { Route } from './router.js';
import { HttpError } from './store.js';

export interface Query {
  q?: string;
  tag?: string[];
  filter?: Record<string, string>;
  sort?: 'name' | 'price' | 'weight';
  status?: string;
  limit: number;
  offset: number;
}

/** A request that has passed validation. */
export interface Input {
  id: number;
  query: Query;
  body: JsonObject;
  url: string;
}

// Past this many items the `qs` parser gives an object in place of an array.
const QS_ARRAY_LIMIT = 20;

export function readId(text: string | undefined, faults: Faults): number {
  if (text === undefined) return 0;
  if (!/^-?\d+$/.test(text)) throw new HttpError(400, 'path/id must be integer');
  const id = Number(text);
  if (faults.has('large-id-fails') && id !== (id | 0)) throw new HttpError(500);
  return id;
}

export function readQuery(text: string, route: Route, faults: Faults): Query {
  const query: Record<string, unknown> = {};
  const pairs = new URLSearchParams(text);
  for (const { name, schema } of route.parameters) {
    const values = pairs.getAll(name);
    if (schema.type === 'object') {
      if (faults.has('bracket-query-ignored')) continue;
      const given = Object.keys(schema.properties ?? {}).filter((key) => pairs.has(`${name}[${key}]`));
      query[name] = Object.fromEntries(given.map((key) => [key, pairs.get(`${name}[${key}]`)]));
    } else if (values.length > QS_ARRAY_LIMIT && faults.has('long-query-array-fails')) query[name] = { ...values };
    else if (values.length > 0) query[name] = values.length === 1 ? values[0] : values;
  }
  route.checkQuery(query);
  return query as unknown as Query;
}

export function readBody({ method, headers, body: text }: Request, route: Route, faults: Faults): JsonObject {
  const isJson = headers['content-type']?.includes('json') ?? false;
  if (method === 'DELETE' && isJson && !text && faults.has('content-type-without-body-refused')) {
    throw new HttpError(400, 'Body cannot be empty when the content type is JSON');
  }
  if (!route.body) return {};
  // Express 5 leaves `req.body` undefined where no parser ran; Express 4 gave `{}`.
  if (!isJson && faults.has('no-body-fails')) throw new HttpError(500);
  const sent = isJson && text ? parse(text) : {};
  if (!isObject(sent)) throw new HttpError(400, 'body must be object');
  const body: JsonObject = {};
  const rounded: JsonObject = {};
  for (const [name, { type, format }] of Object.entries(route.body.properties ?? {})) {
    let value = sent[name];
    if (value === undefined) continue;
    if (type === 'string' && isNumber(value) && !faults.has('number-for-string-refused')) value = String(value);
    rounded[name] = value instanceof ExactNumber ? Number(value.text) : value;
    body[name] = format === 'int64' ? value : rounded[name];
  }
  route.checkBody(rounded);
  return body;
}

function parse(text: string): Json {
  try {
    return parseJson(text);
  } catch {
    throw new HttpError(400, 'body must be JSON');
  }
}
