import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import type { Json } from '../../src/json/value.js';

export interface Schema {
  type?: string;
  format?: string;
  pattern?: string;
  enum?: Json[];
  nullable?: boolean;
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header';
  required?: boolean;
  schema: Schema;
}

export interface Operation {
  id: string;
  method: string;
  path: string;
  parameters: Parameter[];
  body?: Schema;
}

interface OperationObject {
  operationId: string;
  parameters?: Parameter[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

type PathItem = { parameters?: Parameter[] } & Record<string, OperationObject>;

/** The requests of an OpenAPI 3.0 document, read without the product's importer. They must not be recursive. */
export function readOperations(file: string): Operation[] {
  const document = parse(readFileSync(file, 'utf8')) as { paths: Record<string, PathItem> };
  const resolved = <T>(node: T): T => inline(node, document) as T;
  return Object.entries(document.paths).flatMap(([path, { parameters: shared = [], ...methods }]) =>
    Object.entries(methods).map(([method, { operationId, parameters = [], requestBody }]) => ({
      id: operationId,
      method: method.toUpperCase(),
      path,
      parameters: resolved([...shared, ...parameters]),
      body: resolved(requestBody)?.content['application/json']?.schema,
    })),
  );
}

function inline(node: unknown, document: unknown): unknown {
  if (Array.isArray(node)) return node.map((item) => inline(item, document));
  if (typeof node !== 'object' || node === null) return node;
  if ('$ref' in node) {
    const keys = String(node.$ref).split('/').slice(1);
    const target = keys.reduce((parent, key) => (parent as Record<string, unknown>)[key], document);
    return inline(target, document);
  }
  return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, inline(value, document)]));
}
