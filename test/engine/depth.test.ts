import { describe, expect, it } from 'vitest';
import { attemptWithProduct } from '../../bench/sections/regression-attempts.js';
import { SERVICES } from '../../bench/services/index.js';

// One regression for each ability of the search and the shrinker. The benchmark has them all, over several seeds.
const ABILITIES = {
  'a deep workflow with action routes': 'refund-omits-charges',
  'a threshold': 'free-shipping-off-by-one',
  'a stale cache': 'stale-cache',
  'a workflow driven by a field, under a parent': 'approvals-survive-reopening',
  'a limit that the client sets': 'wip-limit-admits-one-more',
  'a cursor across equal items': 'cursor-skips-ties',
  'a lost cascade': 'new-project-inherits-labels',
  'a gap in numbers that count within a parent': 'refused-issue-takes-a-number',
};

describe('the search', () => {
  it.each(Object.entries(ABILITIES))('finds %s, at its shortest', async (_, name) => {
    const service = SERVICES.find(({ regressions }) => regressions.some((one) => one.name === name))!;
    const { shortest } = service.regressions.find((one) => one.name === name)!;
    const { found, replayed, falseAlarms } = await attemptWithProduct(service, [name], 1);
    expect([found?.steps, replayed, falseAlarms]).toEqual([shortest.length, 1, 0]);
  });

  it.each(SERVICES)('is silent on the clean $name', async (service) => {
    expect((await attemptWithProduct(service, [], 1)).divergences).toEqual([]);
  });
});
