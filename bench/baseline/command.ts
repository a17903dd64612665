import fc from 'fast-check';
import { isObject, jsonEqual, type Json, type JsonObject } from '../../src/json/value.js';
import { onBothSides, type Side, type Sides } from '../../src/sides.js';
import type { Connection, PlainRequest } from '../support/connection.js';
import type { Operation } from '../support/operations.js';
import { IdChoice, valuesOf } from './arbitraries.js';
import type { BaselineHints, Resource } from './hints.js';
import { masked } from './mask.js';

/** The ids that each side gave to the same records. */
export type Ids = Map<Resource, Sides<Json>[]>;

export interface System {
  connections: Sides<Connection>;
  beforeCall(): void;
}

export class Diverged extends Error {}

type Command = fc.AsyncCommand<Ids, System>;

export function commandsOf(operation: Operation, hints: BaselineHints): fc.Arbitrary<Command> {
  const { path, parameters, body } = operation;
  const values = parameters.map(({ name, in: place, required, schema }) => {
    const usedAs = place === 'path' ? `${path.split(`{${name}}`)[0]}{${name}}` : name;
    const value = valuesOf(schema, usedAs, hints.resources);
    // Left out half of the time: by default nearly every list would be filtered down to nothing.
    return [name, required ? value : fc.option(value, { nil: undefined, freq: 2 })] as const;
  });
  const inputs = fc.record({
    parameters: fc.record(Object.fromEntries(values)),
    body: body ? valuesOf(body, '', hints.resources) : fc.constant(undefined),
  });
  return inputs.map((input) => ({
    check: (ids) => canResolve(input, ids),
    run: (ids, system) => call(operation, input, ids, system, hints),
    toString: () => operation.id,
  }));
}

async function call(operation: Operation, input: object, ids: Ids, system: System, hints: BaselineHints) {
  system.beforeCall();
  const { model, tested } = await onBothSides((side) =>
    system.connections[side].send(requestOf(operation, resolve(input, ids, side) as JsonObject)),
  );
  if (model.status !== tested.status || !jsonEqual(masked(model.body, hints), masked(tested.body, hints))) {
    throw new Diverged(operation.id);
  }
  const created = hints.resources.find(({ createdBy }) => createdBy === operation.id);
  if (created && model.status < 300 && valueAt(model.body, created.key) !== null) {
    ids.get(created)!.push({ model: valueAt(model.body, created.key), tested: valueAt(tested.body, created.key) });
  }
}

function valueAt(body: Json, path: string): Json {
  return path.split('.').reduce((value, key) => (isObject(value) ? (value[key] ?? null) : null), body);
}

function canResolve(value: unknown, ids: Readonly<Ids>): boolean {
  if (value instanceof IdChoice) return value.nth === undefined || ids.get(value.resource)!.length > 0;
  return typeof value !== 'object' || value === null || Object.values(value).every((item) => canResolve(item, ids));
}

function resolve(value: unknown, ids: Ids, side: Side): Json {
  if (value instanceof IdChoice) {
    const known = ids.get(value.resource)!;
    return value.nth === undefined ? value.resource.unknown : known[value.nth % known.length]![side];
  }
  if (Array.isArray(value)) return value.map((item) => resolve(item, ids, side));
  if (!isObject(value)) return value as Json;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, resolve(item, ids, side)]));
}

function requestOf(operation: Operation, input: JsonObject): PlainRequest {
  let { path } = operation;
  const query = new URLSearchParams();
  const headers: Record<string, string> = {};
  for (const { name, in: place } of operation.parameters) {
    const value = (input.parameters as JsonObject)[name];
    if (value === undefined) continue;
    if (place === 'path') path = path.replace(`{${name}}`, encodeURIComponent(String(value)));
    else if (place === 'header') headers[name] = encodeURIComponent(String(value));
    else if (isObject(value)) for (const key in value) query.append(`${name}[${key}]`, String(value[key]));
    else for (const item of [value].flat()) query.append(name, String(item));
  }
  return { method: operation.method, path: query.size > 0 ? `${path}?${query}` : path, headers, body: input.body };
}
