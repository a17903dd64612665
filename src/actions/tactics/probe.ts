import { outcomeOf } from '../../http/message.js';
import { isRead } from '../../http/route.js';
import { isObject } from '../../json/value.js';
import type { Endpoint } from '../../spec/spec.js';
import { setTo, type Actor, type Intent, type Override, type Script } from '../actor.js';
import type { Task } from '../agenda.js';
import { termFor } from '../binding.js';
import type { Entity } from '../entity.js';
import { deletionsOf } from '../moves.js';
import type { Probe, ValueProbe } from '../probes.js';
import { isDeferred } from '../step.js';
import { fieldOf, optionsOf, slotsOf, type Slot } from '../values/slots.js';
import type { Done } from '../world.js';
import { stock } from './browse.js';
import { follow } from './follow.js';
import { tryOrphan } from './orphan.js';
import { readBack } from './read-back.js';
import { tryTwins } from './twins.js';

const CHECKED_REFUSALS = 3;

/** Carries out one task of the agenda. Returns the step that tried it. */
export function* probe(actor: Actor, { endpoint, probes }: Task, isValid: boolean): Script<Done | undefined> {
  const [first] = probes;
  if (!first || (first.kind === 'stranger' && actor.stage.users.length === 0)) return undefined;
  const namesNothing =
    first.kind === 'value' &&
    (first.slot.path[0] === 'path' || (isRead(endpoint.method) && first.slot.value.kind === 'from'));
  // A bad request is mostly turned away before the state is looked at.
  const focus = namesNothing || (!isValid && !isRead(endpoint.method)) ? [] : yield* prepare(actor, endpoint);
  // Other parts could get a valid request refused. Beside an invalid one, they show a write that is half done.
  const optional = isValid || isRead(endpoint.method) ? 0 : undefined;
  const done = yield* attempt(actor, endpoint, first, probes, {
    focus,
    optional,
    linking: first.kind === 'full' ? 1 : 0,
  });
  if (done && !namesNothing && first.kind !== 'twin' && mayHaveLeftTraces(actor, done)) yield* readBack(actor, done);
  return done;
}

/** A refused write should change nothing. Each kind of refusal is checked at first, and now and then after. */
function mayHaveLeftTraces({ stage: { dice, experience } }: Actor, { endpoint, step, ok, outcome }: Done): boolean {
  if (isRead(endpoint.method) || (step.twist && !ok)) return false;
  return ok || experience.tally(`${endpoint.name} ${outcomeOf(outcome.model)}`) < CHECKED_REFUSALS || dice.chance(0.15);
}

/** Brings about a state in which the endpoint has something to do. */
function* prepare(actor: Actor, endpoint: Endpoint): Script<Entity[]> {
  const { experience, catalog } = actor.stage;
  if (isRead(endpoint.method)) return /\}\/?$/.test(endpoint.path) ? [] : yield* stock(actor, endpoint, 3);
  if (experience.acceptance(endpoint, true) > 0.6) return [];
  const way = experience.workflows.wayThrough(endpoint);
  const pool = catalog.pathPools(endpoint).at(-1);
  if (!way || pool === undefined) return [];
  const taken = yield* follow(actor, way.slice(0, -1));
  return taken.toReversed().flatMap(({ used, made }) => [...made, ...used]);
}

function* attempt(
  actor: Actor,
  endpoint: Endpoint,
  first: Probe,
  probes: Probe[],
  intent: Intent,
): Script<Done | undefined> {
  switch (first.kind) {
    case 'value':
      return yield* tryValues(
        actor,
        endpoint,
        probes.filter((other) => other.kind === 'value'),
        intent,
      );
    case 'twin':
      return yield* tryTwins(
        actor,
        endpoint,
        first,
        probes.filter((other) => other.kind === 'twin'),
        intent,
      );
    case 'deleted':
      return yield* tryDeleted(actor, endpoint, first.slot, intent);
    case 'orphan':
      yield* tryOrphan(actor, endpoint, first.slot, intent);
      return undefined;
    case 'twist':
      return yield* actor.call(endpoint, { ...intent, twist: first.twist });
    case 'bare':
    case 'full':
      return yield* actor.call(endpoint, { ...intent, optional: first.kind === 'full' ? 1 : 0 });
    case 'again': {
      const done = yield* actor.call(endpoint, intent);
      return done && (yield* actor.send(done.step));
    }
    case 'unchanged':
      return yield* tryUnchanged(actor, endpoint);
    case 'stranger':
      return yield* tryAsStranger(actor, endpoint, intent);
  }
}

