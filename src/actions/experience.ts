import { outcomeOf } from '../http/message.js';
import { isRead } from '../http/route.js';
import type { Path } from '../json/path.js';
import type { Json } from '../json/value.js';
import type { Endpoint } from '../spec/spec.js';
import type { Dice } from './dice.js';
import { withChanges } from './slice.js';
import { mapReferences, type Step } from './step.js';
import { stepTriggers, type Trigger } from './triggers.js';
import type { Done } from './world.js';

/** Steps that once led somewhere new. */
export interface Recipe {
  steps: Step[];
  uses: number;
}

/** An input that the model accepted, without its references. */
export interface Precedent {
  like: Json;
  /** Where it sent a number from a response, and which. */
  amounts: { path: Path; field: string; offset: number }[];
}

interface EndpointRecord {
  tried: number;
  accepted: number;
  /** 1 until the endpoint keeps hanging or putting the sides out of step. */
  favour: number;
  precedents: Precedent[];
  /** The shortest way to a success that took more than creating what it refers to. */
  recipe?: Recipe;
  avoided: Set<string>;
}

const LONGEST_RECIPE = 16;
const MOST_RECIPES = 300;
const KEPT_PRECEDENTS = 4;
const MOST_COUNTS = 50_000;

const placeOf = ({ name, path }: Trigger): string =>
  `${name} ${path.filter((part) => typeof part === 'string').join(' ')}`;

/** What the search has learned about the model. It outlasts resets. */
export class Experience {
  readonly recipes: Recipe[] = [];
  private readonly records = new Map<string, EndpointRecord>();
  private readonly counts = new Map<string, number>();

  count(key: string): number {
    return this.counts.get(key) ?? 0;
  }

  /** Returns the count before. */
  tally(key: string): number {
    const before = this.count(key);
    if (before > 0 || this.counts.size < MOST_COUNTS) this.counts.set(key, before + 1);
    else return 1;
    return before;
  }

  weightOf(endpoint: Endpoint): number {
    return endpoint.weight * this.recordOf(endpoint.name).favour;
  }

  /** The share of its ordinary requests that the model accepted; 1 before any. */
  acceptance({ name }: Endpoint): number {
    const { tried, accepted } = this.recordOf(name);
    return (accepted + 1) / (tried + 1);
  }

  precedent(dice: Dice, { name }: Endpoint): Precedent | undefined {
    return dice.pick(this.recordOf(name).precedents);
  }

  recipeFor({ name }: Endpoint): Recipe | undefined {
    return this.recordOf(name).recipe;
  }

  /** For a request that was meant to succeed. */
  noteOrdinary({ step, ok }: Done): void {
    const record = this.recordOf(step.endpoint);
    record.tried++;
    if (!ok) return;
    record.accepted++;
    const amounts: Precedent['amounts'] = [];
    const like = mapReferences(step.input, ({ offset, path: source }, path) => {
      if (offset !== undefined) amounts.push({ path, field: String(source.at(-1)), offset });
      return 0;
    });
    if (record.precedents.push({ like, amounts }) > KEPT_PRECEDENTS) record.precedents.shift();
  }

  /** Keeps the way here when the step drew a status or a state that is new. */
  noteNovelty(done: Done, situation: string, history: Done[]): void {
    const { step, endpoint, ok, outcome } = done;
    if (outcome.model.kind === 'failure' || outcome.tested.kind === 'failure') this.disfavour(endpoint.name, 0.2);
    if (this.tally(`${endpoint.name} ${outcomeOf(outcome.model)} ${situation}`) > 0) return;
    if (!ok || !outcome.agreed || isRead(endpoint.method) || this.recipes.length >= MOST_RECIPES) return;
    const afterSetup = history.filter((earlier) => earlier.step.id > 0);
    const writes = afterSetup
      .filter((earlier) => earlier.ok && !isRead(earlier.endpoint.method))
      .map((earlier) => earlier.step);
    const steps = withChanges(
      afterSetup.map((earlier) => earlier.step),
      [step],
      writes,
    );
    if (steps.length > LONGEST_RECIPE) return;
    const recipe = { steps, uses: 0 };
    this.recipes.push(recipe);
    const record = this.recordOf(endpoint.name);
    if (steps.length < (record.recipe?.steps.length ?? Infinity)) record.recipe = recipe;
  }

  disfavour(endpoint: string, factor: number): void {
    const record = this.recordOf(endpoint);
    record.favour = Math.max(0.01, record.favour * factor);
  }

  /** Steers around a cause that is reported already. */
  avoid(trigger: Trigger): void {
    this.recordOf(trigger.step.endpoint).avoided.add(placeOf(trigger));
  }

  avoids(step: Step, endpoint: Endpoint): boolean {
    const { avoided } = this.recordOf(endpoint.name);
    return avoided.size > 0 && stepTriggers(step, endpoint).some((trigger) => avoided.has(placeOf(trigger)));
  }

  private recordOf(name: string): EndpointRecord {
    let record = this.records.get(name);
    if (!record)
      this.records.set(name, (record = { tried: 0, accepted: 0, favour: 1, precedents: [], avoided: new Set() }));
    return record;
  }
}
