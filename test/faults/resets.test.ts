import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { run } from '../../src/index.js';
import { SIDES } from '../../src/sides.js';
import { scratchFolder } from '../support/cli.js';
import { sendJson, serve, type Handler } from '../support/server.js';
import { failureOf } from '../targets/support.js';
import { notesService } from './notes/service.js';
import { commandsWith, reportIn, RESET, savedIn, SEARCH, SPEC, urlsWith } from './support.js';

const refuse: Handler = (_request, response) => sendJson(response, 500, { error: 'the table is locked' });

/** A service whose reset goes to `broken` once `isBroken` holds. */
function serveWithReset(broken: Handler, isBroken: (notesRead: number) => boolean, fault?: string) {
  const service = notesService(fault);
  let notesRead = 0;
  return serve((request, response, body) => {
    (request.url === '/reset' && isBroken(notesRead) ? broken : service)(request, response, body);
    if (request.url?.startsWith('/notes/') && response.statusCode !== 404) notesRead++;
  });
}

describe.each(SIDES)('a reset that fails on the %s side', (side) => {
  it.each<[string, Handler, RegExp]>([
    ['is refused', refuse, /500/],
    ['hangs', () => undefined, /timeout|no complete response|no answer/],
  ])('and %s from the start is an error, which the report repeats', async (_how, broken, finding) => {
    const out = scratchFolder();
    const urls = { ...(await urlsWith()), [`${side}Url`]: await serveWithReset(broken, () => true) };
    const { kind, title, message } = await failureOf(run({ ...SEARCH, ...urls, ...RESET, timeout: '500ms', out }));

    expect(kind).toBe('no-verdict');
    expect(title).toMatch(new RegExp(`^The reset POST /reset .* on the ${side} side$`));
    expect(message).toMatch(finding);
    expect(reportIn(out)).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining(title) });
  });

  it('in mid-run is never a pass', async () => {
    const urls = { ...(await urlsWith()), [`${side}Url`]: await serveWithReset(refuse, (read) => read > 0) };
    const report = await run({ ...SEARCH, ...urls, ...RESET, maxCalls: 300 });

    expect(report).toMatchObject({ verdict: 'inconclusive', partial: true });
    expect(report.reason).toContain('the table is locked');
  });
});

it('a difference is kept when the reset that should confirm it fails', async () => {
  const out = scratchFolder();
  const testedUrl = await serveWithReset(refuse, (read) => read > 0, 'error');
  const report = await run({ ...SEARCH, ...(await urlsWith()), testedUrl, ...RESET, out });

  expect(report).toMatchObject({ verdict: 'diverged', partial: true, divergences: [{ endpoint: 'getNote' }] });
  expect(savedIn(out)).toHaveLength(1);
});

it('a reset command that fails shows its output, and the services are stopped', async () => {
  const { commands, running } = commandsWith();
  const spec = { ...parse(readFileSync(SPEC, 'utf8')), reset: { command: 'echo no such table; exit 4' } };
  const { title, detail } = await failureOf(run({ ...SEARCH, ...commands, spec }));

  expect(title).toBe('The command reset of the model side exited with code 4');
  expect(detail).toContain('no such table');
  expect(running()).toEqual([]);
});
