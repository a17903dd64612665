import type { Divergence } from '../../src/report/report.js';

const MAX_LINE = 200;

/** A divergence as nested list items. */
export function describe({ title, steps }: Divergence): string {
  const lines = steps.map(({ request, model, tested }, index) => {
    const sent = [request.method, request.path, request.body ?? ''].join(' ').trim();
    const shown = sent.length > MAX_LINE ? `${sent.slice(0, MAX_LINE)}… (${sent.length} characters)` : sent;
    return `    ${index + 1}. ${shown} → ${model.status}, ${tested.status}`;
  });
  return [`  - ${title}`, ...lines].join('\n');
}
