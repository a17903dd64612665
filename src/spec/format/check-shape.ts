import type { z } from 'zod';
import { valueAt, type Path } from '../../json/path.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { parseRequestLine } from '../request-line.js';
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
  const spec = mapValues(withoutEmptyKeys({ ...data, version: FORMAT_VERSION }), (section, key) =>
    key === 'endpoints' && isObject(section) ? mapValues(section, (entry) => withoutEmptyKeys(entry ?? {})) : section,
  );
  const result = specShape.safeParse(spec);
  return result.success ? result.data : refuse(result.error.issues, [], spec, at);
}

/** A section whose lines are all commented out is as good as absent. */
function withoutEmptyKeys<Section extends Json>(section: Section): Section {
  if (!isObject(section)) return section;
  const kept = Object.entries(section).filter(([key, value]) => value !== null && !key.startsWith('x-'));
  return mapValues(Object.fromEntries(kept), (value, key) =>
    key === 'compare' ? withoutEmptyKeys(value) : value,
  ) as Section;
}

function mapValues(object: JsonObject, change: (value: Json, key: string) => Json): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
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
    const isRequest = name === 'reset' && parseRequestLine(String(written));
    const next = isRequest ? `Write { http: ${written} }.` : suggest(String(written), words);
    at.refuse(`"${written}" is not a possible ${name}`, next);
  }
  const subject = typeof path.at(-1) === 'number' ? `each entry of "${name}"` : `"${name}"`;
  if (written === null || written === '') at.refuse(`${subject} needs a value`, 'Fill it in, or remove it.');
  const kinds = new Set(
    branches.flat().flatMap((one) => (one.code === 'invalid_type' ? (KINDS[one.expected] ?? []) : [])),
  );
  const isQuoted = typeof written === 'string' && /^(-?[\d.]+|true|false)$/.test(written);
  const next = isQuoted ? 'Remove the quotes.' : 'Correct the value; docs/spec.md shows the forms.';
  return at.refuse(`${subject} must be ${kinds.size > 0 ? [...kinds].join(' or ') : requirementOf(issue)}`, next);
}

function requirementOf(issue: Issue): string {
  if (issue.code === 'too_small') return issue.origin === 'number' ? `${issue.minimum} or more` : 'filled in';
  if (issue.code === 'too_big' && issue.maximum !== 0) return `${issue.maximum} or less`;
  return issue.code === 'invalid_value' ? `one of ${issue.values.join(', ')}` : issue.message;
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
