import { typeOf, type Json, type JsonObject } from '../../json/value.js';
import { ImpossibleSchema, type SchemaContext } from './context.js';

export const TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object', 'null', 'file'];

export const KEYWORDS_OF_TYPE = {
  object: ['properties', 'additionalProperties', 'patternProperties', 'minProperties', 'maxProperties'],
  array: ['items', 'prefixItems', 'minItems', 'maxItems', 'uniqueItems'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  string: ['minLength', 'maxLength', 'pattern', 'format', 'contentMediaType', 'contentEncoding'],
};

/** Whether the part narrows the values, as opposed to describing them or offering a choice. */
export function constrains(part: JsonObject): boolean {
  return ['type', 'enum', 'const', 'discriminator'].some((key) => key in part) || impliedType([part]) !== undefined;
}

/** The types that every part allows. Undefined when none names a type. */
export function declaredTypes(parts: JsonObject[], context: SchemaContext): string[] | undefined {
  let allowed: string[] | undefined;
  for (const part of parts) {
    if (part.type === undefined) continue;
    const named = [part.type].flat().map((type) => String(type).toLowerCase());
    const known = named.filter((type) => TYPES.includes(type)).map((type) => (type === 'file' ? 'string' : type));
    if (known.length < named.length) context.warn(`the unknown type "${named.join(', ')}" is ignored`);
    if (known.length === 0) continue;
    const common = allowed ? allowed.flatMap((type) => narrow(type, known)) : known;
    if (common.length === 0) {
      throw new ImpossibleSchema(`no value is both ${allowed?.join(' or ')} and ${known.join(' or ')}`, 'type');
    }
    allowed = [...new Set(common)];
  }
  return allowed;
}

function narrow(type: string, others: string[]): string[] {
  if (others.includes(type)) return [type];
  const numeric = ['integer', 'number'];
  return numeric.includes(type) && others.some((other) => numeric.includes(other)) ? ['integer'] : [];
}

export function impliedType(parts: JsonObject[]): string | undefined {
  if (parts.some(({ format }) => format === 'int32' || format === 'int64')) return 'integer';
  if (parts.some(({ format }) => format === 'float' || format === 'double')) return 'number';
  const implied = Object.entries(KEYWORDS_OF_TYPE).find(([, keywords]) =>
    parts.some((part) => keywords.some((keyword) => keyword in part)),
  );
  return implied?.[0] ?? (parts.some((part) => Array.isArray(part.required)) ? 'object' : undefined);
}

export function hasType(value: Json, types: string[]): boolean {
  const whole = typeOf(value) === 'number' && Number.isInteger(Number(String(value)));
  return types.includes(typeOf(value)) || (whole && types.includes('integer'));
}
