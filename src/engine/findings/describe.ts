import { mapReferences, referTo, type Step } from '../../actions/step.js';
import { TRIGGERS, type Trigger } from '../../actions/triggers.js';
import type { Difference } from '../../compare/difference.js';
import type { Input } from '../../http/route.js';
import type { Divergence, ReplayData } from '../../report/report.js';
import { titleOf } from '../../report/title.js';
import { keyValuesOf } from '../../shrink/key-values.js';
import { SIDES } from '../../sides.js';
import type { Endpoint } from '../../spec/spec.js';
import type { Context } from '../context.js';
import type { Proof } from '../investigation/investigation.js';
import type { Played } from '../rig/played.js';
import { describeSteps } from './describe-steps.js';
import { signatureOf } from './symptoms.js';

function routeOf({ name, method, path, parameters, body, captures }: Endpoint): ReplayData['routes'][number] {
  return {
    ...{ name, method, path, captures },
    parameters: parameters.map((one) => ({ name: one.name, in: one.in, style: one.style, explode: one.explode })),
    body: body && { encoding: body.encoding, mediaType: body.mediaType, fields: body.fields, xml: body.xml },
  };
}

/** Counted from 1, so that the same proof is the same file whichever run found it. */
function renumbered(steps: Step[]): Step[] {
  const numbers = new Map(steps.map(({ id }, index) => [id, index + 1]));
  const renumber = (id: number): number => numbers.get(id) ?? id;
  return steps.map((step) => ({
    ...step,
    id: renumber(step.id),
    input: mapReferences(step.input, (reference) => referTo({ ...reference, step: renumber(reference.step) })) as Input,
  }));
}

function replayDataOf({ sighting }: Proof, { spec, noise }: Context): ReplayData {
  const endpoints = [...new Set(sighting.trace.map(({ endpoint }) => endpoint))];
  const [reset, other] = spec.reset ?? [];
  const isShared = reset?.kind === 'http' && !reset.side && !other;
  return {
    steps: renumbered(sighting.trace.map(({ step }) => step)),
    routes: endpoints.map(routeOf),
    noise: noise
      .list()
      .filter(({ endpoint, detail }) => detail?.everywhere ?? endpoints.some(({ name }) => name === endpoint)),
    signature: signatureOf(sighting.symptom),
    reset: isShared ? reset.request : undefined,
  };
}

export interface Finding {
  id: string;
  proof: Proof;
  differences: Difference[];
  trigger: Trigger | undefined;
  logs: Divergence['logs'];
}

/** Free of secrets, and ready to be saved. */
export function describeDivergence({ id, proof, differences, trigger, logs }: Finding, context: Context): Divergence {
  const { sighting, reproduced, verified, shrinking } = proof;
  const { setup, trace } = sighting;
  const { endpoint } = trace.at(-1) as Played;
  const keyValues = shrinking.complete
    ? keyValuesOf(
        trace.map(({ step }) => step),
        context.catalog,
      )
    : [];
  const steps = describeSteps(trace, setup, trace, context).map((step, index) =>
    keyValues[index]?.length ? { ...step, keyValues: keyValues[index] } : step,
  );
  const order = differences.find(({ kind }) => kind === 'order');
  const { users, extension } = context.spec;
  const hasCredentials = users.some(({ credentials }) =>
    SIDES.some((side) => Object.keys(credentials[side]).length > 0),
  );
  const shown = context.secrets.redactDeep({
    endpoint: endpoint.name,
    setup: setup.length > 0 ? describeSteps(setup, setup, trace, context) : undefined,
    ...{ steps, differences, logs },
    replay: replayDataOf(proof, context),
  });
  return {
    id,
    title: titleOf(shown, endpoint, trigger && shrinking.complete ? TRIGGERS[trigger.name] : undefined),
    ...shown,
    alsoOn: [],
    ...{ reproduced, verified, shrinking },
    acceptEntry: `- { id: ${id}, reason: "Say why this is intended." }`,
    rule: order && `unordered: [${JSON.stringify(order.pattern ?? order.path)}]`,
    authenticated: hasCredentials || extension.auth !== undefined || undefined,
  };
}
