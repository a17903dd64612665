import { PropDiffError } from '../errors.js';
import { METHODS, parseRequestLine } from './request-line.js';
import type { Endpoint } from './spec.js';
import { suggest } from './suggest.js';

export interface Selector {
  /** An endpoint's name, path, method or tag, or a method and a path. `*` stands for any text. */
  text: string;
  refuse(cause: string, next: string): never;
}

/** Those that are included, not excluded, and have a weight. */
export function selectEndpoints(endpoints: Endpoint[], include: Selector[], exclude: Selector[]): Endpoint[] {
  const matching = (selectors: Selector[]): Set<Endpoint> =>
    new Set(selectors.flatMap((selector) => matchesOf(selector, endpoints)));
  const included = include.length > 0 ? matching(include) : new Set(endpoints);
  const excluded = matching(exclude);
  const selected = endpoints.filter(
    (endpoint) => included.has(endpoint) && !excluded.has(endpoint) && endpoint.weight > 0,
  );
  if (selected.length > 0) return selected;
  throw new PropDiffError('usage', {
    title: 'No endpoint is left to call',
    next: 'Widen "include", narrow "exclude", or give an endpoint a weight above 0.',
  });
}

function matchesOf(selector: Selector, endpoints: Endpoint[]): Endpoint[] {
  const { text } = selector;
  // An endpoint named `delete` must not take every DELETE with it.
  const named = endpoints.filter(({ name }) => name === text && METHODS.includes(name.toUpperCase()));
  const matches = named.length > 0 ? named : endpoints.filter(matcherOf(text.trim()));
  if (matches.length > 0) return matches;
  const known = endpoints.flatMap(({ name, path, tags }) => (text.includes('/') ? [path] : [name, ...tags]));
  return selector.refuse(`"${text}" matches no endpoint's name, path, method or tag`, suggest(text, known));
}

function matcherOf(text: string): (endpoint: Endpoint) => boolean {
  const line = parseRequestLine(text);
  const [, field, wanted = text] = /^(name|operation|path|method|tag)[:=]\s*(.+)$/.exec(text) ?? [];
  const literals = (line?.path ?? wanted).split(/\*+/).map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  // `/admin/**` covers `/admin` itself.
  const source = literals.join('.*');
  const glob = new RegExp(`^${text.endsWith('/**') ? source.replace(/\/\.\*$/, '(/.*)?') : source}$`);
  if (line) return ({ method, path }) => method === line.method && glob.test(path);
  const allows = (...fields: string[]): boolean => field === undefined || fields.includes(field);
  return ({ name, path, method, tags }) =>
    (allows('name', 'operation') && glob.test(name)) ||
    (allows('path') && glob.test(path)) ||
    (allows('method') && wanted.toUpperCase() === method) ||
    (allows('tag') && tags.some((tag) => glob.test(tag)));
}
