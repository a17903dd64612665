import { EVENT_ID, getScalarValue, SCALAR_STYLE, type Event, type ScalarEvent } from 'js-yaml';
import { MAX_JSON_DEPTH } from '../json/text.js';
import { isObject, numberFromText, type Json, type JsonObject } from '../json/value.js';
import { errorAt, positionAt } from './position.js';
import { anchorOf, NO_BREAK_SPACE, offsetOf, readEvents, type EventList } from './yaml-events.js';

/** How many values aliases may stand for in all. Real documents stay far below; an alias bomb passes it at once. */
const MAX_ALIASED_VALUES = 1_000_000;

/** An alias of a long text costs its readers as much as many values. */
const CHARACTERS_PER_VALUE = 100;

/** Without leading zeros: `01234` is a postcode, which as a number would lose a digit. */
const DECIMAL = /^([-+]?)(?=\.?\d)(?!0\d)(\d*)(?:\.(\d*))?([eE][-+]?\d+)?$/;

/** YAML 1.2 with merge keys. Keys are the text as written, so `200` and `1.10` survive. */
export function yamlToJson(text: string, name: string): Json {
  return new DataReader(readEvents(text, name), name).readDocument();
}

class DataReader {
  private readonly text: string;
  private readonly events: Event[];
  private readonly anchors = new Map<string, { value: Json; size: number; height: number }>();
  private at = 0;
  private values = 0;
  private aliased = 0;
  private deepest = 0;

  constructor(
    { text, events }: EventList,
    private readonly name: string,
  ) {
    this.text = text;
    this.events = events;
  }

  readDocument(): Json {
    let data: Json = null;
    while (this.at < this.events.length) {
      this.at++;
      const first = this.peek();
      const value = this.read(0);
      this.at++;
      if (data !== null && value !== null) this.refuse(first, 'a second YAML document starts here', 'Keep one a file.');
      data ??= value;
    }
    return data;
  }

  private peek(): Event {
    return this.events[this.at] ?? { type: EVENT_ID.POP };
  }

  private read(depth: number): Json {
    const event = this.peek();
    this.at++;
    const anchor = anchorOf(this.text, event);
    if (event.type === EVENT_ID.ALIAS) return this.readAlias(event, anchor ?? '', depth);
    const { values, deepest } = this;
    this.values++;
    this.deepest = depth;
    let value: Json;
    if (event.type === EVENT_ID.SCALAR) value = this.readScalar(event);
    else value = event.type === EVENT_ID.MAPPING ? this.readMapping(depth + 1) : this.readSequence(depth + 1);
    if (anchor) this.anchors.set(anchor, { value, size: this.values - values, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private readAlias(event: Event, anchor: string, depth: number): Json {
    const target = this.anchors.get(anchor);
    if (!target)
      this.refuse(event, `no anchor &${anchor} ends before this alias`, 'Define it above, or quote the text.');
    this.values += target.size;
    this.aliased += target.size;
    this.deepest = Math.max(this.deepest, depth + target.height);
    if (this.aliased > MAX_ALIASED_VALUES) {
      this.refuse(event, `aliases expand to more than the limit of ${MAX_ALIASED_VALUES} values`, 'Use fewer aliases.');
    }
    if (this.deepest > MAX_JSON_DEPTH) {
      this.refuse(event, `nested more than the limit of ${MAX_JSON_DEPTH} levels deep`, 'Flatten the document.');
    }
    return target.value;
  }

  private readScalar(event: ScalarEvent): Json {
    const source = getScalarValue(this.text, event);
    this.values += Math.floor(source.length / CHARACTERS_PER_VALUE);
    const tag = this.text.slice(event.tagStart, event.tagEnd);
    if (event.style !== SCALAR_STYLE.PLAIN || tag === '!!str') return source;
    if (/^(~|null|Null|NULL|)$/.test(source)) return null;
    if (/^(true|True|TRUE|false|False|FALSE)$/.test(source)) return source.toLowerCase() === 'true';
    if (/^(0x[\da-fA-F]+|0o[0-7]+)$/.test(source)) return numberFromText(BigInt(source).toString());
    const [decimal, sign, whole, fraction, exponent = ''] = DECIMAL.exec(source) ?? [];
    if (decimal === undefined) return source;
    return numberFromText(`${sign === '-' ? '-' : ''}${whole || '0'}${fraction ? `.${fraction}` : ''}${exponent}`);
  }

  private readSequence(depth: number): Json[] {
    const items: Json[] = [];
    while (this.peek().type !== EVENT_ID.POP) items.push(this.read(depth));
    this.at++;
    return items;
  }

  private readMapping(depth: number): JsonObject {
    const entries = new Map<string, Json>();
    const written = new Map<string, Event>();
    for (let event = this.peek(); event.type !== EVENT_ID.POP; event = this.peek()) {
      const key = this.readKey(depth);
      const value = this.read(depth);
      const first = written.get(key);
      if (first) {
        const { line } = positionAt(this.text, offsetOf(first));
        this.refuse(event, `duplicate key "${key}", first on line ${line}`, 'Remove or rename one of the two.');
      }
      if (key === '<<' && event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN) {
        this.merge(entries, value, event);
      } else {
        written.set(key, event);
        entries.set(key, value);
      }
    }
    this.at++;
    return Object.fromEntries(entries);
  }

  private readKey(depth: number): string {
    const event = this.peek();
    const key = this.read(depth);
    if (event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN && String(key).startsWith('\u00A0')) {
      this.refuse(event, ...NO_BREAK_SPACE);
    }
    if (typeof key === 'string') return key;
    if (event.type === EVENT_ID.SCALAR) return getScalarValue(this.text, event);
    if (isObject(key) || Array.isArray(key)) this.refuse(event, 'a key must be text', 'Put it in quotes.');
    return String(key);
  }

  private merge(entries: Map<string, Json>, sources: Json, event: Event): void {
    for (const source of Array.isArray(sources) ? sources : [sources]) {
      if (!isObject(source)) this.refuse(event, 'only mappings can be merged with <<', 'Write it as <<: *anchor.');
      for (const [key, value] of Object.entries(source)) if (!entries.has(key)) entries.set(key, value);
    }
  }

  private refuse(event: Event, cause: string, next: string): never {
    throw errorAt(this.name, positionAt(this.text, Math.max(0, offsetOf(event))), cause, next);
  }
}