function* tryValues(actor: Actor, endpoint: Endpoint, probes: ValueProbe[], intent: Intent): Script<Done | undefined> {
  let { focus } = intent;
  if (probes[0]?.zero && !isRead(endpoint.method) && actor.stage.catalog.pathPools(endpoint).length > 0) {
    const nonZero = ({ slot }: ValueProbe): Override => ({
      path: slot.path,
      make: (maker) =>
        optionsOf(slot.value)[0]?.kind === 'boolean'
          ? true
          : maker.make(optionsOf(slot.value)[0] ?? slot.value, slot.path),
    });
    focus = (yield* actor.call(endpoint, { ...intent, overrides: probes.map(nonZero) }))?.used ?? focus;
  }
  const overrides = probes.map(({ slot, edge }): Override => ({
    path: slot.path,
    make: (maker) => edge && maker.edge(edge, slot.value, slot.path),
  }));
  return yield* actor.call(endpoint, { ...intent, focus, overrides });
}

function* tryDeleted(
  actor: Actor,
  endpoint: Endpoint,
  { path, value }: Slot,
  intent: Intent,
): Script<Done | undefined> {
  const { dice, catalog } = actor.stage;
  const link = optionsOf(value).find((option) => option.kind === 'from');
  if (!link) return undefined;
  const remove = dice.pick(deletionsOf(catalog, link.pool));
  const entity = remove && (yield* actor.create(link.pool));
  if (!remove || !entity) return undefined;
  const focus = [entity, ...entity.parents.values()];
  yield* actor.call(remove, { focus });
  // A successor may be given the id that was freed.
  if (dice.chance(0.6)) yield* actor.create(link.pool, { focus: focus.slice(1) });
  return yield* actor.call(endpoint, { ...intent, focus, overrides: [setTo(path, termFor(entity, link.fallback))] });
}

function* tryUnchanged(actor: Actor, endpoint: Endpoint): Script<Done | undefined> {
  const pool = actor.stage.catalog.pathPools(endpoint).at(-1);
  const entity = pool === undefined ? undefined : yield* actor.create(pool, { optional: 1 });
  if (!entity) return undefined;
  const overrides = slotsOf(endpoint).flatMap(({ path }) => {
    const stored = path[0] === 'body' && typeof path.at(-1) === 'string' ? entity.written[fieldOf(path)] : undefined;
    const shown = entity.shown[fieldOf(path)];
    return stored === undefined || isDeferred(stored) || isObject(shown) || Array.isArray(shown)
      ? []
      : [setTo(path, stored)];
  });
  return yield* actor.call(endpoint, { focus: [entity], optional: 0, overrides });
}

function* tryAsStranger(actor: Actor, endpoint: Endpoint, intent: Intent): Script<Done | undefined> {
  const { dice, users, user, catalog } = actor.stage;
  const pool = catalog.pathPools(endpoint).at(-1);
  const prepared = intent.focus?.find((entity) => entity.pool === pool);
  const record = prepared ?? (pool === undefined ? undefined : yield* actor.create(pool));
  const focus = record ? [record, ...record.parents.values(), ...(intent.focus ?? [])] : intent.focus;
  const owner = record?.owner ?? user;
  return yield* actor.call(endpoint, { ...intent, focus, user: dice.pick(users.filter((other) => other !== owner)) });
}
