import type { Capture, Endpoint } from '../spec.js';
import type { Value } from '../value.js';

/** Keys lie no deeper in real requests, and a recursive schema needs an end. */
const MAX_DEPTH = 4;

function requiredPools(value: Value, depth = 0): string[] {
  if (value.kind === 'from') return [value.pool];
  if (depth > MAX_DEPTH) return [];
  if (value.kind === 'array') return value.minItems ? requiredPools(value.items, depth + 1) : [];
  const properties = value.kind === 'object' ? value.properties : [];
  return properties.flatMap((property) => (property.required ? requiredPools(property.value, depth + 1) : []));
}

/**
 * The pools that can get a first member. `GET /countries/{id}` gives an id only to one who has it already:
 * with no other source, a made-up value stands a better chance than a link that stays empty.
 */
export function reachablePools(endpoints: Endpoint[]): Set<string> {
  return new Set(
    endpoints.flatMap(({ parameters, body, captures }) => {
      const required = [...parameters.filter((it) => it.required), ...(body ? [body] : [])];
      const needed = new Set(required.flatMap(({ value }) => requiredPools(value)));
      const isSource = ({ pool, source, origin }: Capture): boolean =>
        origin === 'spec' || !needed.has(pool) || (source.in === 'request' && source.path[0] === 'path');
      return captures.filter(isSource).map(({ pool }) => pool);
    }),
  );
}
