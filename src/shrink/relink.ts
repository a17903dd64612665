import { withDependencies } from '../actions/slice.js';
import { mapReferences, referenceIn, referencesOf, referTo, type Step } from '../actions/step.js';
import { simplest } from '../actions/values/simplest.js';
import { fieldOf } from '../actions/values/slots.js';
import type { Input } from '../http/route.js';
import { valueAt } from '../json/path.js';
import { placesOf } from './places.js';
import { without, withTerm } from './sequence.js';
import type { Shrinking } from './shrinking.js';

const MOST_MERGES = 6;

/** Writes out the numbers that were taken from responses, which frees the reads that showed them. */
export async function inlineAmounts(shrinking: Shrinking): Promise<void> {
  const sources = new Set<number>();
  const inlined = shrinking.witnesses.map(({ step, input: sent }) => {
    const input = mapReferences(step.input, (reference, path) => {
      const amount = reference.offset === undefined ? undefined : valueAt(sent, path);
      if (amount !== undefined) sources.add(reference.step);
      return amount ?? referTo(reference);
    });
    return { ...step, input: input as Input };
  });
  if (sources.size === 0) return;
  const kept = inlined.filter((step) => !sources.has(step.id) || !shrinking.reads(step));
  if (!(await shrinking.attempt(withDependencies(inlined, kept)))) await shrinking.attempt(inlined);
}

/** Where the last step fails anyway, or fails for its own oddity, a key that names nothing may do as well as a record. */
export async function forgetRecords(shrinking: Shrinking, moved: boolean): Promise<void> {
  const { last, catalog, witnesses } = shrinking;
  const links = placesOf([last], catalog).filter(({ term }) => referenceIn(term));
  if (links.length === 0 || (!moved && witnesses.at(-1)?.ok && last.endpoint !== witnesses.at(-2)?.step.endpoint))
    return;
  const alone = links.reduce(
    (steps, { path, value }) => withTerm(steps, last.id, path, simplest(value, fieldOf(path))),
    [last],
  );
  await shrinking.reshape(alone, moved);
}

/** Lets one record play the parts of two. */
export async function mergeRecords(shrinking: Shrinking): Promise<void> {
  const { steps } = shrinking;
  const referred = new Set(steps.flatMap(referencesOf).map(({ reference }) => reference.step));
  const pairs = steps.flatMap((later, index) =>
    steps
      .slice(0, index)
      .filter((earlier) => earlier.endpoint === later.endpoint && referred.has(later.id))
      .map((earlier) => ({ earlier, later })),
  );
  for (const { earlier, later } of pairs.slice(0, MOST_MERGES)) {
    const redirect = (step: Step): Step => ({
      ...step,
      input: mapReferences(step.input, (reference) =>
        referTo(reference.step === later.id ? { ...reference, step: earlier.id } : reference),
      ) as Input,
    });
    if (await shrinking.reshape(without(steps.map(redirect), [later.id]))) return mergeRecords(shrinking);
  }
}
