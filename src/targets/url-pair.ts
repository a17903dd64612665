import { PropDiffError } from '../errors.js';
import { mapSides, onBothSides, type Side } from '../sides.js';
import { checkResets } from './check-reset.js';
import { runCommandReset } from './command-reset.js';
import { isDown } from './is-down.js';
import type { Pair, StartOptions, UrlTarget } from './pair.js';
import { startTogether } from './together.js';
import { waitForHttp } from './wait-for-http.js';

/** Enough for a server that was started a moment before us; a mistyped port should not cost the whole time-out. */
const ABSENT_MS = 5000;
const SAME_URL = 'Both sides have the same URL, so one service is compared with itself and gets each write twice.';

export async function startUrlPair(target: UrlTarget, options: StartOptions): Promise<Pair> {
  const urls = mapSides((side) => baseUrl(side, target.urls[side]));
  const wait = (side: Side, waitOptions: StartOptions, next: string): Promise<string> =>
    waitForHttp(
      {
        side,
        candidates: () => [urls[side]],
        absentMs: waitOptions.patient ? undefined : ABSENT_MS,
        timedOut: (finding) =>
          new PropDiffError('no-verdict', { title: `The ${side} side at ${urls[side]} ${finding}`, next }),
      },
      waitOptions,
    );
  await startTogether(options, (side, startOptions) =>
    wait(side, startOptions, `Start the service, or mend --${side}-url. To wait longer, give --start-timeout.`),
  );
  return {
    urls,
    info: mapSides((side) => ({ label: urls[side] })),
    warnings: urls.model === urls.tested ? [SAME_URL] : [],
    automaticResets: [[{ kind: 'none' }]],
    async prepareReset(action) {
      checkResets(target, [action]);
      return async () => {
        if (action.kind !== 'command') return;
        await runCommandReset(action, urls, options);
        const next = 'Make the reset command leave the service running.';
        await onBothSides((side) => wait(side, { ...options, patient: true }, next));
      };
    },
    hasCrashed: (side) => isDown(side, urls[side], options),
    async revive(side) {
      await wait(side, options, `It went down during the run. With --${side}-cmd, prop-diff can start it again.`);
    },
    logs: async () => undefined,
    stop: async () => {},
  };
}

export function baseUrl(side: Side, text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const refusal = (problem: string, next: string): PropDiffError =>
    new PropDiffError('usage', { title: `--${side}-url ${problem}`, next });
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw refusal('is not an http or https URL', 'Give a whole URL, as in http://localhost:8080.');
  }
  if (url.username || url.password) {
    throw refusal('holds credentials, which would reach the reports', 'Move them to auth.basic in the spec.');
  }
  if (url.search) throw refusal('has a query', 'Give the base URL alone. An API key goes under auth: in the spec.');
  return url.origin + url.pathname.replace(/\/+$/, '');
}
