import type { Report } from '../report.js';
import { describeLatency, describeStatuses, endpointsToShow, standingOf, type Standing } from '../words/summary.js';
import { clip, counted, formatCount } from '../words/text.js';
import type { Colors } from './divergence.js';

/** About a screenful. The report files list every endpoint. */
const MAX_ROWS = 40;
const HEADINGS = ['endpoint', 'calls', 'linked', 'model ms', 'tested ms', 'statuses'];

function markOf(standing: Standing, c: Colors): string {
  if (standing === 'same' || standing === 'accepted') return c.green('✓');
  return standing === 'diverged' || standing === 'slower' ? c.red('✗') : c.yellow('?');
}

export function endpointTable(report: Report, c: Colors): string[] {
  const shown = endpointsToShow(report, MAX_ROWS);
  if (shown.length === 0) return [];
  const rows = shown.flatMap((endpoint) => {
    const [model, tested] = [describeStatuses(endpoint, 'model'), describeStatuses(endpoint, 'tested')];
    const linked = Object.values(endpoint.links).reduce((total, count) => total + count, 0);
    const cells = [
      clip(endpoint.name, 40),
      formatCount(endpoint.calls),
      linked ? formatCount(linked) : '–',
      describeLatency(endpoint, 'model'),
      describeLatency(endpoint, 'tested'),
    ];
    const mark = markOf(standingOf(endpoint, report), c);
    if (model === tested) return [{ mark, cells: [...cells, model] }];
    return [
      { mark, cells: [...cells, `model  ${model}`] },
      { mark: ' ', cells: [...cells.map(() => ''), `tested ${tested}`] },
    ];
  });
  const widths = HEADINGS.map((heading, at) =>
    Math.max(heading.length, ...rows.map(({ cells }) => cells[at]?.length ?? 0)),
  );
  const align = (cells: string[]): string =>
    cells
      .map((cell, at) =>
        at === 0 || at === cells.length - 1 ? cell.padEnd(widths[at] ?? 0) : cell.padStart(widths[at] ?? 0),
      )
      .join('  ')
      .trimEnd();
  const more = report.endpoints.length - shown.length;
  return [
    c.dim(`  ${align(HEADINGS)}`),
    ...rows.map(({ mark, cells }) => `${mark} ${align(cells)}`),
    ...(more > 0 ? [c.dim(`  … and ${counted(more, 'more endpoint')}`)] : []),
    c.dim('  linked: uses of a value that an earlier step captured; ms: median / p95'),
  ];
}
