import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { compileSchema } from '../schema/compile.js';
import { listOf } from '../schema/parts.js';
import type { Value } from '../value.js';
import type { References } from './references.js';

export function entriesOf(value: Json | undefined): [string, Json][] {
  return isObject(value) ? Object.entries(value) : [];
}

export function textOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** Documents also write booleans in quotes. */
export function flagOf(value: Json | undefined): boolean | undefined {
  return value === true || value === 'true' ? true : value === false || value === 'false' ? false : undefined;
}

/** What reading any part of one document needs. */
export class Reader {
  readonly warnings = new Set<string>();
  /** The operation being read, which warnings name. */
  where = '';
  private readonly caches = { request: new Map<object, Value>(), response: new Map<object, Value>() };

  constructor(
    readonly document: JsonObject,
    readonly references: References,
  ) {}

  get isSwagger(): boolean {
    return this.document.swagger !== undefined;
  }

  readonly warn = (message: string): void => {
    this.warnings.add(`${this.where}: ${message}`);
  };

  compile(schema: Json, direction: 'request' | 'response'): Value {
    const cache = this.caches[direction];
    return compileSchema(schema, { direction, resolve: this.references.resolve, warn: this.warn, cache });
  }

  /** The value with the examples that a parameter or media type gives beside its schema. */
  withExamples(value: Value, holder: JsonObject): Value {
    const named = entriesOf(holder.examples).map(([, example]) => this.exampleValue(example));
    const examples = [holder.example, ...named, ...listOf(holder.examples)].filter((example) => example !== undefined);
    return examples.length > 0 ? { ...value, examples: [...examples, ...(value.examples ?? [])] } : value;
  }

  private exampleValue(example: Json): Json | undefined {
    try {
      return this.references.follow(example)?.value;
    } catch {
      this.warn('an example whose $ref cannot be followed is left out');
      return undefined;
    }
  }
}
