import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { runCli } from '../support/built.js';
import { withFolder } from '../support/folder.js';
import { figure, table } from '../support/markdown.js';
import { median } from '../support/measure.js';
import { largeDocument } from './large-document.js';

const RUNS = 3;

export function measure(): Promise<string> {
  const { document, operationIds } = largeDocument();
  const texts = {
    yaml: stringify(document, { aliasDuplicateObjects: false }),
    json: JSON.stringify(document, null, 2),
  };
  return withFolder(async (folder) => {
    const rows = [];
    for (const [format, text] of Object.entries(texts)) {
      const file = join(folder, `openapi.${format}`);
      await writeFile(file, text);
      const runs = [];
      for (let run = 0; run < RUNS; run++) runs.push(await runCli(['check', '--spec', file]));
      const shown = new Set(runs[0]!.stdout.match(/\w+/g));
      rows.push([
        format.toUpperCase(),
        figure(text.length / 1024),
        figure(operationIds.filter((id) => shown.has(id)).length),
        figure(median(runs.map(({ seconds }) => seconds)), 2),
        figure(Math.max(...runs.map(({ peakMegabytes }) => peakMegabytes))),
      ]);
    }
    return [
      `\`prop-diff check\` on ${figure(operationIds.length)} operations with recursive schemas, from its start to ` +
        `its exit. Median time and highest memory of ${RUNS} runs.`,
      table(['format', 'kB', 'operations shown', 'seconds', 'peak MB'], rows),
    ].join('\n\n');
  });
}
