import type { LearnedNoise } from '../../compare/call.js';
import { visible } from '../visible.js';
import { listSome } from './text.js';

const NAMES: Record<LearnedNoise['kind'], string> = {
  id: 'paired ids',
  time: 'server times',
  value: 'values that vary',
  order: 'lists in no fixed order',
};

/** One phrase for each kind, as `paired ids: $.id, $[*].id`. */
export function summarizeNoise(noise: LearnedNoise[]): string[] {
  return Object.entries(NAMES).flatMap(([kind, name]) => {
    const paths = new Set(noise.filter((entry) => entry.kind === kind).map((entry) => entry.path));
    return paths.size > 0 ? [`${name}: ${listSome([...paths], 5)}`] : [];
  });
}

/** Each rule under a YAML comment that says where it belongs. */
export function noiseRules(noise: LearnedNoise[]): string[] {
  return [...new Set(noise.map(({ endpoint }) => endpoint))].flatMap((endpoint) => [
    `# under endpoints.${visible(endpoint)}.compare`,
    ...noise.filter((entry) => entry.endpoint === endpoint).map(({ rule }) => visible(rule)),
  ]);
}
