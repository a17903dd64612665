import type { Step } from '../../actions/step.js';
import type { Call, Comparison } from '../../compare/call.js';
import { succeeded, type HttpRequest } from '../../http/message.js';
import { isRead } from '../../http/route.js';
import type { Sides } from '../../sides.js';
import type { ObservedStep } from '../../spec/extension.js';
import type { Endpoint } from '../../spec/spec.js';

/** A step that both sides have answered. */
export interface Played extends Comparison {
  step: Step;
  endpoint: Endpoint;
  call: Call;
  requests: Sides<HttpRequest>;
  /** When it was sent. */
  at: number;
}

/** Whether the sides may hold different data from here on. */
export function splitsSides({ endpoint, call: { model, tested }, differences }: Played): boolean {
  if (differences[0]?.kind === 'crash') return true;
  if (isRead(endpoint.method)) return false;
  return succeeded(model) !== succeeded(tested) || (model.kind === 'failure') !== (tested.kind === 'failure');
}

/** As extensions see it. */
export function observed({ endpoint, requests, call, differences }: Played): ObservedStep {
  return { endpoint: endpoint.name, request: requests.model, model: call.model, tested: call.tested, differences };
}
