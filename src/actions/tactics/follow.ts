import type { Actor, Script } from '../actor.js';
import { mapReferences, referTo, type Step } from '../step.js';
import type { Done } from '../world.js';

/** Takes earlier steps again, on new entities and with fresh text. Stops at the first that the model refuses. */
export function* follow(actor: Actor, steps: Step[]): Script<Done[]> {
  const newIds = new Map<number, number>();
  const taken: Done[] = [];
  for (const step of steps) {
    const like = mapReferences(step.input, (reference) =>
      referTo({ ...reference, step: newIds.get(reference.step) ?? reference.step }),
    );
    const done = yield* actor.call(actor.stage.catalog.endpoint(step.endpoint), { like, user: step.user });
    if (!done?.ok) break;
    newIds.set(step.id, done.step.id);
    taken.push(done);
  }
  return taken;
}
