import type { Input, Twist } from '../http/route.js';
import { isRead } from '../http/route.js';
import { valueAt, withValueAt, type Path } from '../json/path.js';
import type { Json } from '../json/value.js';
import type { Endpoint } from '../spec/spec.js';
import { Binding } from './binding.js';
import type { Catalog } from './catalog.js';
import type { Dice } from './dice.js';
import { around, type Entity } from './entity.js';
import type { Experience } from './experience.js';
import { intervalOf, withShortInterval } from './intervals.js';
import type { Step } from './step.js';
import { ValueMaker, type Style } from './values/generate.js';
import { simplest } from './values/simplest.js';
import { inputValue } from './values/slots.js';
import type { Done, Outcome, World } from './world.js';

/** Yields steps, and is told what came of each. Undefined means that the step was not sent. */
export type Script<Result = void> = Generator<Step, Result, Outcome | undefined>;

export interface Override {
  path: Path;
  /** Undefined leaves the place out. */
  make(maker: ValueMaker, near: Entity[]): Json | undefined;
}

export const setTo = (path: Path, term: Json | undefined): Override => ({ path, make: () => term });

export interface Intent {
  focus?: Entity[];
  /** Share of optional parts to fill. Default: the sequence's. */
  optional?: number;
  /** Lets chance add edge cases, reused values and stray links. */
  wild?: boolean;
  /** With the plainest amounts and flags, also in what is created for it. */
  modest?: boolean;
  /** How likely it is that a record is created for an optional link with nothing to point at. */
  linking?: number;
  /** An input to follow. */
  like?: Json;
  /** An optional place that must be filled. */
  including?: Path;
  overrides?: Override[];
  twist?: Twist;
  /** Who calls. Default: the owner of what the request is about. */
  user?: string;
  /** The pools that are being filled for a caller further up, the nearest last. */
  creating?: string[];
}

/** What one sequence works with. */
export interface Stage {
  dice: Dice;
  catalog: Catalog;
  world: World;
  experience: Experience;
  /** Empty when there is only one. */
  users: string[];
  /** Who owns what this sequence creates. */
  user: string | undefined;
  optional: number;
  nextId(): number;
  allows(endpoint: Endpoint): boolean;
}

const LONGEST_CHAIN = 6;

const isBare = ({ optional, modest, like }: Intent): boolean =>
  like === undefined && (optional === 0 || modest === true);

/** Turns an intent into a step, after the steps that create what it needs. */
export class Actor {
  constructor(readonly stage: Stage) {}

  *call(endpoint: Endpoint, intent: Intent = {}): Script<Done | undefined> {
    const { dice, experience } = this.stage;
    const creating = intent.creating ?? [];
    const optional = intent.modest || intent.optional === 0 ? 0 : undefined;
    const linking = intent.linking ?? (creating.length > 0 ? 0.05 : 0.5);
    let focus = intent.focus ?? [];
    let { step, binding } = this.draft(endpoint, intent);
    for (let round = 0; round < 2 && binding.missing.length > 0 && creating.length < LONGEST_CHAIN; round++) {
      const needed = binding.missing.filter(
        ({ path }) => valueAt(step.input, path) !== undefined || dice.chance(linking),
      );
      const pools = [...new Set(needed.map(({ pool }) => pool))].filter((pool) => !creating.includes(pool));
      if (pools.length === 0) break;
      for (const pool of pools) {
        const made = yield* this.create(pool, { focus: [...focus, ...binding.chosen], creating, optional });
        if (made) focus = [...focus, made, ...made.parents.values()];
      }
      ({ step, binding } = this.draft(endpoint, { ...intent, focus }));
    }
    if (intent.wild && experience.avoids(step, endpoint))
      step = this.draft(endpoint, { ...intent, focus, wild: false }).step;
    const done = yield* this.send(step);
    if (
      done &&
      !intent.overrides &&
      !intent.including &&
      !intent.twist &&
      intent.user === undefined &&
      (!intent.wild || done.ok)
    )
      experience.noteOrdinary(done, isBare(intent));
    return done;
  }

