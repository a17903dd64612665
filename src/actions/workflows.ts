import { isRead } from '../http/route.js';
import type { Endpoint } from '../spec/spec.js';
import type { Dice } from './dice.js';
import { stateOf, type Entity } from './entity.js';
import { withChanges } from './slice.js';
import type { Step } from './step.js';
import type { Done } from './world.js';

/** A write to try, on the record itself or on a neighbour from another pool. */
export interface Move {
  endpoint: Endpoint;
  pool: string;
  /** With the plainest values, which a service is likeliest to accept. */
  modest: boolean;
}

/** A point in the life of a record. */
export interface Situation {
  pool: string;
  state: string;
  /** The shortest known way there. Its last step is about the record. */
  steps: Step[];
  /** Undefined until it is first visited. */
  untried?: Move[];
  visits: number;
}

const LONGEST_WAY = 16;
const MOST_SITUATIONS = 400;
/** A way that leads elsewhere this often depends on more than its steps. */
const MOST_VISITS = 12;

/** What the record shows, and what was done to it: a service need not show its state. Twice stands for more. */
function keyOf(entity: Entity): string {
  const writes = entity.alive ? entity.writes.toSorted().filter((name, index, all) => all[index - 2] !== name) : [];
  return `${entity.pool} ${stateOf(entity)} ${writes.join(' ')}`;
}

/** The situations that records have been in, so that every write can be tried in each. */
export class Workflows {
  private readonly situations = new Map<string, Situation>();
  private readonly visitsByState = new Map<string, number>();

  get all(): Situation[] {
    return [...this.situations.values()];
  }

  situationOf(entity: Entity): Situation | undefined {
    return this.situations.get(keyOf(entity));
  }

  /** Keeps the way to a situation that is new, or shorter than the known one. */
  note(done: Done, history: Done[]): void {
    if (!done.ok || !done.outcome.agreed || isRead(done.endpoint.method)) return;
    for (const entity of [done.target, done.made[0]]) {
      const known = entity && this.situationOf(entity);
      // A way that has had its visits is rarely used again, and finding one takes a pass over the history.
      if (!entity || (known ? known.visits > 0 : this.situations.size >= MOST_SITUATIONS)) continue;
      const steps = wayTo(done, history);
      if (steps.length > Math.min(LONGEST_WAY, (known?.steps.length ?? Infinity) - 1)) continue;
      if (known) known.steps = steps;
      else this.situations.set(keyOf(entity), { pool: entity.pool, state: stateOf(entity), steps, visits: 0 });
    }
  }

  /** One with moves left. States that have had few visits go first, and so do short ways. */
  toSurvey(dice: Dice): Situation | undefined {
    const chosen = dice.weighted(this.all, ({ pool, state, steps, untried, visits }) => {
      if (untried?.length === 0 || visits >= MOST_VISITS) return 0;
      const ownMoves = untried?.some((move) => move.pool === pool) ?? true;
      return (
        (ownMoves ? 3 : 1) / (1 + (this.visitsByState.get(`${pool} ${state}`) ?? 0)) ** 2 / Math.sqrt(steps.length)
      );
    });
    if (!chosen) return undefined;
    const key = `${chosen.pool} ${chosen.state}`;
    this.visitsByState.set(key, (this.visitsByState.get(key) ?? 0) + 1);
    chosen.visits++;
    return chosen;
  }

  /** The shortest way that ends in a success of the endpoint. */
  wayThrough({ name }: Endpoint): Step[] | undefined {
    const ways = this.all.map(({ steps }) => steps).filter((steps) => steps.at(-1)?.endpoint === name);
    return ways.reduce<Step[] | undefined>((best, way) => (best && best.length <= way.length ? best : way), undefined);
  }
}

function wayTo({ step }: Done, history: Done[]): Step[] {
  const afterSetup = history.filter((earlier) => earlier.step.id > 0);
  const writes = afterSetup.filter(({ ok, endpoint }) => ok && !isRead(endpoint.method));
  return withChanges(
    afterSetup.map((earlier) => earlier.step),
    [step],
    writes.map((write) => write.step),
  );
}
