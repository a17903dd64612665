import { expect, it } from 'vitest';
import { call, differences, iso, judge, NOW } from './support.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const at = (model, tested) => differences({ at: model }, { at: tested });
const seconds = (offset) => iso(offset).replace(/\.\d+/, '');

it.each([
  [iso(), iso(7)],
  [iso(-60_000), iso(-300_000)],
  [seconds(0), seconds(1000)],
  [NOW, NOW + 3],
  [Math.floor(NOW / 1000), Math.floor(NOW / 1000) + 1],
  [iso(30 * DAY), iso(30 * DAY + 4)],
  [iso(-30 * DAY - 5000), iso(-30 * DAY - 9000)],
  ['2026-05-17 12:30:20', '2026-05-17 12:30:21'],
  ['2026-05-17T10:30:20.12345678Z', '2026-05-17T10:30:20.123456789Z'],
  ['Sun, 17 May 2026 10:30:20 GMT', 'Sun, 17 May 2026 10:30:21 GMT'],
  ['5/17/2026, 4:00:19 PM', '5/17/2026, 4:00:20 PM'],
  [`Failed at ${iso()}.`, `Failed at ${iso(2)}.`],
])('lets the clocks read %j and %j', (model, tested) => expect(at(model, tested)).toEqual([]));

it.each([
  [iso(), iso(1).replace('Z', ''), 'format'],
  [iso(), iso(1).replace('Z', '+00:00'), 'format'],
  [iso(), iso(1).replace('T', ' '), 'format'],
  [iso(), seconds(0), 'format'],
  [iso(), iso(1).replace('Z', '456Z'), 'format'],
  [iso(), new Date(NOW).toUTCString(), 'format'],
  [NOW, Math.floor(NOW / 1000), 'format'],
  [iso(), NOW, 'type'],
  [iso(), iso(2 * HOUR), 'value'],
  [iso(HOUR), iso(HOUR / 2), 'value'],
  [iso(30 * DAY), iso(31 * DAY), 'value'],
  ['2001-02-03T04:05:06.700Z', '2001-02-03T04:05:07.000Z', 'value'],
  ['01:02:03', '01:02:04', 'value'],
])('reports %j against %j', (model, tested, kind) => expect(at(model, tested)).toEqual([`${kind} $.at`]));

it.each([0, -3 * HOUR, 400 * DAY])(
  'reports a time that the client sent and got back rounded (%i ms away)',
  (offset) => {
    const [sent, rounded] = [iso(offset), iso(offset - 123)];
    const clock = call('GET /status', { at: iso(-5000) }, { at: iso(-4000) });
    const write = call('POST /events', {}, {}, { input: { body: { at: sent } } });
    expect(judge([clock, write, call('GET /events', { at: sent }, { at: rounded })])).toEqual(['value $.at']);
  },
);

it('keeps server clocks apart from a present time that the client sent', () => {
  const event = (offset) => ({ due: iso(), createdAt: iso(offset) });
  expect(judge(call('POST /events', event(1), event(2), { input: { body: { due: iso() } } }))).toEqual([]);
});

it('lets a clock drop trailing zeros once it has shown its precision', () => {
  const reading = (model, tested) => call('GET /status', { at: model }, { at: tested });
  expect(judge([reading(iso(), iso(1)), reading(iso(2), seconds(0))])).toEqual([]);
});
