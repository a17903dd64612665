import type { Actor, Override, Script } from '../actor.js';
import type { Entity } from '../entity.js';
import { mapReferences, referTo, type Step } from '../step.js';
import type { Situation } from '../workflows.js';
import type { Done } from '../world.js';

/** Takes earlier steps again, on new entities and with fresh text. Stops at the first that the model refuses. */
export function* follow(
  actor: Actor,
  steps: Step[],
  overridesFor?: (step: Step, index: number) => Override[],
): Script<Done[]> {
  const newIds = new Map<number, number>();
  const taken: Done[] = [];
  for (const [index, step] of steps.entries()) {
    const like = mapReferences(step.input, (reference) =>
      referTo({ ...reference, step: newIds.get(reference.step) ?? reference.step }),
    );
    const overrides = overridesFor?.(step, index);
    const done = yield* actor.call(actor.stage.catalog.endpoint(step.endpoint), { like, user: step.user, overrides });
    if (!done?.ok) break;
    newIds.set(step.id, done.step.id);
    taken.push(done);
  }
  return taken;
}

/** The record that following a situation's steps has brought as far as they went. */
export function subjectOf(taken: Done[], { pool }: Situation): Entity | undefined {
  return taken
    .flatMap(({ target, made }) => [...made, ...(target ? [target] : [])])
    .findLast((entity) => entity.pool === pool);
}
