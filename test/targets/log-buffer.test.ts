import { expect, it } from 'vitest';
import { endOfLog, LogBuffer } from '../../src/targets/log-buffer.js';

it('keeps only the end of a long log', () => {
  const log = new LogBuffer();
  for (let line = 1; line <= 100_000; line++) log.add(`request ${line}\n`);
  expect(log.since()).toHaveLength(256 * 1024);
  expect(endOfLog(log.since()).split('\n')).toEqual(Array.from({ length: 30 }, (_, i) => `request ${99_971 + i}`));
});

it('shows a log without its escape codes, and says when there is none', () => {
  expect(endOfLog('\u001b[31mfailed\u001b[0m\r\n')).toBe('failed');
  expect(endOfLog('\n')).toBe('(no output)');
});
