import type { Capture, Endpoint } from '../spec.js';
import { Catalog } from './catalog.js';
import { Consumers } from './consumers.js';
import { productionsOf } from './producers.js';
import { ResponseKeys } from './response-keys.js';
import { linkCursors, linkEtags } from './tokens.js';

/** Adds the captures and the `from` values that names, paths and schemas imply. What is linked already stays. */
export function inferLinks(endpoints: Endpoint[]): Endpoint[] {
  const catalog = new Catalog(endpoints);
  const responses = new ResponseKeys(catalog);
  const productions = catalog.resources.map((resource) => productionsOf(resource, catalog, responses));
  const produced = new Set([
    ...productions.flatMap((list) => list.map(({ key }) => key.pool)),
    ...endpoints.flatMap(({ captures }) => captures.map(({ pool }) => pool)),
  ]);
  const consumers = new Consumers(catalog, produced);
  const linked = catalog.resources.map((resource) => ({ ...resource, endpoint: consumers.link(resource) }));
  return linkEtags(linked).map((endpoint, i) => {
    // An id is captured even when nothing draws on it, since the comparer pairs ids by their pool.
    const inferred = (productions[i] ?? [])
      .filter(({ key, origin }) => consumers.used.has(key.pool) || (key.field === 'id' && origin !== 'guess'))
      .map(({ key, source, origin }): Capture => ({ pool: key.pool, source, origin }));
    const complete = linkCursors({ ...endpoint, captures: [...endpoint.captures, ...inferred] });
    return { ...complete, captures: withoutRepeats(complete.captures) };
  });
}

function withoutRepeats(captures: Capture[]): Capture[] {
  const seen = new Set<string>();
  return captures.filter(({ pool, source }) => {
    const id = JSON.stringify([pool, source]);
    return !seen.has(id) && seen.add(id);
  });
}
