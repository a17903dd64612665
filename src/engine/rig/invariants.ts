import { answerOf, sideStepOf } from '../../actions/side-step.js';
import type { Difference } from '../../compare/difference.js';
import { messageOf, PropDiffError } from '../../errors.js';
import { encodeFixed } from '../../http/encode.js';
import { mapSides, onBothSides, type Side } from '../../sides.js';
import type { Answer, Invariant, InvariantContext } from '../../spec/extension.js';
import type { Context } from '../context.js';
import type { Played } from './played.js';
import type { Wire } from './wire.js';

/** Undefined when it holds; else why not, which may be empty. */
async function breach(invariant: Invariant, given: InvariantContext, signal: AbortSignal): Promise<string | undefined> {
  try {
    return (await invariant(given)) === false ? '' : undefined;
  } catch (error) {
    if (signal.aborted || error instanceof PropDiffError) throw error;
    return messageOf(error);
  }
}

/** The invariants that the last of `trace` leaves broken, on either side. */
export async function brokenInvariants(trace: Played[], wire: Wire, { spec, signal }: Context): Promise<Difference[]> {
  const user = trace.at(-1)?.step.user ?? wire.defaultUser ?? '';
  const contextOf = (side: Side): InvariantContext | undefined => {
    const steps = trace.map(({ endpoint, call }) => sideStepOf(endpoint.name, call.input[side], call[side]));
    const step = steps.at(-1);
    const get = async <Body>(path: string): Promise<Answer<Body>> =>
      answerOf(await wire.send(side, encodeFixed({ method: 'GET', path }), user)) as Answer<Body>;
    return step && { side, user, step, steps, get };
  };
  const contexts = mapSides(contextOf);
  const differences: Difference[] = [];
  for (const [label, invariant] of Object.entries(spec.extension.invariants ?? {})) {
    const breaches = await onBothSides(async (side) => contexts[side] && breach(invariant, contexts[side], signal));
    if (breaches.model === undefined && breaches.tested === undefined) continue;
    const standing = mapSides((side) => (breaches[side] === undefined ? 'holds' : 'broken'));
    differences.push({
      kind: 'invariant',
      path: label,
      ...standing,
      note: breaches.tested || breaches.model || undefined,
    });
  }
  return differences;
}
