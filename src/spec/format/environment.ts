import type { Path } from '../../json/path.js';
import { isNumber, isObject, numberFromText, type Json, type JsonObject } from '../../json/value.js';
import { nearest } from '../suggest.js';
import type { At } from './place.js';

export type Environment = Record<string, string | undefined>;

const VARIABLE = /\$(\$?)\{([A-Za-z_]\w*)(?:(:?)-([^}]*))?\}/g;
const SECRET_NAME =
  /secret|passw|passphrase|pwd|token(?!_?url)|bearer|credential|authorization|cookie|session|(api|access|private)[-_]?key|[-_](key|pass|auth)$/i;
/** Keys under `auth:` that say where a credential goes, not what it is. */
const DIRECTIONS = /^(request|tokenUrl|token|header|query|cookie|prefix|scope|audience|contentType|clientAuth)$/;
const NUMERIC_KEY = /^(weight|invalidShare|maxSlowdown|timeout|settle|nulls|duplicates|m(in|ax)(imum|Length|Items))$/;

/** Fills in `${NAME}` throughout, and gathers the values that must reach no output. */
export function applyEnvironment(
  spec: JsonObject,
  env: Environment,
  root: At,
): { data: JsonObject; secrets: Record<string, string> } {
  const secrets: Record<string, string> = {};
  const keep = (name: string, value: string): void => {
    if (value === '' || Object.values(secrets).includes(value)) return;
    secrets[Object.hasOwn(secrets, name) ? `${name}_${Object.keys(secrets).length}` : name] = value;
  };

  const fill = (text: string, at: At): string =>
    text.replace(VARIABLE, (all, escaped: string, name: string, colon?: string, fallback?: string) => {
      if (escaped) return all.slice(1);
      const value = (colon && env[name] === '' ? undefined : env[name]) ?? fallback;
      if (value === undefined) return refuseUnset(name, env, at);
      if (SECRET_NAME.test(name) || holdsCredential(at.path) || (value === env[name] && isSent(at.path)))
        keep(name, value);
      return value;
    });

  const visit = (value: Json, at: At): Json => {
    if (Array.isArray(value)) return value.map((item, index) => visit(item, at.in(index)));
    if (isObject(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item, at.in(key))]));
    }
    // An id or a password such as 007 or 12e345 looks like a number to YAML.
    const written = isNumber(value) && isText(at.path) ? (at.document.scalarAt(at.path) ?? String(value)) : value;
    if (typeof written !== 'string') return written;
    const filled = fill(written, at);
    if (
      filled === written &&
      holdsCredential(at.path) &&
      !/^\$[.[a-z_]/i.test(filled.slice(0, isText(at.path) ? 0 : 2))
    ) {
      keep(at.path.join('_').replace(/\W+/g, '_').toUpperCase(), filled.replace(/^(Bearer|Basic|Token) +/i, ''));
    }
    const isCount = filled !== written && NUMERIC_KEY.test(String(at.path.at(-1))) && /^-?\d+(\.\d+)?$/.test(filled);
    return isCount ? numberFromText(filled) : filled;
  };

  const used = Object.entries(spec).filter(([key]) => !key.startsWith('x-'));
  return { data: visit(Object.fromEntries(used), root) as JsonObject, secrets };
}

function refuseUnset(name: string, env: Environment, at: At): never {
  const guess = nearest(name, Object.keys(env));
  return at.refuse(
    `the environment variable ${name} is not set`,
    `${guess ? `Did you mean ${guess}? Otherwise set` : 'Set'} it, give a default as in \${${name}:-value}, or write $\${${name}} to keep the text.`,
  );
}

function isAuth([section]: Path): boolean {
  return section === 'auth' || section === 'users';
}

function isText(path: Path): boolean {
  return path[0] === 'accept' ? path.at(-1) === 'id' : (isAuth(path) || path[0] === 'tls') && !path.includes('body');
}

function isDirection(path: Path): boolean {
  const isFreeName = path.includes('body') || path.at(-2) === 'headers' || path.at(-2) === 'cookies';
  return !isFreeName && DIRECTIONS.test(String(path.at(-1)));
}

/** Part of signing in, or a header. */
function isSent(path: Path): boolean {
  return (isAuth(path) && !isDirection(path)) || path.at(-2) === 'headers';
}

function holdsCredential(path: Path): boolean {
  const [parent, key] = [path.at(-2), String(path.at(-1))];
  if (isAuth(path)) {
    return !isDirection(path) && (parent === 'cookies' || parent === 'apiKey' || SECRET_NAME.test(key));
  }
  if (path[0] === 'tls') return key === 'passphrase';
  const isFixed = (path[0] === 'setup' || path[0] === 'reset') && path.includes('body');
  return (isFixed || parent === 'headers') && SECRET_NAME.test(key);
}
