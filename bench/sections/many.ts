import type { Service } from '../services/service.js';
import { describe } from '../support/describe.js';
import { figure, table } from '../support/markdown.js';
import type { Settings } from '../support/settings.js';
import { withTrial } from '../support/trial.js';

const MAX_CALLS = 20_000;

export async function measure({ services, seeds, verbose }: Settings): Promise<string> {
  const rows = [];
  const notes = [];
  for (const service of services) {
    for (const seed of seeds) {
      const { missed, divergences, unexplained } = await attempt(service, seed);
      const reported = `${service.many.length - missed.length} of ${service.many.length}`;
      rows.push([service.name, seed, reported, divergences.length, unexplained, missed.join(', ') || '–']);
      if (verbose) notes.push(`- ${service.name}, seed ${seed}`, ...divergences.map(describe));
    }
  }
  return [
    `Ten regressions at once, ${figure(MAX_CALLS)} calls. One counts as reported when a saved divergence still ` +
      'diverges on a pair that has that regression alone.',
    table(['service', 'seed', 'regressions reported', 'divergences', 'due to no single one', 'missed'], rows),
    ...(verbose ? [notes.join('\n')] : []),
  ].join('\n\n');
}

function attempt(service: Service, seed: number) {
  const search = { seed, maxCalls: MAX_CALLS, failFast: false };
  return withTrial(service, service.many, search, async ({ report: { divergences }, replayOn }) => {
    const showingWith = async (faults: string[]) =>
      (await replayOn(faults)).filter(({ outcome }) => outcome === 'still-diverges').map(({ id }) => id);
    // A false alarm shows on every pair, and must not earn the credit for all ten.
    const falseAlarms = await showingWith([]);
    const explained = new Set<string>();
    const missed: string[] = [];
    for (const name of service.many) {
      const ids = (await showingWith([name])).filter((id) => !falseAlarms.includes(id));
      if (ids.length === 0) missed.push(name);
      for (const id of ids) explained.add(id);
    }
    return { missed, divergences, unexplained: divergences.length - explained.size };
  });
}
