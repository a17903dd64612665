import type { Json, JsonObject } from '../../json/value.js';
import type { SchemaContext } from './context.js';
import { subtypesOf } from './discriminator.js';
import { listOf, partsOf, unwrap } from './parts.js';

export interface Alternatives {
  /** The `oneOf` or `anyOf` list, or the parent of subtypes. */
  source: object;
  branches: Json[];
  weights: Json[];
  exclusive: boolean;
}

/** The choices that the parts still leave open. One is already made when a part is among its branches. */
export function openAlternatives(parts: JsonObject[], settled: object[], context: SchemaContext): Alternatives[] {
  const isPart = (branch: Json): boolean => parts.includes(unwrap(branch, context) as JsonObject);
  return parts
    .flatMap((part) => alternativesOf(part, parts, context))
    .filter(({ source, branches }) => branches.length > 0 && !settled.includes(source) && !branches.some(isPart));
}

function alternativesOf(part: JsonObject, parts: JsonObject[], context: SchemaContext): Alternatives[] {
  const found = ['oneOf', 'anyOf']
    .filter((keyword) => keyword in part)
    .map((keyword): Alternatives => {
      const branches = listOf(part[keyword]);
      const exclusive = keyword === 'oneOf' && !part.discriminator;
      return { source: branches, branches, weights: listOf(part.weights), exclusive };
    });
  if (!part.discriminator) return found;
  // A schema that extends the parent and adds fields is a subtype itself, listed or not.
  const ancestry = partsOf([part], context);
  if (parts.some((other) => other.properties && !ancestry.includes(other))) return found;
  return [...found, { source: part, branches: subtypesOf(part, context), weights: [], exclusive: false }];
}
