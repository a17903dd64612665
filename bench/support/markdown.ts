import { availableParallelism, cpus, totalmem } from 'node:os';

export function table(head: string[], rows: (string | number)[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function hardware(): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${memory} GB`;
  return `${machine}, ${process.platform} ${process.arch}, Node ${process.versions.node}`;
}

export function figure(value: number | undefined, digits = 0): string {
  return value?.toLocaleString('en-US', { maximumFractionDigits: digits }) ?? '–';
}

export function share(part: number, whole: number): string {
  return whole === 0 ? '–' : `${part} of ${whole} (${figure((100 * part) / whole, 1)}%)`;
}
