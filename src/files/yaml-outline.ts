import { EVENT_ID, getScalarValue } from 'js-yaml';
import { anchorOf, offsetOf, type EventList } from './yaml-events.js';

/** Where one value stands in the text. An offset is negative where nothing is written. */
export interface Outline {
  offset: number;
  keyOffset?: number;
  /** A scalar before it was read as a number or the like. */
  scalar?: string;
  children: Map<string | number, Outline>;
}

/** For text that is known to parse. Values behind an alias are found at their anchor. */
export function outlineOf({ text, events }: EventList): Outline {
  const anchors = new Map<string, Outline>();
  let at = 1;
  const hasChild = (): boolean => (events[at]?.type ?? EVENT_ID.POP) !== EVENT_ID.POP;

  const read = (): Outline => {
    const event = events[at++] ?? { type: EVENT_ID.POP };
    const anchor = anchorOf(text, event);
    const node: Outline = { offset: offsetOf(event), children: new Map() };
    if (event.type === EVENT_ID.ALIAS) return { ...node, ...anchors.get(anchor ?? '') };
    if (anchor) anchors.set(anchor, node);
    if (event.type === EVENT_ID.SCALAR) return Object.assign(node, { scalar: getScalarValue(text, event) });
    while (hasChild()) {
      if (event.type === EVENT_ID.SEQUENCE) node.children.set(node.children.size, read());
      else addEntry(node, read(), read());
    }
    at++;
    return node;
  };
  return read();
}

function addEntry({ children }: Outline, key: Outline, value: Outline): void {
  if (key.scalar !== '<<') {
    children.set(key.scalar ?? '', { ...value, keyOffset: key.offset });
    return;
  }
  for (const source of value.children.has(0) ? value.children.values() : [value]) {
    for (const [name, child] of source.children) if (!children.has(name)) children.set(name, child);
  }
}
