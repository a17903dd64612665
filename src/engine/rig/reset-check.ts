import { referencesOf } from '../../actions/step.js';
import { dataOf, succeeded, type Observation } from '../../http/message.js';
import { isRead } from '../../http/route.js';
import { itemsIn } from '../../json/value.js';
import { SIDES, type Side } from '../../sides.js';
import type { Played } from './played.js';
import type { Wire } from './wire.js';

const MOST_READS = 4;

const lengthOf = (answer: Observation): number => itemsIn(dataOf(answer));

/** A read that must answer otherwise after a reset. */
interface Sentinel {
  read: Played;
  survives(answer: Observation, side: Side): boolean;
}

/** Finds out whether a reset really resets, by asking again for what the steps before it created. */
export class ResetCheck {
  /** Lists as they were before any write. */
  private baseline: Played[] | undefined;

  sentinelsIn(history: Played[]): Sentinel[] {
    const firstWrite = history.findIndex(({ endpoint }) => !isRead(endpoint.method));
    const good = history.filter(({ call }) => succeeded(call.model) && succeeded(call.tested));
    this.baseline ??= history.slice(0, firstWrite < 0 ? undefined : firstWrite).filter((read) => good.includes(read));
    const creates = good.filter(({ endpoint }) => endpoint.method === 'POST');
    const readsCreated = ({ endpoint, step }: Played): boolean =>
      endpoint.method === 'GET' &&
      creates.some(
        (create) =>
          /^\/?\{[^/]*\}\/?$/.test(endpoint.path.replace(create.endpoint.path, '')) &&
          referencesOf(step).some(({ reference }) => reference.step === create.step.id),
      );
    const records = good.filter(readsCreated).slice(-MOST_READS);
    const lists = this.baseline.filter((list) => creates.some(({ endpoint }) => endpoint.path === list.endpoint.path));
    return [
      ...records.map((read): Sentinel => ({ read, survives: succeeded })),
      ...lists
        .slice(0, MOST_READS)
        .map((read): Sentinel => ({ read, survives: (answer, side) => lengthOf(answer) > lengthOf(read.call[side]) })),
    ];
  }

  /** What outlived the reset, in words. */
  async survivor(sentinels: Sentinel[], wire: Wire): Promise<string | undefined> {
    for (const { read, survives } of sentinels) {
      for (const side of SIDES) {
        const request = read.requests[side];
        const answer = await wire.send(side, request, read.step.user ?? wire.defaultUser);
        if (survives(answer, side)) return `GET ${request.path} still shows earlier data on the ${side} side`;
      }
    }
    return undefined;
  }
}
