import type { z } from 'zod';
import { valueAt, type Path } from '../../json/path.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { suggest } from '../suggest.js';
import type { At } from './place.js';
import { FORMAT_VERSION, specShape, type WrittenSpec } from './shape.js';

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping',
  record: 'a mapping',
};

/** Comes before all other checks, which would only puzzle the author of a newer spec. */
export function checkVersion({ version = FORMAT_VERSION }: JsonObject, at: At): void {
  if (Number(version) === FORMAT_VERSION) return;
  if (Number(version) > FORMAT_VERSION) {
    const cause = `the spec is of version ${String(version)}, and this prop-diff reads version ${FORMAT_VERSION}`;
    at.in('version').refuse(cause, 'Upgrade prop-diff.');
  }
  at.in('version').refuse('unknown spec version', `Write version: ${FORMAT_VERSION}.`);
}

export function checkShape(data: JsonObject, at: At): WrittenSpec {
  const spec: JsonObject = { ...withoutEmptyKeys(data), version: FORMAT_VERSION };
  if (isObject(spec.endpoints)) {
    spec.endpoints = Object.fromEntries(
      Object.entries(spec.endpoints).map(([name, entry]) => [
        name,
        isObject(entry) ? withoutEmptyKeys(entry) : (entry ?? {}),
      ]),
    );
  }
  const result = specShape.safeParse(spec);
  return result.success ? result.data : refuse(result.error.issues, [], spec, at);
}

/** A section whose lines are all commented out is as good as absent. */
function withoutEmptyKeys(section: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(section).filter(([key, value]) => value !== null && !key.startsWith('x-')));
}

function refuse(issues: Issue[], base: Path, data: Json, root: At): never {
  // A misspelt key also leaves one missing, and the misspelling is the cause.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? (issues[0] as Issue);
  const path = [...base, ...(issue.path as Path)];
  const at: At = root.in(...path);
  const name = String(path.findLast((part) => typeof part === 'string'));
  const written = valueAt(data, path);
  if (written === undefined) at.refuse(`"${name}" is missing`, `Add "${name}" here.`);
  if (issue.code === 'unrecognized_keys') {
    const [key = ''] = issue.keys;
    at.in(key).refuse(`unknown key "${key}"`, issue.message, 'key');
  }
  const branches = flatten([issue]);
  const fitting = branches.filter((branch) => !branch.some(isWrongKind));
  const [closest] = fitting.toSorted((a, b) => unknownKeys(a) - unknownKeys(b));
  if (closest && issue.code === 'invalid_union') refuse(closest, path, data, root);
  const words = branches.flat().flatMap((one) => (one.code === 'invalid_value' ? one.values.map(String) : []));
  if (words.length > 0 && typeof written !== 'object') {
    at.refuse(`"${written}" is not a possible ${name}`, suggest(String(written), words));
  }
  const kinds = new Set(
    branches.flat().flatMap((one) => (one.code === 'invalid_type' ? (KINDS[one.expected] ?? []) : [])),
  );
  const cause = kinds.size > 0 ? `"${name}" must be ${[...kinds].join(' or ')}` : `bad "${name}": ${issue.message}`;
  return at.refuse(cause, 'Correct the value; docs/spec.md shows the forms.');
}

/** The issues of each alternative, through nested unions. */
function flatten(issues: Issue[], nested = false): Issue[][] {
  const [only] = issues;
  const isUnion = issues.length === 1 && only?.code === 'invalid_union' && (!nested || only.path.length === 0);
  if (isUnion) return only.errors.flatMap((branch) => flatten(branch, true));
  return [nested ? issues : issues.map((issue) => ({ ...issue, path: [] }))];
}

function isWrongKind({ code, path }: Issue): boolean {
  return path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
}

function unknownKeys(issues: Issue[]): number {
  return issues.flatMap((issue) => (issue.code === 'unrecognized_keys' && issue.path.length === 0 ? issue.keys : []))
    .length;
}
