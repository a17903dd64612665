import type { Place } from '../../http/route.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import type { ExplicitLink } from '../links/explicit.js';
import type { CaptureSource, Endpoint } from '../spec.js';
import { entriesOf, textOf, type Reader } from './reader.js';
import { pointerKeys } from './references.js';

const EXPRESSION = /^\{?\$(request|response)\.(?:body(?:#(.*?))?|(header|query|path)\.(.+?))\}?$/;
const PLACES: Record<string, Place> = { path: 'path', query: 'query', header: 'headers', cookie: 'cookies' };

export interface Imported {
  endpoint: Endpoint;
  /** As the document has them. */
  path: string;
  operationId: string | undefined;
  links: [string, JsonObject][];
}

/** The Link Objects of all operations, as far as they pass on a value. Constants are not links. */
export function readStatedLinks(operations: Imported[], reader: Reader): ExplicitLink[] {
  const targets = new Map<string | undefined, Endpoint>();
  for (const { endpoint, path, operationId } of operations.toReversed()) {
    targets.set(`${endpoint.method} ${path}`, endpoint);
    if (operationId) targets.set(operationId, endpoint);
  }
  return operations.flatMap(({ endpoint: producer, path, links }) =>
    links.flatMap(([name, link]) => {
      reader.where = `${producer.method} ${path}`;
      const [, targetPath, method] = pointerKeys(textOf(link.operationRef)?.split('#')[1] ?? '');
      const consumer = targets.get(textOf(link.operationId) ?? `${method?.toUpperCase()} ${targetPath}`);
      if (!consumer) {
        reader.warn(`the link ${name} is left out: its operation is unknown`);
        return [];
      }
      return [...parameterTargets(link, consumer, reader), ...bodyTargets(link.requestBody, [])].flatMap(
        ([target, expression]) => {
          const source = sourceOf(expression);
          return source ? { producer: producer.name, source, consumer: consumer.name, target } : [];
        },
      );
    }),
  );
}

type Target = [ExplicitLink['target'], Json];

function parameterTargets(link: JsonObject, consumer: Endpoint, reader: Reader): Target[] {
  return entriesOf(link.parameters).flatMap(([written, expression]): Target[] => {
    const [, place, name] = /^(path|query|header|cookie)\.(.+)/.exec(written) ?? [];
    const parameter =
      consumer.parameters.find((it) => it.name === written) ??
      consumer.parameters.find((it) => it.name === name && it.in === PLACES[place ?? '']);
    if (!parameter) reader.warn(`a link gives ${consumer.name} the parameter ${written}, which it does not have`);
    return parameter ? [[{ in: parameter.in, name: parameter.name }, expression]] : [];
  });
}

function bodyTargets(body: Json | undefined, path: string[]): Target[] {
  if (isObject(body)) return Object.entries(body).flatMap(([name, field]) => bodyTargets(field, [...path, name]));
  return body === undefined || path.length === 0 ? [] : [[{ in: 'body', path }, body]];
}

function sourceOf(expression: Json): CaptureSource | undefined {
  const [matched, message, pointer = '', place, name = ''] = EXPRESSION.exec(textOf(expression) ?? '') ?? [];
  if (!matched) return undefined;
  const path = pointerKeys(pointer).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  if (message === 'request') return { in: 'request', path: place ? [PLACES[place] ?? place, name] : ['body', ...path] };
  if (!place) return { in: 'body', path };
  return { in: 'header', name: name.toLowerCase(), ...(/^location$/i.test(name) && { lastSegment: true }) };
}
