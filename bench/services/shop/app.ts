import { randomUUID } from 'node:crypto';
import { isObject, type Json } from '../../../src/json/value.js';
import type { Side } from '../../../src/sides.js';
import { createDice } from '../dice.js';
import type { App, Reply, Request } from '../service.js';
import { customerHandlers } from './customers.js';
import { readBody, readId, readQuery } from './input.js';
import { orderHandlers } from './orders.js';
import { productHandlers } from './products.js';
import type { Faults } from './regressions.js';
import type { Router } from './router.js';
import { createStore, HttpError } from './store.js';

const HANDLERS = { ...customerHandlers, ...productHandlers, ...orderHandlers };

export function createApp(router: Router, side: Side, faults: Faults): App {
  const roll = createDice(side);
  let store = createStore(side, faults, roll);

  function answer(request: Request, requestId: string): Reply {
    const [path = '', ...search] = request.url.split('?');
    try {
      const { route, id } = router(request.method, path, faults);
      const input = {
        body: readBody(request, route, faults),
        query: readQuery(search.join('?'), route, faults),
        id: readId(id, faults),
        url: request.url,
      };
      return HANDLERS[route.id]!(input, store);
    } catch (error) {
      // Anything else is a bug in the benchmark, and must not pass for a 500 of the service.
      if (!(error instanceof HttpError)) throw error;
      return { status: error.status, body: { message: error.message, requestId } };
    }
  }

  return {
    handle(request) {
      const requestId = randomUUID();
      const reply = answer(request, requestId);
      const headers: Record<string, string> = { 'x-request-id': requestId };
      if (reply.headers?.location) headers.location = `http://${request.headers.host}${reply.headers.location}`;
      return { status: reply.status, headers, body: side === 'tested' ? reverseKeys(reply.body) : reply.body };
    },
    reset() {
      store = createStore(side, faults, roll);
    },
  };
}

function reverseKeys(value: Json | undefined): Json | undefined {
  if (Array.isArray(value)) return value.map((item) => reverseKeys(item)!);
  if (!isObject(value)) return value;
  const keys = Object.keys(value).reverse();
  return Object.fromEntries(keys.map((key) => [key, reverseKeys(value[key])!]));
}
