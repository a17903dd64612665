import { isRead } from '../../http/route.js';
import type { Endpoint } from '../../spec/spec.js';
import type { Actor, Script } from '../actor.js';
import { around, type Entity } from '../entity.js';
import type { Move } from '../workflows.js';
import { follow, subjectOf } from './follow.js';
import { readAround, readEntity, sweep } from './read-back.js';

const MOST_MOVES = 14;
const MOST_NEIGHBOURS = 3;

function movesFor({ stage: { catalog, experience, dice } }: Actor, subject: Entity): Move[] {
  const writesOn = ({ pool }: Entity): Endpoint[] => catalog.consumers(pool).filter(({ method }) => !isRead(method));
  const own = dice.shuffled(writesOn(subject)).flatMap((endpoint): Move[] => {
    const move = { endpoint, pool: subject.pool, modest: false };
    return endpoint.method === 'POST' && endpoint.body && subject.alive ? [{ ...move, modest: true }, move] : [move];
  });
  const neighbours = subject.alive ? around([subject]).filter(({ pool }) => pool !== subject.pool) : [];
  const others = [...new Map(neighbours.map((entity) => [entity.pool, entity])).values()]
    .slice(0, MOST_NEIGHBOURS)
    .flatMap((entity) =>
      writesOn(entity)
        .filter((endpoint) => catalog.pathPools(endpoint).at(-1) === entity.pool)
        .map((endpoint) => ({ endpoint, pool: entity.pool, modest: false })),
    );
  // A refused move leaves the record as it is, so those go first: one visit then tries them all.
  const lateness = ({ endpoint, pool }: Move): number =>
    (pool === subject.pool ? 0 : 2) + (endpoint.method === 'DELETE' ? 1 : 0) + experience.acceptance(endpoint) * 0.9;
  return [...own, ...others].sort((a, b) => lateness(a) - lateness(b));
}

/** Brings a record into a known situation, and tries the writes that have not been tried in it. */
export function* survey(actor: Actor): Script {
  const { dice, experience } = actor.stage;
  const { workflows } = experience;
  const start = workflows.toSurvey(dice);
  const subject = start && subjectOf(yield* follow(actor, start.steps), start);
  if (!subject) return;
  for (let left = MOST_MOVES; left > 0; left--) {
    const situation = workflows.situationOf(subject);
    const move: Move | undefined = situation && (situation.untried ??= movesFor(actor, subject)).shift();
    if (!situation || !move) break;
    const target: Entity | undefined = around([subject]).find(({ pool }) => pool === move.pool);
    if (!target) continue;
    const focus = [target, ...target.parents.values()];
    const done = yield* actor.call(move.endpoint, { focus, modest: move.modest, optional: move.modest ? 0 : 0.9 });
    if (!done) continue;
    const news = `surveyed ${move.endpoint.name} ${done.ok} ${done.ok ? situation.state : ''}`;
    if (experience.tally(news) === 0) yield* sweep(actor, [subject, ...done.used, ...done.made], done.ok);
    else if (done.ok && target !== subject) yield* readEntity(actor, subject);
    else yield* readAround(actor, done);
  }
}
