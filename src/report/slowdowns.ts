import { mapSides } from '../sides.js';
import { Histogram } from './histogram.js';
import type { EndpointEvidence, Slowdown } from './report.js';

/** With fewer calls, the 95th percentile is just the slowest call. */
const MIN_CALLS = 20;
/** A smaller gap is within what scheduling and garbage collection do to two like services. */
const MIN_GAP_MS = 5;
const TAIL = 0.05;

/** The endpoints whose p95 on the tested side is more than `limit` times the model's, beyond doubt. */
export function findSlowdowns(endpoints: EndpointEvidence[], limit: number): Slowdown[] {
  return endpoints
    .filter((endpoint) => isSlower(endpoint, limit))
    .map(({ name, latency }) => ({ endpoint: name, p95Ms: mapSides((side) => latency[side].p95Ms), limit }));
}

function isSlower({ latency }: EndpointEvidence, limit: number): boolean {
  const tested = Histogram.of(latency.tested);
  const calls = tested.countAbove(0);
  if (calls < MIN_CALLS) return false;
  const allowedMs = Math.max(latency.model.p95Ms * limit, latency.model.p95Ms + MIN_GAP_MS);
  // One call in twenty may be over. Three standard deviations more keep a few stray pauses from failing a run.
  return tested.countAbove(allowedMs) > calls * TAIL + 3 * Math.sqrt(calls * TAIL * (1 - TAIL));
}
