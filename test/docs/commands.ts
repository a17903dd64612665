import { parse } from 'yaml';
import { blocksOf, PAGES, spansOf } from './pages.js';

export interface Example {
  page: string;
  /** What follows `prop-diff`. */
  line: string;
  /** `sh` is meant to be typed as it stands, `job` is part of a CI file, and `text` may be only a part of a command. */
  form: 'sh' | 'job' | 'text';
}

const COMMAND = /^[ \t]*(?:[$-] )?(?:npx )?prop-diff (.+)$/gm;
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;

const linesIn = (text: string) => [...text.replace(/\s*\\\n\s*/g, ' ').matchAll(COMMAND)].map(([, line]) => line!);

/** The commands that a workflow gives to the GitHub Action. */
function actionLinesIn(workflow: string): string[] {
  const jobs: { steps: { with?: { command?: string; args?: string } }[] }[] = Object.values(parse(workflow).jobs);
  return jobs
    .flatMap(({ steps }) => steps)
    .flatMap((step) => (step.with?.args ? `${step.with.command ?? 'run'} ${step.with.args}` : []));
}

function examplesOf(page: string): Example[] {
  const as = (form: Example['form']) => (line: string) => ({ page, line, form });
  return [
    ...blocksOf(page).flatMap(({ language, content }) => [
      ...linesIn(content).map(as(language === 'yaml' ? 'job' : 'sh')),
      ...(/^jobs:/m.test(content) ? actionLinesIn(content).map(as('job')) : []),
    ]),
    ...spansOf(page).flatMap(linesIn).map(as('text')),
  ];
}

export const EXAMPLES = PAGES.flatMap(examplesOf);

/** The words as a shell splits them. The variables of a CI job are all counters, so each becomes 1. */
export function wordsOf(line: string) {
  const words = line.replace(/\$\{\{.*?\}\}/g, '1').match(WORD) ?? [];
  const comment = words.findIndex((word) => word.startsWith('#'));
  return words
    .slice(0, comment < 0 ? undefined : comment)
    .map((word) => (word.startsWith("'") ? word : word.replace(/\$\w+/g, '1')).replace(/(["'])(.*?)\1/g, '$2'));
}
