import fc from 'fast-check';
import { numberFromText } from '../../src/json/value.js';
import type { Schema } from '../support/operations.js';
import type { Resource } from './hints.js';

/** The nth id that a resource was given, deleted or not; with no `nth`, one that never existed. */
export class IdChoice {
  constructor(
    readonly resource: Resource,
    readonly nth: number | undefined,
  ) {}
}

// A few words that come up again and again, so that keys collide and searches match.
const WORDS = ['a', 'b', 'foo', 'Foo', 'bar'];

/** Valid values for a schema, or a tracked id where `name` is known to take one. */
export function valuesOf(schema: Schema, name: string, resources: Resource[]): fc.Arbitrary<unknown> {
  const resource = resources.find(({ usedAs }) => usedAs.includes(name));
  if (resource) return fc.option(fc.nat(20), { nil: undefined, freq: 10 }).map((nth) => new IdChoice(resource, nth));
  const values = presentValuesOf(schema, resources);
  return schema.nullable ? fc.option(values) : values;
}

function presentValuesOf(schema: Schema, resources: Resource[]): fc.Arbitrary<unknown> {
  if (schema.enum) return fc.constantFrom(...schema.enum);
  switch (schema.type) {
    case 'boolean':
      return fc.boolean();
    case 'integer':
    case 'number':
      return numbersOf(schema);
    case 'array': {
      const items = valuesOf(schema.items ?? {}, '', resources);
      return fc.array(items, { minLength: schema.minItems, maxLength: schema.maxItems });
    }
    case 'object': {
      const fields = Object.entries(schema.properties ?? {});
      const model = Object.fromEntries(fields.map(([key, field]) => [key, valuesOf(field, key, resources)]));
      return fc.record(model, { requiredKeys: schema.required ?? [] });
    }
    default:
      return textsOf(schema);
  }
}

function numbersOf({ type, format, minimum = -(2 ** 31), maximum }: Schema): fc.Arbitrary<unknown> {
  const max = maximum ?? 2 ** 31 - 1;
  const from = Math.max(Math.ceil(minimum), Math.min(0, max));
  const small = fc.integer({ min: from, max: Math.min(from + 10, max) });
  if (type === 'number') {
    const cents = fc.integer({ min: Math.ceil(minimum * 100), max: max * 100 });
    return fc.oneof(
      small,
      cents.map((amount) => amount / 100),
    );
  }
  if (format !== 'int64' || maximum !== undefined) return fc.oneof(small, fc.integer({ min: minimum, max }));
  const wide = fc.bigInt({ min: BigInt(minimum), max: 2n ** 63n - 1n });
  return fc.oneof(
    small,
    wide.map((value) => numberFromText(String(value))),
  );
}

function textsOf({ format, pattern, minLength = 0, maxLength }: Schema): fc.Arbitrary<string> {
  const moments = fc
    .date({ min: new Date('2000-01-01'), max: new Date('2040-01-01'), noInvalidDate: true })
    .map((date) => date.toISOString());
  if (format === 'date-time') return moments;
  if (format === 'date') return moments.map((moment) => moment.slice(0, 10));
  if (format === 'email') return fc.emailAddress();
  if (format === 'uuid') return fc.uuid();
  if (format === 'uri') return fc.webUrl();
  if (pattern) return fc.stringMatching(new RegExp(pattern));
  return fc.oneof(
    fc.constantFrom(...WORDS).map((word) => word.padEnd(minLength, 'a').slice(0, maxLength)),
    fc.string({ minLength, maxLength }),
    fc.string({ minLength, maxLength, unit: 'binary' }),
  );
}
