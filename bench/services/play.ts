import { jsonEqual, isObject, type JsonObject } from '../../src/json/value.js';
import { onBothSides, type Sides } from '../../src/sides.js';
import { masked } from '../baseline/mask.js';
import { withConnections } from '../support/connection.js';
import type { RecordedStep, Service } from './service.js';

/** Plays steps on a clean pair, and gives the number of the first one that diverges, counted from 1. */
export function firstDivergingStep(
  service: Service,
  steps: readonly RecordedStep[],
  urls: Sides<string>,
): Promise<number | undefined> {
  return withConnections(urls, async (connections) => {
    const seen = await onBothSides(async (side) => {
      const bodies: JsonObject[] = [];
      const locations: (string | undefined)[] = [];
      const observations: JsonObject[] = [];
      for (const step of steps) {
        const request = typeof step === 'function' ? step(bodies) : step;
        const { status, body, location } = await connections[side].send(request);
        // Masks hide the ids themselves, but not that one was handed out twice.
        const reusesId = location !== undefined && locations.includes(location);
        observations.push({ status, reusesId, body: masked(body, service.baseline) });
        locations.push(location);
        bodies.push(isObject(body) ? body : {});
      }
      return observations;
    });
    const index = seen.model.findIndex((observation, i) => !jsonEqual(observation, seen.tested[i]));
    return index < 0 ? undefined : index + 1;
  });
}
