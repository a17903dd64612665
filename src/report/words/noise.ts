import type { LearnedNoise } from '../../compare/call.js';
import { visible } from '../visible.js';
import { listSome } from './text.js';

const NAMES: Record<LearnedNoise['kind'], string> = {
  id: 'paired ids',
  time: 'server times',
  value: 'values that vary',
  order: 'lists in no fixed order',
};

/** Numbering within a parent is learned too, but it makes the comparison stricter. */
const isNoise = ({ detail }: LearnedNoise): boolean => detail?.numbered === undefined;

/** One phrase for each kind, as `paired ids: $.id, $[*].id`. */
export function summarizeNoise(noise: LearnedNoise[]): string[] {
  return Object.entries(NAMES).flatMap(([kind, name]) => {
    const paths = new Set(noise.filter((entry) => entry.kind === kind && isNoise(entry)).map((entry) => entry.path));
    return paths.size > 0 ? [`${name}: ${listSome([...paths], 5)}`] : [];
  });
}

/** The rules of each endpoint, joined so that no key repeats, under a YAML comment that says where they belong. */
export function noiseRules(all: LearnedNoise[]): string[] {
  // A setup step has no `compare:`, and its responses are not compared.
  const noise = all.filter((entry) => isNoise(entry) && !/^setup \d+$/.test(entry.endpoint));
  return [...new Set(noise.map(({ endpoint }) => endpoint))].flatMap((endpoint) => {
    const targets = new Map<string, Set<string>>();
    for (const { rule } of noise.filter((entry) => entry.endpoint === endpoint)) {
      const [, key = '', target = ''] = /^(\w+): \[(.*)\]$/s.exec(rule) ?? [];
      targets.set(key, (targets.get(key) ?? new Set<string>()).add(target));
    }
    const rules = [...targets].map(([key, paths]) => visible(`${key}: [${[...paths].join(', ')}]`));
    return [`# under endpoints.${visible(endpoint)}.compare`, ...rules];
  });
}
