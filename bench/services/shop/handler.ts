import type { JsonObject } from '../../../src/json/value.js';
import type { Reply } from '../service.js';
import type { Input } from './input.js';
import type { Store } from './store.js';

/** By operation id. */
export type Handlers = Record<string, (input: Input, store: Store) => Reply>;

export function created(collection: string, body: JsonObject): Reply {
  return { status: 201, headers: { location: `${collection}/${String(body.id)}` }, body };
}

export const now = () => new Date().toISOString();

export const toCents = (amount: number) => Math.round(amount * 100) / 100;
