import { isObject, type Json } from './value.js';

/** The way to one value: object keys and array indexes. */
export type Path = readonly (string | number)[];

export function formatKey(key: string): string {
  return /^[A-Za-z_][\w-]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** As JSONPath: `$.items[0].name`. */
export function formatPath(path: Path): string {
  return `$${path.map((part) => (typeof part === 'number' ? `[${part}]` : formatKey(part))).join('')}`;
}

export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  let value = root;
  for (const part of path) {
    if (Array.isArray(value) && typeof part === 'number') value = value[part];
    else if (isObject(value) && Object.hasOwn(value, part)) value = value[part];
    else return undefined;
  }
  return value;
}

/** A copy of `root` with the value at `path` replaced, or removed when `replacement` is undefined. */
export function withValueAt(root: Json | undefined, path: Path, replacement: Json | undefined): Json | undefined {
  if (path.length === 0) return replacement;
  const part = path[0] as Path[number];
  const child = withValueAt(valueAt(root, [part]), path.slice(1), replacement);
  if (Array.isArray(root) && typeof part === 'number') {
    return child === undefined ? root.toSpliced(part, 1) : root.toSpliced(part, 1, child);
  }
  const parent = isObject(root) ? root : {};
  if (child !== undefined) return { ...parent, [part]: child };
  return Object.fromEntries(Object.entries(parent).filter(([key]) => key !== part));
}
