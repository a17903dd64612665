import { valueAt, type Path } from '../../json/path.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import type { ArrayValue, ChoiceValue, FromValue, ObjectValue, TemplateValue, Value } from '../../spec/value.js';
import type { Dice } from '../dice.js';
import { isDeferred } from '../step.js';
import { drawCustom } from './custom.js';
import { edgesOf, type Edge } from './edges.js';
import { carries, fits, itemValue } from './fits.js';
import { plainNumber } from './numbers.js';
import { DEEPEST_VALUE, simplest } from './simplest.js';
import { fieldOf, reaches } from './slots.js';
import { plainString } from './strings.js';
import { word } from './words.js';

/** What the run so far offers to the generator. */
export interface Supply {
  /** Undefined when the pool is empty. */
  from(value: FromValue, path: Path): Json | undefined;
  /** Something sent or seen before, or a variant of it. It may not fit. */
  earlier(value: Value, path: Path): Json | undefined;
  /** A value that was sent for this same field. */
  duplicate(path: Path): Json | undefined;
  /** False when the term was claimed already since the last reset. */
  claim(value: Value, term: Json): boolean;
}

/** Shares, each from 0 to 1. */
export interface Style {
  optional: number;
  edges: number;
  reuse: number;
}

export interface Request {
  dice: Dice;
  supply: Supply;
  style: Style;
  /** Places that must exist in the result. */
  through?: Path[];
}

// Optional parts end here, which bounds a recursive schema.
const DEEPEST_OPTIONAL = 5;
const RETRIES = 12;

const edgeLists = new WeakMap<Value, Map<string, Edge[]>>();

/** Makes valid values. With `like`, follows that earlier value in all but its free text. */
export class ValueMaker {
  private readonly dice: Dice;
  private readonly supply: Supply;
  private readonly style: Style;
  private readonly through: Path[];

  constructor({ dice, supply, style, through = [] }: Request) {
    this.dice = dice;
    this.supply = supply;
    this.style = style;
    this.through = through;
  }

  make(value: Value, path: Path, like?: Json, depth = 0): Json {
    if (depth > DEEPEST_VALUE) return simplest(value);
    if (like !== undefined && this.keeps(value, like)) return like;
    if (value.nulls && path[0] === 'body' && !this.leadsOn(path) && this.dice.chance(value.nulls)) return null;
    let term = this.attempt(value, path, like, depth);
    for (let retry = 0; value.unique && retry < RETRIES * 20 && !this.supply.claim(value, term); retry++) {
      term = this.plain(value, path, undefined, depth);
    }
    return term;
  }

  /** Applies an edge case to fresh plain values. */
  edge(edge: Edge, value: Value, path: Path): Json {
    return edge(() =>
      value.kind === 'array' ? this.make(value.items, [...path, 0]) : this.plain(value, path, undefined, 0),
    );
  }

  private keeps(value: Value, like: Json): boolean {
    if (isDeferred(like)) return true;
    if (isObject(like) || Array.isArray(like) || value.unique || value.kind === 'from') return false;
    if (typeof like === 'string' && value.kind !== 'choice') {
      // Text is made anew, as it may have to be unique. Times and examples are what a picky service accepted.
      return /^\d{4}-\d\d-/.test(like) || (value.examples?.includes(like) === true && this.dice.chance(0.7));
    }
    return !this.dice.chance(this.style.edges * 2) && fits(value, like);
  }

  private attempt(value: Value, path: Path, like: Json | undefined, depth: number): Json {
    const place = String(path[0]);
    const special =
      value.kind === 'object' || value.kind === 'const' || value.kind === 'custom'
        ? undefined
        : this.special(value, path);
    if (special !== undefined && carries(place, special) && fits(value, special)) return special;
    let term = this.plain(value, path, like, depth);
    for (let retry = 0; path.length === 2 && retry < RETRIES && !carries(place, term); retry++) {
      term = this.plain(value, path, undefined, depth);
    }
    return term;
  }

  private special(value: Value, path: Path): Json | undefined {
    const { dice, style } = this;
    if (value.kind === 'from' || this.leadsOn(path)) return undefined;
    if (value.duplicates && dice.chance(value.duplicates)) return this.supply.duplicate(path);
    if (value.duplicates !== 0 && dice.chance(style.reuse)) return this.supply.earlier(value, path);
    // A weighted choice says itself how often each option is wanted.
    if (value.kind !== 'choice' && dice.chance(style.edges)) {
      const edge = dice.pick(cachedEdges(value, path));
      return edge && this.edge(edge, value, path);
    }
    return value.examples && dice.chance(0.2) ? dice.pick(value.examples) : undefined;
  }

  private plain(value: Value, path: Path, like: Json | undefined, depth: number): Json {
    switch (value.kind) {
      case 'const':
        return value.value;
      case 'choice':
        return this.choose(value, path, like, depth);
      case 'string':
        return plainString(value, fieldOf(path), this.dice);
      case 'number':
        return plainNumber(value, this.dice, path[0] === 'query');
      case 'boolean':
        return this.dice.chance(0.5);
      case 'array':
        return this.array(value, path, like, depth);
      case 'object':
        return this.object(value, path, like, depth);
      case 'template':
        return this.template(value, path, depth);
      case 'from':
        return this.supply.from(value, path) ?? simplest(value, fieldOf(path));
      case 'custom':
        return drawCustom(value, this.dice);
      case 'any':
        return path.length === 1 ? { [word(this.dice, 4)]: word(this.dice) } : word(this.dice);
    }
  }

