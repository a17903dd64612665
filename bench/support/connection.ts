import { Client } from 'undici';
import { parseJson, stringifyJson } from '../../src/json/text.js';
import type { Json } from '../../src/json/value.js';
import { mapSides, onBothSides, type Sides } from '../../src/sides.js';

export interface PlainRequest {
  method: string;
  path: string;
  headers?: Record<string, string>;
  /** Text is sent as it is, anything else as JSON. */
  body?: Json;
}

export interface PlainResponse {
  status: number;
  /** Parsed if it is JSON. */
  body: Json;
  location?: string;
}

export interface Connection {
  send(request: PlainRequest): Promise<PlainResponse>;
}

/** One kept-alive connection to each side, which owes nothing to the product's HTTP client. */
export async function withConnections<T>(
  urls: Sides<string>,
  work: (connections: Sides<Connection>) => Promise<T>,
): Promise<T> {
  const clients = mapSides((side) => new Client(urls[side]));
  try {
    return await work(mapSides((side) => ({ send: (request) => send(clients[side], request) })));
  } finally {
    await onBothSides((side) => clients[side].close());
  }
}

async function send(client: Client, { method, path, headers, body }: PlainRequest): Promise<PlainResponse> {
  const response = await client.request({
    method,
    path,
    headers: body === undefined ? headers : { 'content-type': 'application/json', ...headers },
    body: body === undefined || typeof body === 'string' ? body : stringifyJson(body),
  });
  const text = await response.body.text();
  return {
    status: response.statusCode,
    body: text && response.headers['content-type']?.includes('json') ? parseJson(text) : text,
    location: response.headers.location?.toString(),
  };
}
