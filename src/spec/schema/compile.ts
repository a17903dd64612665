import { messageOf } from '../../errors.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import type { ChoiceValue, Value, ValueOptions } from '../value.js';
import { openAlternatives, type Alternatives } from './alternatives.js';
import { arrayValue, objectValue } from './containers.js';
import { ImpossibleSchema, type SchemaContext } from './context.js';
import { discriminatedValues } from './discriminator.js';
import { listedValues } from './listed.js';
import { listOf, nameOf, partsOf, unwrap, withoutUndefined } from './parts.js';
import { numberValue, stringValue } from './scalars.js';
import { constrains, declaredTypes, impliedType } from './types.js';

export type { SchemaContext } from './context.js';

/** Schemas that refer to each other form chains longer than the call stack, so those this deep wait their turn. */
const MAX_STACKED_SCHEMAS = 150;
/** Choices inside one `allOf` multiply. Past this many, the later ones are not enforced. */
const MAX_COMBINED_CHOICES = 4;
/** One value in ten is null where null is allowed: enough to test it, and most requests keep their data. */
const NULL_WEIGHT = 1 / 9;

/** A value that fits all of `own`. In a branch of a choice, also what stands beside the choice. */
interface Task {
  own: JsonObject[];
  beside: JsonObject[];
  settled: object[];
}

/** The same schemas merged again must get the same Value, or a recursive merge would never end. */
const mergedKeys = new WeakMap<object, { ids: Map<object, number>; keys: Map<string, object> }>();

/** Reads the JSON Schema of OpenAPI 2.0, 3.0 and 3.1. Throws for a schema that is impossible or cannot be resolved. */
export function compileSchema(schema: Json, context: SchemaContext): Value {
  return new Compiler(context).run(schema);
}

class Compiler {
  private readonly waiting: (() => void)[] = [];
  private readonly cached: object[] = [];
  private depth = 0;

  constructor(private readonly context: SchemaContext) {}

  run(schema: Json): Value {
    const value = this.compile([schema]);
    for (const fill of this.waiting) {
      try {
        fill();
      } catch (error) {
        if (this.context.strict) throw error;
        this.context.warn(`a deeply nested schema is taken to allow anything: ${messageOf(error)}`);
      }
    }
    return value;
  }

  private readonly compile = (schemas: Json[], beside: JsonObject[] = [], settled: object[] = []): Value => {
    const unwrapped = schemas.map((schema) => unwrap(schema, this.context));
    if (unwrapped.includes(false)) throw new ImpossibleSchema('the schema `false` allows no value');
    const task = { own: [...new Set(unwrapped.filter(isObject))], beside, settled };
    const key = this.keyOf(task);
    const known = this.context.cache.get(key);
    if (known) return known;
    // Cached before it is filled in, so that a recursive schema finds it.
    const value: Value = { kind: 'any' };
    this.context.cache.set(key, value);
    this.cached.push(key);
    if (this.depth < MAX_STACKED_SCHEMAS) this.fill(value, task, this.cached.length - 1);
    else this.waiting.push(() => this.fill(value, task, this.cached.length));
    return value;
  };

  private keyOf({ own, beside, settled }: Task): object {
    if (own[0] && own.length === 1 && settled.length === 0) return own[0];
    const merged = mergedKeys.get(this.context.cache) ?? { ids: new Map(), keys: new Map() };
    mergedKeys.set(this.context.cache, merged);
    const idOf = (part: object): unknown => merged.ids.get(part) ?? merged.ids.set(part, merged.ids.size).get(part);
    const text = [own, beside, settled].map((list) => list.map(idOf).sort().join()).join('|');
    return merged.keys.get(text) ?? merged.keys.set(text, {}).get(text);
  }

  private fill(value: Value, task: Task, firstCached: number): void {
    this.depth++;
    try {
      Object.assign(value, this.build(task));
    } catch (error) {
      // What was compiled meanwhile may point to the value that failed.
      for (const key of this.cached.splice(firstCached)) this.context.cache.delete(key);
      if (error instanceof ImpossibleSchema) error.schema ??= task.own[0];
      throw error;
    } finally {
      this.depth--;
    }
  }

