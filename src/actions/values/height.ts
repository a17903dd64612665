import type { ObjectValue, Property, Value } from '../../spec/value.js';

const heights = new WeakMap<Value, number>();

/** The required properties, and as many more as `minProperties` asks for. */
export function neededProperties({ properties, minProperties = 0 }: ObjectValue): Property[] {
  const required = properties.filter((property) => property.required);
  const missing = Math.max(0, minProperties - required.length);
  return [...required, ...properties.filter((property) => !property.required).slice(0, missing)];
}

/** How deep the shallowest valid value is nested. Infinity for a schema that requires itself, as ORMs often write. */
export function heightOf(value: Value): number {
  if (!heights.has(value)) measure(value);
  return heights.get(value) ?? Infinity;
}

export function isEndless(value: Value): boolean {
  return heightOf(value) === Infinity;
}

function partsOf(value: Value): Value[] {
  if (value.kind === 'choice') return value.options.map((option) => option.value);
  if (value.kind === 'array') return value.minItems ? [...(value.prefixItems ?? []), value.items] : [];
  if (value.kind !== 'object') return [];
  const needed = neededProperties(value).map((property) => property.value);
  return value.additional && needed.length < (value.minProperties ?? 0) ? [...needed, value.additional] : needed;
}

/** Schemas form cycles, so all start as endless and are lowered until nothing changes. */
function measure(root: Value): void {
  const open = new Map([[root, partsOf(root)]]);
  for (const [value, parts] of open) {
    heights.set(value, Infinity);
    for (const part of parts) if (!heights.has(part)) open.set(part, partsOf(part));
  }
  const innermostFirst = [...open].reverse();
  for (let changed = true; changed;) {
    changed = false;
    for (const [value, parts] of innermostFirst) {
      const below = parts.map(heightOf);
      const decisive = (a: number, b: number): number => (value.kind === 'choice' ? Math.min(a, b) : Math.max(a, b));
      const height = below.length === 0 ? 0 : 1 + below.reduce(decisive);
      changed ||= height !== heights.get(value);
      heights.set(value, height);
    }
  }
}
