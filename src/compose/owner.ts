import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { isRunning, startTimeOf } from '../targets/process-table.js';

/** On every container, network, volume and image that we make. Its value is `ownerOf(process.pid)`. */
export const OWNER_LABEL = 'prop-diff.owner';
/** Tells apart the pairs of one process. */
export const PAIR_LABEL = 'prop-diff.pair';

/** Names a process as `place-pid-start`, where the place is the machine and its pid namespace. */
export function ownerOf(pid: number): string {
  return `${place()}-${pid}-${startTimeOf(pid) ?? 0}`;
}

/** True only when that is certain. A process in another place cannot be seen from here, and counts as alive. */
export function hasEnded(owner: string): boolean {
  const [, ownerPlace, pid, started] = /^([0-9a-f]+)-(\d+)-(\d+)$/.exec(owner) ?? [];
  if (ownerPlace !== place()) return false;
  return !isRunning(Number(pid)) || (startTimeOf(Number(pid)) ?? started) !== started;
}

function place(): string {
  const parts = [
    hostname(),
    orEmpty(() => readFileSync('/etc/machine-id', 'utf8')),
    orEmpty(() => readlinkSync('/proc/self/ns/pid')),
  ];
  return createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 12);
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}
