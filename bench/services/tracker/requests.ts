import { Ajv, type ValidateFunction } from 'ajv';
import formats from 'ajv-formats';
import { parseJson } from '../../../src/json/text.js';
import { ExactNumber, isObject, type Json, type JsonObject } from '../../../src/json/value.js';
import { readOperations, type Operation } from '../../support/operations.js';
import type { Request } from '../service.js';
import type { Params } from './call.js';
import { Problem } from './problem.js';

export type RequestReader = (request: Request) => { operation: string; params: Params; body: JsonObject };

interface Route extends Operation {
  pattern: RegExp;
  validParams: ValidateFunction;
  validBody: ValidateFunction;
}

const coercing = formats.default(new Ajv({ coerceTypes: true, useDefaults: true }));
const exact = formats.default(new Ajv({ useDefaults: true }));

/** Routes and validates by the document, so that the service cannot stray from it. */
export function createRequestReader(document: string): RequestReader {
  const routes = readOperations(document).map(routeOf);
  return (request) => {
    const [path = '', ...search] = request.url.split('?');
    const atPath = routes.filter(({ pattern }) => pattern.test(path));
    if (atPath.length === 0) throw new Problem('not-found', 'No such route.');
    const route = atPath.find(({ method }) => method === request.method);
    if (!route) throw new Problem('method-not-allowed', `${request.method} is not allowed here.`);
    const params = readParams(route, path, new URLSearchParams(search.join('?')));
    return { operation: route.id, params, body: route.body ? readBody(route, request) : {} };
  };
}

function routeOf(operation: Operation): Route {
  const properties = Object.fromEntries(operation.parameters.map(({ name, schema }) => [name, schema]));
  return {
    ...operation,
    pattern: new RegExp(`^${operation.path.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`),
    validParams: coercing.compile({ type: 'object', properties }),
    validBody: exact.compile(operation.body ?? {}),
  };
}

function readParams(route: Route, path: string, query: URLSearchParams): Params {
  const segments = route.pattern.exec(path)?.groups ?? {};
  const params: Record<string, unknown> = {};
  for (const { name, in: place } of route.parameters) {
    if (place === 'path') params[name] = orMalformed('path', () => decodeURIComponent(segments[name]!));
    else if (query.has(name)) params[name] = query.get(name);
  }
  check(route.validParams, params, 'parameters');
  return params as unknown as Params;
}

function readBody(route: Route, { headers, body: text }: Request): JsonObject {
  if (!headers['content-type']?.includes('json')) throw new Problem('unsupported-media-type', 'Send JSON.');
  const sent = orMalformed('body', () => parseJson(text));
  if (!isObject(sent)) throw new Problem('validation-failed', 'body must be object');
  const body: JsonObject = {};
  const wide: Record<string, Json> = {};
  for (const [name, { format }] of Object.entries(route.body?.properties ?? {})) {
    const value = sent[name];
    if (value === undefined) continue;
    // The validator knows only doubles, so an int64 gets its digits back afterwards.
    body[name] = value instanceof ExactNumber ? Number(value.text) : value;
    if (format === 'int64') wide[name] = value;
  }
  check(route.validBody, body, 'body');
  return { ...body, ...wide };
}

function check(validate: ValidateFunction, value: unknown, dataVar: string): void {
  if (!validate(value)) throw new Problem('validation-failed', exact.errorsText(validate.errors, { dataVar }));
}

function orMalformed<T>(part: string, read: () => T): T {
  try {
    return read();
  } catch {
    throw new Problem('malformed-request', `The ${part} cannot be read.`);
  }
}