  private choose(value: ChoiceValue, path: Path, like: Json | undefined, depth: number): Json {
    const onward = this.through.find((target) => leadsTo(path, target))?.slice(path.length);
    const suited = value.options.filter((option) =>
      onward
        ? reaches(option.value, onward)
        : like === undefined || typeof like !== 'object' || fits(option.value, like),
    );
    const options = suited.length > 0 ? suited : value.options;
    let term: Json = null;
    for (let retry = 0; retry < (depth > DEEPEST_OPTIONAL ? 2 : RETRIES); retry++) {
      const option = this.dice.weighted(options, ({ weight, value: { kind } }) =>
        depth > DEEPEST_OPTIONAL && kind === 'object' ? weight / 100 : weight,
      );
      if (option) term = this.make(option.value, path, retry === 0 ? like : undefined, depth + 1);
      if (!value.exclusive || fits(value, term)) break;
    }
    return term;
  }

  private array(value: ArrayValue, path: Path, like: Json | undefined, depth: number): Json {
    const least = Math.max(value.minItems ?? 0, this.leadsOn(path) ? 1 : 0);
    const usual = depth >= DEEPEST_OPTIONAL ? 0 : (value.prefixItems?.length ?? this.dice.pick([1, 1, 1, 2, 2, 3]));
    const length = Math.min(value.maxItems ?? Infinity, Math.max(least, Array.isArray(like) ? like.length : usual));
    const items: Json[] = [];
    for (
      let attempt = 0;
      items.length < length && attempt < length + (items.length < least ? RETRIES * 4 : 2);
      attempt++
    ) {
      const index = items.length;
      const item = this.make(
        itemValue(value, index),
        [...path, index],
        attempt === index ? valueAt(like, [index]) : undefined,
        depth + 1,
      );
      if (!value.uniqueItems || fits({ ...value, minItems: 0 }, [...items, item])) items.push(item);
    }
    return items;
  }

  private object(value: ObjectValue, path: Path, like: Json | undefined, depth: number): Json {
    const { minProperties = 0, maxProperties = Infinity, properties, additional } = value;
    const term: JsonObject = {};
    let spare = maxProperties - properties.filter(({ required }) => required).length;
    for (const [index, { name, value: property, required }] of properties.entries()) {
      const at = [...path, name];
      const short = minProperties > 0 && minProperties - Object.keys(term).length >= properties.length - index;
      const needed = required || short || this.through.some((target) => leadsTo(at, target, true));
      const likeItem = valueAt(like, [name]);
      if (
        !needed &&
        (spare <= 0 || !(like === undefined ? this.includes(property, at, depth) : likeItem !== undefined))
      )
        continue;
      const item = this.make(property, at, likeItem, depth + 1);
      if (!needed && (namesNothing(property, item) || (at.length === 2 && !carries(String(at[0]), item)))) continue;
      if (!required) spare--;
      term[name] = item;
    }
    const free = properties.length === 0 && path.length > 0 && additional !== false && depth < DEEPEST_OPTIONAL;
    const wanted = Math.min(maxProperties, Math.max(minProperties, free ? this.dice.int(1, 2) : 0));
    for (let count = Object.keys(term).length; count < wanted && additional !== false; count++) {
      const key = word(this.dice, 4);
      term[key] = this.make(additional ?? { kind: 'any' }, [...path, key], undefined, depth + 1);
    }
    return term;
  }

  private includes(value: Value, path: Path, depth: number): boolean {
    if (path.length === 1) return true;
    if (depth >= DEEPEST_OPTIONAL) return false;
    // Several filters at once mostly match nothing, and deep optional parts multiply.
    const damping =
      path[0] !== 'body' ? 0.6 : path.length > 2 && (value.kind === 'object' || value.kind === 'array') ? 0.4 : 1;
    return this.dice.chance(this.style.optional * damping);
  }

  private template(value: TemplateValue, path: Path, depth: number): Json {
    const pieces = value.parts.map((part) =>
      typeof part === 'string' ? part : this.make(part, [...path, ''], undefined, depth + 1),
    );
    return pieces.some(isDeferred) ? { $join: pieces } : pieces.map(String).join('');
  }

  private leadsOn(path: Path): boolean {
    return this.through.some((target) => leadsTo(path, target));
  }
}

function leadsTo(path: Path, target: Path, orEquals = false): boolean {
  return target.length >= path.length + (orEquals ? 0 : 1) && path.every((part, index) => part === target[index]);
}

/** An optional link with nothing to point at is better left out than filled with an unknown key. */
function namesNothing(value: Value, term: Json): boolean {
  if (value.kind === 'array' && Array.isArray(term)) return term.some((item) => namesNothing(value.items, item));
  if (value.kind === 'choice')
    return value.options.some((option) => option.value.kind === 'from') && term !== null && !isDeferred(term);
  return value.kind === 'from' && !isDeferred(term);
}

function cachedEdges(value: Value, path: Path): Edge[] {
  const lists = edgeLists.get(value) ?? new Map<string, Edge[]>();
  const place = String(path[0]);
  const edges = lists.get(place) ?? edgesOf(value, fieldOf(path), place);
  edgeLists.set(value, lists.set(place, edges));
  return edges;
}
