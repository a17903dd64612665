import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { connect } from 'node:net';
import type { Tls } from '../http/credentials.js';

/** `absent`: nothing listens. `closed`: the connection was dropped unanswered. `busy`: a 5xx, or no answer in time. */
export interface Probe {
  state: 'ready' | 'absent' | 'closed' | 'busy';
  reason: string;
}

export interface ProbeOptions {
  readyPath?: string | undefined;
  tls?: Tls | undefined;
  timeoutMs: number;
  signal: AbortSignal;
}

/** What a proxy answers while the service behind it is still starting. */
const GATEWAY_STATUSES = [502, 503, 504];
const ABSENT: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'the host name is unknown',
  EAI_AGAIN: 'the host name could not be resolved',
  EHOSTUNREACH: 'the host is unreachable',
  ENETUNREACH: 'the network is unreachable',
  EPROTO: 'the port does not speak TLS',
  EADDRNOTAVAIL: 'the address is not available',
};
const CERTIFICATE_CODE = /CERT|UNABLE_TO_VERIFY|HANDSHAKE_FAILURE/;
const CONNECT_TIMEOUT_MS = 2000;

/** Sends one GET on a connection of its own. An open port is not enough: Docker's proxy accepts before the service does. */
export function probe(baseUrl: string, { readyPath, tls, timeoutMs, signal }: ProbeOptions): Promise<Probe> {
  const url = new URL(baseUrl + (readyPath ?? '/'));
  const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
  return new Promise((resolve) => {
    const request = send(url, { ...tls, agent: false, timeout: timeoutMs, signal }, ({ statusCode = 0 }) => {
      const ready = readyPath === undefined ? !GATEWAY_STATUSES.includes(statusCode) : statusCode < 500;
      resolve({ state: ready ? 'ready' : 'busy', reason: `GET ${url.pathname} answered ${statusCode}` });
      request.destroy();
    });
    request.on('timeout', () => request.destroy(new Error(`GET ${url.pathname} got no answer`)));
    request.on('error', (error) => resolve(judgeFailure(error))).end();
  });
}

function judgeFailure({ code = '', message }: NodeJS.ErrnoException): Probe {
  if (CERTIFICATE_CODE.test(code)) return { state: 'ready', reason: message };
  if (code === 'ECONNRESET' || code === 'EPIPE') return { state: 'closed', reason: 'the connection was closed' };
  const absence = ABSENT[code];
  return { state: absence ? 'absent' : 'busy', reason: absence ?? message };
}

export function refusesConnections(baseUrl: string): Promise<boolean> {
  const { hostname, port, protocol } = new URL(baseUrl);
  const host = hostname.replace(/^\[|\]$/g, '');
  return new Promise((resolve) => {
    const socket = connect({ host, port: Number(port || (protocol === 'https:' ? 443 : 80)) });
    const settle = (refused: boolean): void => {
      socket.destroy();
      resolve(refused);
    };
    socket.setTimeout(CONNECT_TIMEOUT_MS, () => settle(false));
    socket.on('connect', () => settle(false));
    socket.on('error', ({ code }: NodeJS.ErrnoException) => settle(code === 'ECONNREFUSED'));
  });
}
