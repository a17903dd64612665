import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { stringifyJson } from '../../src/json/text.js';
import { onBothSides, type Sides } from '../../src/sides.js';
import { RESET_PATH } from '../support/target.js';
import type { App, Reply, Service } from './service.js';

export interface HostedPair {
  urls: Sides<string>;
  /** The resets that the model has received so far. */
  resets(): number;
}

/** Serves a clean model and a tested side with `faults` on loopback, for as long as `work` takes. */
export async function withPair<T>(
  service: Service,
  faults: readonly string[],
  work: (pair: HostedPair) => Promise<T>,
): Promise<T> {
  const hosts = await onBothSides((side) => host(service.create(side, new Set(side === 'tested' ? faults : []))));
  try {
    return await work({ urls: { model: hosts.model.url, tested: hosts.tested.url }, resets: hosts.model.resets });
  } finally {
    hosts.model.close();
    hosts.tested.close();
  }
}

async function host(app: App) {
  let resets = 0;
  const server = createServer((request, response) => {
    const { method = 'GET', url = '/', headers } = request;
    let body = '';
    request.setEncoding('utf8').on('data', (text: string) => (body += text));
    request.on('end', () => {
      if (method !== 'POST' || url !== RESET_PATH) return write(response, app.handle({ method, url, headers, body }));
      resets++;
      app.reset();
      write(response, { status: 204 });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    resets: () => resets,
    close: () => server.close().closeAllConnections(),
  };
}

function write(response: ServerResponse, { status, headers = {}, body }: Reply): void {
  response.statusCode = status;
  if (body !== undefined) response.setHeader('content-type', 'application/json; charset=utf-8');
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  response.end(body === undefined || typeof body === 'string' ? body : stringifyJson(body));
}
