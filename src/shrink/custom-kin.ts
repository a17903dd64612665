import { optionFor } from '../actions/values/slots.js';
import type { CustomValue } from '../spec/value.js';
import { isListed, type Leaf } from './places.js';

/** The user's arbitrary that made this leaf, if one did. */
export function customOf(leaf: Leaf): CustomValue | undefined {
  const option = optionFor(leaf.value, leaf.term);
  return option.kind === 'custom' && !isListed(leaf) ? option : undefined;
}

/** A group takes its values from its first leaf, and a custom leaf may hold only what its own arbitrary makes. */
export function ledByCustom(kin: Leaf[]): Leaf[][] {
  const arbitraries = new Set(kin.flatMap((leaf) => customOf(leaf)?.arbitrary ?? []));
  const [first = [], ...others] = [...arbitraries].map((arbitrary) =>
    kin.filter((leaf) => customOf(leaf)?.arbitrary === arbitrary),
  );
  return [[...first, ...kin.filter((leaf) => !customOf(leaf))], ...others];
}