  /** Makes a new member of a pool; where nothing creates one, finds one by reading. */
  *create(pool: string, intent: Intent = {}): Script<Entity | undefined> {
    const { dice, catalog, experience, world } = this.stage;
    const promise = (endpoint: Endpoint): number => {
      const links = catalog.links(endpoint).map((link) => link.pool);
      const needsOne = catalog.addressPools(endpoint).includes(pool) && !catalog.upserts(endpoint, pool);
      const circles = catalog.addressPools(endpoint).some((outer) => intent.creating?.includes(outer));
      const onlyMentions = links.includes(pool) || isRead(endpoint.method) || !catalog.isAbout(endpoint, pool);
      const prior = needsOne || circles ? 0 : onlyMentions && !catalog.upserts(endpoint, pool) ? 0.02 : 1;
      const key = `${endpoint.name} makes ${pool}`;
      const rate = (experience.count(key) + prior) / (experience.count(`${key}?`) + 1);
      return (
        prior &&
        (endpoint.weight * rate ** 2) / (1 + catalog.addressPools(endpoint).length) / (isRead(endpoint.method) ? 3 : 1)
      );
    };
    for (let attempt = 0; attempt < 2; attempt++) {
      const producer = dice.weighted(catalog.producers(pool), promise);
      if (!producer) break;
      const done = yield* this.call(producer, { ...intent, creating: [...(intent.creating ?? []), pool] });
      const made = done?.made.find((entity) => entity.pool === pool);
      experience.tally(`${producer.name} makes ${pool}?`);
      if (made) {
        experience.tally(`${producer.name} makes ${pool}`);
        return made;
      }
    }
    return world.entities(pool).findLast(({ alive }) => alive);
  }

  /** Sends a step as it is, under a new id. */
  *send(draft: Omit<Step, 'id'>): Script<Done | undefined> {
    const { catalog, world, experience } = this.stage;
    const endpoint = catalog.endpoint(draft.endpoint);
    if (!this.stage.allows(endpoint)) return undefined;
    const step = { ...draft, id: this.stage.nextId() };
    const outcome = yield step;
    if (!outcome) return undefined;
    const done = world.record(step, endpoint, outcome);
    experience.note(done, world.history);
    return done;
  }

  private draft(endpoint: Endpoint, intent: Intent): { step: Step; binding: Binding } {
    const { dice, world, catalog, experience, users } = this.stage;
    const reads = isRead(endpoint.method);
    const acceptance = experience.acceptance(endpoint, isBare(intent));
    const style: Style = {
      optional: intent.optional ?? this.stage.optional,
      edges: intent.wild ? 0.08 : 0,
      reuse: reads ? 0.55 : intent.wild ? 0.22 : acceptance < 0.4 ? 0.25 : 0,
    };
    const binding = new Binding(dice, world, catalog, endpoint, {
      focus: intent.focus ?? [],
      stray: intent.wild ? 0.08 : 0,
      creating: intent.creating?.at(-1),
      freshKey: (value, path) => maker.make(value, path),
    });
    // A service may want more than its schema says, so what it accepted before is the best guess.
    const precedent =
      intent.like === undefined && !intent.modest && dice.chance(0.9 * (1 - acceptance))
        ? experience.precedent(dice, endpoint)
        : undefined;
    const amounts = (precedent?.amounts ?? []).map(({ path, field, offset }): Override => ({
      path,
      make: (_, near) => world.memory.amount(dice, near, offset, field) ?? 1,
    }));
    const overrides = [...amounts, ...(intent.overrides ?? [])];
    const maker: ValueMaker = new ValueMaker({
      dice,
      supply: binding,
      style,
      through: [...overrides.map(({ path }) => path), ...(intent.including ? [intent.including] : [])],
    });
    const like = intent.like ?? (intent.modest ? simplest(inputValue(endpoint)) : precedent?.like);
    let input = maker.make(inputValue(endpoint), [], like);
    for (const { path, make } of overrides) {
      binding.release(path);
      input = withValueAt(input, path, make(maker, around(binding.chosen))) ?? {};
    }
    const interval = intervalOf(endpoint);
    if (interval && !reads && !(intent.wild && dice.chance(0.3)))
      input = withShortInterval(
        input,
        interval,
        overrides.map(({ path }) => path),
        dice.int(1, 3),
      );
    if (intent.twist === 'empty-body') input = withValueAt(input, ['body'], undefined) ?? {};

    const owner = binding.chosen[0]?.owner ?? this.stage.user;
    const user = intent.user ?? (intent.wild && users.length > 0 && dice.chance(0.2) ? dice.pick(users) : owner);
    const step: Step = { id: 0, endpoint: endpoint.name, input: input as Input };
    if (user !== undefined) step.user = user;
    if (intent.twist) step.twist = intent.twist;
    return { step, binding };
  }
}
