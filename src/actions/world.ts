import { dataOf, succeeded, type Observation } from '../http/message.js';
import { isRead, type Input } from '../http/route.js';
import { valueAt } from '../json/path.js';
import { stringifyJson } from '../json/text.js';
import { isObject, type Json, type JsonObject } from '../json/value.js';
import type { Sides } from '../sides.js';
import type { Endpoint } from '../spec/spec.js';
import { capturedIn, type Captured } from './captures.js';
import type { Entity } from './entity.js';
import { Memory } from './memory.js';
import { referencesOf, type Reference, type Step } from './step.js';

/** What came of a step. */
export interface Outcome extends Sides<Observation> {
  /** As the model got it. */
  input: Input;
  agreed: boolean;
}

/** A step that has run. */
export interface Done {
  step: Step;
  endpoint: Endpoint;
  outcome: Outcome;
  /** The model accepted it. */
  ok: boolean;
  /** What the request referred to, those in the path first. */
  used: Entity[];
  /** The innermost entity in the path. */
  target: Entity | undefined;
  /** What the response showed for the first time. */
  made: Entity[];
}

// A long list would crowd out what the sequence itself made.
const NEW_PER_READ = 4;
const KEPT_PER_POOL = 40;

const textOf = (value: Json): string => (typeof value === 'object' ? stringifyJson(value) : String(value));
const keyOf = ({ step, in: source, path }: Reference): string => `${step} ${source} ${path.join(' ')}`;

/** What exists on the model, as far as the steps since the last reset have shown. */
export class World {
  readonly memory = new Memory();
  readonly history: Done[] = [];
  sequence = 0;
  private readonly pools = new Map<string, Entity[]>();
  private readonly byValue = new Map<string, Entity>();
  private readonly byReference = new Map<string, Entity>();

  entities(pool: string): Entity[] {
    return this.pools.get(pool) ?? [];
  }

  live(): Record<string, Json[]> {
    return Object.fromEntries(
      [...this.pools].map(([pool, all]) => [pool, all.filter(({ alive }) => alive).map(({ value }) => value)]),
    );
  }

  record(step: Step, endpoint: Endpoint, outcome: Outcome): Done {
    const position = (name: unknown): number => endpoint.path.indexOf(`{${String(name)}}`);
    const referred = referencesOf(step).filter(({ reference }) => reference.offset === undefined);
    const entitiesAt = (places: typeof referred): Entity[] =>
      places.flatMap(({ reference }) => this.byReference.get(keyOf(reference)) ?? []);
    const inPath = entitiesAt(
      referred.filter(({ path }) => path[0] === 'path').sort((a, b) => position(a.path[1]) - position(b.path[1])),
    );
    const used = [...new Set([...inPath, ...entitiesAt(referred)])];
    const done: Done = { step, endpoint, outcome, ok: succeeded(outcome.model), used, target: inPath.at(-1), made: [] };
    if (done.ok) this.learnFrom(done, inPath);
    this.history.push(done);
    return done;
  }

  private learnFrom(done: Done, inPath: Entity[]): void {
    const { step, endpoint, outcome, target, used, made } = done;
    const writes = !isRead(endpoint.method);
    const written = writes ? this.memory.noteStored(step.input) : {};
    const captured = capturedIn({ input: outcome.input, observation: outcome.model }, step.id, endpoint.captures);
    const shown = new Map<string, Entity>();
    for (const capture of captured) {
      let entity = this.byValue.get(`${capture.pool} ${textOf(capture.value)}`);
      // A key that comes back after its deletion names a new thing.
      if (!entity || (!entity.alive && writes && !used.includes(entity))) {
        if (!writes && made.length >= NEW_PER_READ) continue;
        made.push((entity = this.add(capture, step, written, [...inPath, ...enclosing(shown, capture.reference)])));
      }
      this.byReference.set(keyOf(capture.reference), entity);
      const holder = capture.reference.path.slice(0, -1).join(' ');
      if (capture.reference.in === 'body' && (!shown.has(holder) || isOwnKey(capture, entity === target)))
        shown.set(holder, entity);
    }
    this.noteFields(done, shown);
    if (!writes) return;

    const changed = made[0] && endpoint.method === 'POST' ? made[0] : target;
    if (changed) Object.assign(changed.written, written);
    for (const entity of [...inPath, ...made]) entity.writes.push(endpoint.name);
    const together = [...used, ...made].slice(0, 6);
    for (const one of together) for (const other of together) if (one !== other) one.links.add(other);
    if (target && /\}\/?$/.test(endpoint.path)) target.alive = endpoint.method !== 'DELETE';
  }

  private add({ pool, value, reference }: Captured, step: Step, written: JsonObject, parents: Entity[]): Entity {
    const entity: Entity = {
      pool,
      value,
      reference,
      alive: true,
      named: typeof value === 'string' && Object.values(written).includes(value),
      owner: step.user,
      sequence: this.sequence,
      parents: new Map(parents.filter((parent) => parent.pool !== pool).map((parent) => [parent.pool, parent])),
      links: new Set(parents),
      shown: {},
      written: {},
      writes: [],
    };
    this.pools.set(pool, [...this.entities(pool).slice(-KEPT_PER_POOL), entity]);
    this.byValue.set(`${pool} ${textOf(value)}`, entity);
    return entity;
  }

  /** Takes the fields and amounts of the one thing that a response is about. Lists are about many. */
  private noteFields({ step, outcome, target, made }: Done, shown: Map<string, Entity>): void {
    const [holder = '', entity = target ?? made[0]] = [...shown].find(([path]) => !/(^| )\d+( |$)/.test(path)) ?? [];
    const path = holder === '' ? [] : holder.split(' ');
    const fields = valueAt(dataOf(outcome.model), path);
    if (!isObject(fields)) return;
    if (entity) entity.shown = { ...entity.shown, ...fields };
    const amounts = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== entity?.value));
    this.memory.noteAmounts(
      amounts,
      valueAt(dataOf(outcome.tested), path),
      { step: step.id, in: 'body', path },
      entity,
    );
  }
}

/** Of several keys in one object, `id` is the object's own, and `customerId` is not. */
function isOwnKey({ reference }: Captured, isTarget: boolean): boolean {
  const field = String(reference.path.at(-1));
  return /^_?(id|uuid|slug|key)$/i.test(field) || (isTarget && !/[a-z](_id|Id)$/.test(field));
}

function enclosing(shown: Map<string, Entity>, { path }: Reference): Entity[] {
  const holder = path.slice(0, -1).join(' ');
  return [...shown]
    .filter(([outer]) => outer === '' || holder === outer || holder.startsWith(`${outer} `))
    .map(([, entity]) => entity);
}
