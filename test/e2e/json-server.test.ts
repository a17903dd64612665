import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Divergence } from '../../src/report/report.js';
import { ROOT, scratchFolder } from '../support/cli.js';
import { expectExit, lastStep, readReport } from './outputs.js';

const SPEC = join(ROOT, 'fixtures/json-server/prop-diff.yml');

async function compareWithVersion1(model: 0 | 1, spec: string, code: number) {
  const out = scratchFolder();
  await expectExit(code, [
    'run',
    ...['--model-cmd', `node fixtures/json-server/start.js ${model}`],
    ...['--tested-cmd', 'node fixtures/json-server/start.js 1'],
    ...['--spec', spec, '--seed', '1', '--max-calls', '500', '--out', out],
  ]);
  return readReport(out);
}

const isIdType = ({ differences }: Divergence) =>
  differences.some(({ kind, path }) => kind === 'type' && path.endsWith('.id'));
const isNotFoundBody = (divergence: Divergence) =>
  lastStep(divergence).tested.body === 'Not Found' && divergence.differences.some(({ kind }) => kind === 'body');

describe('json-server', () => {
  it('1.0.0-beta.3 equals itself, for all its random ids', async () => {
    const { verdict, endpoints } = await compareWithVersion1(1, SPEC, 0);
    expect(verdict).toBe('same');
    expect(endpoints.find(({ name }) => name === 'getPost')!.links.post).toBeGreaterThan(0);
  });

  it("0.17.4 differs from it in the id's type and the 404 body, and in more once those are accepted", async () => {
    const { divergences } = await compareWithVersion1(0, SPEC, 1);
    expect(divergences.filter(isIdType)).not.toEqual([]);
    expect(divergences.filter(isNotFoundBody)).not.toEqual([]);

    const known = divergences.filter((divergence) => isIdType(divergence) || isNotFoundBody(divergence));
    const spec = join(scratchFolder(), 'prop-diff.yml');
    const entries = known.map(({ acceptEntry }) => `  ${acceptEntry}\n`);
    writeFileSync(spec, `${readFileSync(SPEC, 'utf8')}accept:\n${entries.join('')}`);

    const further = await compareWithVersion1(0, spec, 1);
    expect(further.accepted).not.toEqual([]);
    expect(further.divergences.filter((divergence) => isIdType(divergence) || isNotFoundBody(divergence))).toEqual([]);
    expect(further.divergences.map(({ endpoint }) => endpoint)).toContain('listPosts');
  });
});
