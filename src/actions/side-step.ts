import { dataOf, type Observation } from '../http/message.js';
import type { Input } from '../http/route.js';
import type { SideStep } from '../spec/extension.js';

/** A response as extensions see it. */
export function answerOf(observation: Observation): Pick<SideStep, 'status' | 'body'> {
  if (observation.kind === 'failure') return { status: undefined, body: undefined };
  return {
    status: observation.status,
    body: observation.body.kind === 'text' ? observation.body.text : dataOf(observation),
  };
}

export function sideStepOf(endpoint: string, input: Input, observation: Observation): SideStep {
  return { endpoint, input, ...answerOf(observation) };
}