  private build(task: Task): Value {
    const own = partsOf(task.own, this.context);
    const parts = [...new Set([...own, ...task.beside])];
    const open = openAlternatives(parts, task.settled, this.context);
    const isChoice = open.length > 0 && task.settled.length < MAX_COMBINED_CHOICES;
    const plain = isChoice ? this.choice(open, parts, task.settled) : this.typed(parts);
    const keywords = Object.assign({}, ...own.toReversed()) as JsonObject;
    const described = { ...plain, ...describe(own, keywords) };
    const value = this.context.extend?.(keywords, described) ?? described;
    return value.nulls === undefined && this.isNullable(own, keywords) ? orNull(value) : value;
  }

  private isNullable(own: JsonObject[], keywords: JsonObject): boolean {
    const says = (part: JsonObject | undefined): boolean => part?.nullable === true || part?.['x-nullable'] === true;
    if (this.context.strict) return says(keywords);
    // OpenAPI wants null listed in the enum as well, and there it is a value like the others.
    if (keywords.enum) return false;
    return says(own[0]) || (own.some(says) && own.every((part) => says(part) || part.type === undefined));
  }

  private choice(open: Alternatives[], parts: JsonObject[], settled: object[]): ChoiceValue {
    const [{ source, branches, weights, exclusive }] = open as [Alternatives];
    const standsAlone = open.length === 1 && !parts.some(constrains);
    const options: ChoiceValue['options'] = [];
    let failure: unknown = new ImpossibleSchema('every choice has the weight 0');
    for (const [index, branch] of branches.entries()) {
      try {
        const value = standsAlone ? this.compile([branch]) : this.compile([branch], parts, [...settled, source]);
        const usual = isNull(value) ? Math.max(1, branches.length - 1) * NULL_WEIGHT : 1;
        const weight = typeof weights[index] === 'number' ? weights[index] : usual;
        if (weight > 0) options.push({ value, weight });
      } catch (error) {
        if (this.context.strict) throw error;
        if (standsAlone || !(error instanceof ImpossibleSchema)) {
          this.context.warn(`one alternative is left out: ${messageOf(error).split('\n')[0]}`);
        }
        failure = error;
      }
    }
    if (options.length === 0) throw failure;
    options.sort((a, b) => Number(isNull(a.value)) - Number(isNull(b.value)));
    return withoutUndefined({ kind: 'choice', options, exclusive: exclusive || undefined });
  }

  private typed(parts: JsonObject[]): Value {
    const declared = declaredTypes(parts, this.context);
    const listed = listedValues(parts, declared, this.context);
    if (listed) return anyOf(listed.map((value) => ({ kind: 'const', value })));
    const implied = parts.some((part) => part.discriminator) ? 'object' : impliedType(parts);
    return anyOf((declared ?? [implied]).map((type) => this.ofType(type, parts)));
  }

  private ofType(type: string | undefined, parts: JsonObject[]): Value {
    switch (type) {
      case 'string':
        return stringValue(parts, this.context);
      case 'integer':
      case 'number':
        return numberValue(parts, type === 'integer');
      case 'boolean':
        return { kind: 'boolean' };
      case 'null':
        return { kind: 'const', value: null };
      case 'array':
        return arrayValue(parts, this.compile);
      case 'object':
        return objectValue(parts, discriminatedValues(parts, this.context), this.compile, this.context);
      default:
        return { kind: 'any' };
    }
  }
}

function describe(own: JsonObject[], keywords: JsonObject): ValueOptions {
  const examples = [...listOf(keywords.examples), keywords.example, keywords['x-example'], keywords.default].filter(
    (example) => example !== undefined,
  );
  return withoutUndefined({
    name: own.map(nameOf).find(Boolean),
    examples: examples.length > 0 ? examples : undefined,
  });
}

function isNull(value: Value): boolean {
  return value.kind === 'const' && value.value === null;
}

function anyOf(values: Value[]): Value {
  const others = values.filter((value) => !isNull(value));
  if (others.length === 0) return { kind: 'const', value: null };
  const options = others.map((value) => ({ value, weight: 1 }));
  if (others.length < values.length) {
    options.push({ value: { kind: 'const', value: null }, weight: others.length * NULL_WEIGHT });
  }
  return options[0] && options.length === 1 ? options[0].value : { kind: 'choice', options };
}

function orNull(value: Value): Value {
  if (value.kind === 'choice' && value.options.some((option) => isNull(option.value))) return value;
  const { name, shrink } = value;
  return { ...anyOf([value, { kind: 'const', value: null }]), ...withoutUndefined({ name, shrink }) };
}
