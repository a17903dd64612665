import type { JsonObject } from '../../json/value.js';
import type { Value } from '../value.js';

export interface SchemaContext {
  direction: 'request' | 'response';
  /** `from` is the object that holds the reference. Throws when it leads nowhere. */
  resolve(ref: string, from: JsonObject): JsonObject | boolean;
  warn(message: string): void;
  /** One for each direction. */
  cache: Map<object, Value>;
  /** For hand-written specs: what a published document is forgiven with a warning is refused. */
  strict?: boolean;
  /** Applies words that JSON Schema lacks to the value that the rest of the keywords describe. */
  extend?(keywords: JsonObject, value: Value): Value;
}

/** No value can fit the schema. */
export class ImpossibleSchema extends Error {
  /** The innermost schema at fault, as it was written. */
  schema?: JsonObject;

  constructor(
    message: string,
    readonly keyword?: string,
  ) {
    super(message);
  }
}
