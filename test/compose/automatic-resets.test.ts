import { expect, it } from 'vitest';
import { automaticResets } from '../../src/compose/automatic-resets.js';
import type { Stack } from '../../src/compose/stack.js';

function stack({ database = false, reachable = true, appVolume = false, other = '' }) {
  const app = { service: { role: 'app' }, hasVolume: appVolume };
  const others = other ? [{ service: { role: 'other', image: { label: other } }, hasVolume: false }] : [];
  return { snapshots: { isEmpty: !database, reachable }, running: [app, ...others] } as Stack;
}

it.each([
  [{ database: true }, { database: true, other: 'axllent/mailpit' }, 'snapshot, snapshot+restart, recreate'],
  [{}, { database: true }, 'snapshot+restart, recreate'],
  [{}, {}, 'restart, recreate'],
  [{ appVolume: true }, { database: true }, 'recreate'],
  [{ database: true }, { database: true, other: 'mongo:7' }, 'recreate'],
  [{ database: true }, { database: true, reachable: false }, 'recreate'],
])('for %j against %j chooses %s', (model, tested, expected) => {
  const resets = automaticResets([stack(model), stack(tested)]);
  expect(resets.map((actions) => actions.map(({ kind }) => kind).join('+')).join(', ')).toBe(expected);
});
