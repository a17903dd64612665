import { isRead } from '../http/route.js';
import type { Endpoint } from '../spec/spec.js';
import type { Dice } from './dice.js';
import { probesOf, type Probe, type ValueProbe } from './probes.js';

/** Probes that go into one request. */
export interface Task {
  endpoint: Endpoint;
  probes: Probe[];
  rank: number;
}

/** This search's part of the work, when several shards or workers share it. */
export interface Share {
  index: number;
  of: number;
}

// Valid edge cases share a request, which saves calls. Past this many, one refusal wastes too much.
const MOST_PACKED = 4;

function packable(probe: Probe, endpoint: Endpoint): probe is ValueProbe & Probe {
  return (
    probe.kind === 'value' &&
    probe.edge !== undefined &&
    !isRead(endpoint.method) &&
    probe.slot.path.length === 2 &&
    probe.slot.path[0] === 'body' &&
    probe.slot.value.kind !== 'from'
  );
}

function tasksFor(endpoint: Endpoint, probes: Probe[], pack: boolean): Task[] {
  const tasks: Task[] = [];
  for (const probe of probes) {
    const joins = (other: Probe): boolean =>
      packable(other, endpoint) &&
      packable(probe, endpoint) &&
      other.zero === probe.zero &&
      other.slot.path[1] !== probe.slot.path[1];
    const open = pack
      ? tasks.find((task) => task.rank === probe.rank && task.probes.length < MOST_PACKED && task.probes.every(joins))
      : undefined;
    if (open) open.probes.push(probe);
    else tasks.push({ endpoint, probes: [probe], rank: probe.rank });
  }
  return tasks;
}

/** The systematic part of the search: every probe of every endpoint, the most promising first. */
export class Agenda {
  private queue: Task[] = [];

  constructor(
    private readonly endpoints: Endpoint[],
    private readonly kind: 'valid' | 'invalid',
    private readonly share: Share,
    private readonly cost: (endpoint: Endpoint) => number,
  ) {}

  /** How often it has been worked through. */
  rounds = -1;

  next(dice: Dice): Task | undefined {
    if (this.queue.length === 0) this.refill(dice);
    return this.queue.pop();
  }

  /** Puts a task's probes first in line, one to a request. */
  split({ endpoint, probes }: Task): void {
    this.queue.push(...tasksFor(endpoint, probes, false));
  }

  private refill(dice: Dice): void {
    this.rounds++;
    const all = this.endpoints.flatMap((endpoint) =>
      tasksFor(endpoint, probesOf(endpoint)[this.kind], this.kind === 'valid'),
    );
    const mine = all.filter((_, index) => (index + this.rounds) % this.share.of === this.share.index);
    // Endpoints that need little set-up go first, as their proofs are the shortest.
    const order = ({ rank, endpoint }: Task): number => Math.floor((rank + 1) / 2) + this.cost(endpoint) / 10;
    this.queue = dice.shuffled(mine).sort((a, b) => order(b) - order(a));
  }
}
