import { PropDiffError } from '../errors.js';
import type { Path } from '../json/path.js';
import { measureJson, parseJson } from '../json/text.js';
import { isObject, type Json } from '../json/value.js';
import { normalizeText } from './decode-text.js';
import { positionAt, type Position } from './position.js';
import { describeGuess, readAndDecode } from './read-text.js';
import { yamlToJson } from './yaml-data.js';
import { readEvents, type EventList } from './yaml-events.js';
import { outlineOf, type Outline } from './yaml-outline.js';

export interface YamlDocument {
  name: string;
  data: Json;
  warnings: string[];
  /** Of the value at `path` or of its key; for a path that leads nowhere, of the last key or scalar on the way. */
  locate(path: Path, part?: 'key' | 'value'): Position | undefined;
  /** A scalar as it was written: `1.10`, where `data` holds 1.1. */
  scalarAt(path: Path): string | undefined;
}

export async function readYamlFile(file: string, what = 'the file'): Promise<YamlDocument> {
  const decoded = await readAndDecode(file, what);
  const { text } = decoded;
  const guess = describeGuess(file, decoded);
  if (guess === undefined) return parseYaml(text, file);
  try {
    return { ...parseYaml(text, file), warnings: [`${guess} Save it as UTF-8 to be sure.`] };
  } catch (error) {
    if (!(error instanceof PropDiffError)) throw error;
    // In Shift JIS and the like, the second byte of a letter can be a backslash or a bracket.
    throw new PropDiffError('usage', { ...error, next: `${error.next}\n${guess} Save it as UTF-8 first.` });
  }
}

/** Reads YAML or JSON. Positions are worked out only when one is asked for. */
export function parseYaml(source: string, name: string): YamlDocument {
  const text = normalizeText(source);
  let events: EventList | undefined;
  let root: Outline | undefined;
  const eventList = (): EventList => (events ??= readEvents(text, name));
  const follow = (path: Path): { node: Outline; found: boolean } => {
    let node = (root ??= outlineOf(eventList()));
    for (const part of path) {
      const child = node.children.get(part);
      if (!child) return { node, found: false };
      node = child;
    }
    return { node, found: true };
  };
  return {
    name,
    data: plainJson(text) ?? yamlToJson(text, name),
    warnings: [],
    locate(path, part = 'value') {
      const { node, found } = follow(path);
      const atKey = part === 'key' || node.offset < 0 || (!found && node.scalar === undefined);
      return positionAt(eventList().text, Math.max(0, atKey ? (node.keyOffset ?? node.offset) : node.offset));
    },
    scalarAt: (path) => follow(path).node.scalar,
  };
}

/** The fast path. Whatever is amiss is left to the YAML reader, which can name the line. */
function plainJson(text: string): Json | undefined {
  if (!/^\s*[{[]/.test(text)) return undefined;
  try {
    const data = parseJson(text);
    return measureJson(text).keys === countKeys(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

function countKeys(value: Json): number {
  if (Array.isArray(value)) return value.reduce<number>((sum, item) => sum + countKeys(item), 0);
  return isObject(value) ? Object.values(value).reduce<number>((sum, item) => sum + 1 + countKeys(item), 0) : 0;
}
