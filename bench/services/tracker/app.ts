import { isObject, type Json } from '../../../src/json/value.js';
import type { Side } from '../../../src/sides.js';
import { createDice } from '../dice.js';
import type { App, Reply, Request } from '../service.js';
import type { Handlers, Outcome } from './call.js';
import { issueHandlers } from './issues.js';
import { labelHandlers } from './labels.js';
import { milestoneHandlers } from './milestones.js';
import { Problem } from './problem.js';
import { projectHandlers } from './projects.js';
import { emptyRecords } from './records.js';
import type { Faults } from './regressions.js';
import type { RequestReader } from './requests.js';
import { timeEntryHandlers } from './time-entries.js';
import { userHandlers } from './users.js';
import { workflowHandlers } from './workflow.js';

const HANDLERS: Handlers = {
  ...userHandlers,
  ...projectHandlers,
  ...labelHandlers,
  ...milestoneHandlers,
  ...issueHandlers,
  ...workflowHandlers,
  ...timeEntryHandlers,
};

const TOKEN_CHARACTERS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const TOKEN_LENGTH = 14;
const CLOCK_SKEW_MS = { model: 0, tested: 1700 };

export function createApp(read: RequestReader, side: Side, faults: Faults): App {
  const roll = createDice(side);
  const character = () => TOKEN_CHARACTERS[roll(TOKEN_CHARACTERS.length)];
  const newToken = (prefix: string) => `${prefix}_${Array.from({ length: TOKEN_LENGTH }, character).join('')}`;
  let records = emptyRecords();

  function answer(request: Request, requestId: string): Reply {
    const origin = `http://${request.headers.host}`;
    const now = new Date(Date.now() + CLOCK_SKEW_MS[side]).toISOString();
    try {
      const { operation, params, body } = read(request);
      return enveloped(HANDLERS[operation]!({ params, body, records, faults, origin, now, newToken }), requestId);
    } catch (error) {
      // Anything else is a bug in the benchmark, and must not pass for a 500 of the service.
      if (!(error instanceof Problem)) throw error;
      return refusal(error, origin, requestId);
    }
  }

  return {
    handle(request) {
      const requestId = newToken('req');
      const { status, headers, body } = answer(request, requestId);
      const ordered = side === 'tested' && body !== undefined ? withSortedKeys(body) : body;
      return { status, headers: { ...headers, 'request-id': requestId }, body: ordered };
    },
    reset() {
      records = emptyRecords();
    },
  };
}

function enveloped({ data, meta, created, location }: Outcome, request_id: string): Reply {
  if (data === undefined) return { status: 204 };
  const body = { data, meta: { request_id, ...meta } };
  return { status: created ? 201 : 200, headers: location ? { location } : {}, body };
}

function refusal({ type, status, message }: Problem, origin: string, requestId: string): Reply {
  const title = type.replaceAll('-', ' ');
  return {
    status,
    headers: { 'content-type': 'application/problem+json' },
    body: { type: `${origin}/problems/${type}`, title, status, detail: message, instance: `/requests/${requestId}` },
  };
}

function withSortedKeys(value: Json): Json {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isObject(value)) return value;
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, withSortedKeys(value[key]!)]));
}
