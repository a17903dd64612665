import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Divergence } from '../report/report.js';
import type { Context } from './context.js';
import type { Ledger } from './findings/ledger.js';
import type { Lab } from './investigation/lab.js';
import { readDivergences, writeDivergence } from './output/saved.js';
import { Replayer } from './replay-one.js';

/** Past divergences, kept as files that are fit to commit. */
export class Corpus {
  private constructor(
    private readonly folder: string,
    readonly saved: Divergence[],
  ) {}

  static async open(folder: string): Promise<Corpus> {
    return new Corpus(folder, existsSync(folder) ? await readDivergences(folder) : []);
  }

  /** Enters those that still diverge, or that diverge in a new way, into the ledger. */
  async replay(lab: Lab, ledger: Ledger, context: Context): Promise<void> {
    const replayer = new Replayer(lab, ledger, context);
    for (const saved of this.saved) {
      const { outcome, steps, differences, note } = await replayer.replay(saved);
      context.emit({ type: 'notice', message: `From the corpus, ${saved.id}: ${outcome.replaceAll('-', ' ')}` });
      if (outcome === 'not-runnable')
        context.warn({ code: 'corpus', message: `${saved.id} from the corpus could not be replayed. ${note ?? ''}` });
      if (outcome !== 'still-diverges' && outcome !== 'diverges-differently') continue;
      const same = outcome === 'still-diverges';
      const divergence: Divergence = {
        ...saved,
        title: same ? saved.title : `The steps of "${saved.title}" now diverge in another way`,
        endpoint: steps.at(-1)?.endpoint ?? saved.endpoint,
        steps: steps.map((step, index) => ({ ...step, keyValues: same ? saved.steps[index]?.keyValues : undefined })),
        differences,
        verified: lab.rig.sound,
      };
      ledger.cause(saved.id).divergence = divergence;
      context.emit({ type: 'divergence', divergence });
    }
  }

  /** A file that is there stays as it is, so that a run changes nothing unless it finds something new. */
  async add(divergences: Divergence[]): Promise<void> {
    for (const { logs, ...divergence } of divergences) {
      const isKept =
        this.saved.some(({ id }) => id === divergence.id) || existsSync(join(this.folder, `${divergence.id}.json`));
      if (!isKept) await writeDivergence(this.folder, divergence);
    }
  }
}
