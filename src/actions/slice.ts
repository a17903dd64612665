import { referencesOf, type Step } from './step.js';

/** The chosen steps and all that they refer to, in the order of `steps`. */
export function withDependencies(steps: readonly Step[], chosen: Iterable<Step>): Step[] {
  const needed = new Set([...chosen].map(({ id }) => id));
  for (const step of steps.toReversed()) {
    if (needed.has(step.id)) for (const { reference } of referencesOf(step)) needed.add(reference.step);
  }
  return steps.filter(({ id }) => needed.has(id));
}

/**
 * The chosen steps, what they refer to, and those of `writes` that act on any of it:
 * through their path alone, or with `anyReference` through their body and query too.
 */
export function withChanges(steps: readonly Step[], chosen: Step[], writes: Step[], anyReference = false): Step[] {
  let slice = withDependencies(steps, chosen);
  for (;;) {
    const kept = new Set(slice.map(({ id }) => id));
    const acting = writes.filter(
      (write) =>
        !kept.has(write.id) &&
        referencesOf(write).some(
          ({ reference, path }) => (anyReference || path[0] === 'path') && kept.has(reference.step),
        ),
    );
    if (acting.length === 0) return slice;
    slice = withDependencies(steps, [...slice, ...acting]);
  }
}
