import { unescape } from 'node:querystring';
import { PropDiffError } from '../errors.js';
import { isLoopback } from './loopback.js';

export interface BaseUrl {
  text: string;
  origin: string;
  /** Stands before every path. No trailing slash. */
  prefix: string;
  /** Whether Secure cookies are sent: over TLS, and over loopback as browsers do. */
  secure: boolean;
  /** From `user:password@` in the URL. */
  basic?: { username: string; password: string };
}

export function parseBaseUrl(text: string): BaseUrl {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new PropDiffError('usage', {
      title: `"${text}" is not an HTTP URL`,
      next: 'Write it in full, as in http://localhost:8080.',
    });
  }
  const basic = { username: unescape(url.username), password: unescape(url.password) };
  return {
    text,
    origin: url.origin,
    prefix: url.pathname.replace(/\/+$/, ''),
    secure: url.protocol === 'https:' || isLoopback(url),
    basic: url.username ? basic : undefined,
  };
}
