import { PropDiffError } from '../errors.js';
import type { Divergence, ReplayResult } from '../report/report.js';
import { Ledger } from './findings/ledger.js';
import { Lab } from './investigation/lab.js';
import { NO_LOG } from './logger.js';
import type { ReplayOptions } from './options.js';
import { readDivergences } from './output/saved.js';
import { Replayer, withSavedRoutes } from './replay-one.js';
import type { Rig } from './rig/rig.js';
import { SpecSource } from './spec-source.js';
import { Stage } from './stage.js';
import { targetOf } from './target.js';

/** Runs saved divergences again, and says of each whether it is still there. */
export async function replay(options: ReplayOptions): Promise<ReplayResult[]> {
  const target = targetOf(options);
  if (options.divergences.length === 0)
    throw new PropDiffError('usage', {
      title: 'There is nothing to replay',
      next: 'Name a divergence file or a report folder.',
    });
  const saved: Divergence[] = [];
  for (const source of options.divergences) saved.push(...(await readDivergences(source)));
  const source = await SpecSource.open(options);
  if (saved.length === 0) return [];
  const stage = new Stage(target, source, options, options.log ?? NO_LOG);
  try {
    const spec = withSavedRoutes((await stage.start(1)) ?? source.early, saved);
    const request = stage.secrets.restoreDeep(saved.find((one) => one.replay.reset)?.replay.reset);
    const reset = spec.reset ?? (request && [{ kind: 'http' as const, request }]);
    const known = saved.flatMap((one) => one.replay.noise);
    const context = await stage.equip({ ...spec, reset }, known);
    const replayer = new Replayer(new Lab(stage.rigs[0] as Rig, context, 0), new Ledger(context), context);
    const results: ReplayResult[] = [];
    for (const divergence of saved) results.push(await replayer.replay(divergence));
    return results;
  } catch (error) {
    throw stage.redacted(error);
  } finally {
    await stage.stop();
  }
}
