import { run, type RunOptions } from '../../src/index.js';
import { sendJson, serve } from '../support/server.js';

export interface Note {
  id: number;
  title: string;
  stars: number;
  [field: string]: unknown;
}

export interface Exchange {
  method: string;
  path: string;
  body: Record<string, unknown>;
  notes: Map<number, Note>;
}

export type Answer = [status: number, body?: unknown];
/** Changes what one side does. `usual` carries the request out. */
export type Tweak = (exchange: Exchange, usual: () => Answer) => Answer;

const fields = {
  title: { type: 'string', minLength: 1, maxLength: 300 },
  'stars?': { type: 'integer', minimum: 0, maximum: 1000 },
};
const path = { id: { from: 'note' } };

export const SPEC = {
  version: 1,
  endpoints: {
    createNote: { request: 'POST /notes', body: fields, capture: { note: '$.id' } },
    listNotes: { request: 'GET /notes' },
    getNote: { request: 'GET /notes/{id}', path },
    updateNote: { request: 'PUT /notes/{id}', path, body: fields },
    deleteNote: { request: 'DELETE /notes/{id}', path },
  },
};

function parsed(text: string) {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

function carryOut({ method, path, body: { title, stars = 0 }, notes }: Exchange, nextId: () => number): Answer {
  const [, collection, id] = path.split('/');
  const note = notes.get(Number(id));
  if (collection !== 'notes' || (id !== undefined && !note)) return [404, { error: 'not found' }];
  if (method === 'GET') return [200, note ?? [...notes.values()]];
  if (method === 'DELETE') return [notes.delete(Number(id)) ? 204 : 404];
  if (typeof title !== 'string' || title === '' || typeof stars !== 'number') return [400, { error: 'invalid' }];
  if ([...notes.values()].some((other) => other !== note && other.title === title)) return [409, { error: 'taken' }];
  const stored = { id: note?.id ?? nextId(), title, stars };
  notes.set(stored.id, stored);
  return [note ? 200 : 201, stored];
}

/** A small service with unique titles. `requests` collects all that it is sent, but for resets. */
export async function serveNotes(tweak: Tweak = (_, usual) => usual(), { resets = true } = {}) {
  const notes = new Map<number, Note>();
  const requests: string[] = [];
  let lastId = 0;
  const url = await serve(({ method = '', url: path = '' }, response, body) => {
    if (path === '/reset') {
      if (resets) notes.clear();
      return void response.writeHead(204).end();
    }
    requests.push(`${method} ${path} ${body}`);
    const exchange = { method, path, body: parsed(String(body)), notes };
    const [status, answer] = tweak(exchange, () => carryOut(exchange, () => ++lastId));
    if (answer === undefined) response.writeHead(status).end();
    else sendJson(response, status, answer);
  });
  return { url, requests };
}

export async function search(tweaks: { model?: Tweak; tested?: Tweak }, options: Partial<RunOptions> = {}) {
  const [model, tested] = [await serveNotes(tweaks.model), await serveNotes(tweaks.tested)];
  const target = { modelUrl: model.url, testedUrl: tested.url, resetHttp: 'POST /reset' };
  return run({ ...target, spec: SPEC, seed: 1, maxCalls: 500, ...options });
}

export const failsOn =
  (isHit: (exchange: Exchange) => boolean): Tweak =>
  (exchange, usual) =>
    isHit(exchange) ? [500, { error: 'broken' }] : usual();

export const titleOf = ({ body }: Exchange) => (typeof body.title === 'string' ? body.title : '');
export const failsOnEmoji = failsOn((exchange) => /\p{Extended_Pictographic}/u.test(titleOf(exchange)));

export const ignoresCase: Tweak = (exchange, usual) => {
  const lower = titleOf(exchange).toLowerCase();
  const isTaken = [...exchange.notes.values()].some(({ title }) => title.toLowerCase() === lower);
  return exchange.method === 'POST' && isTaken && typeof (exchange.body.stars ?? 0) === 'number'
    ? [409, { error: 'taken' }]
    : usual();
};

/** Changes the note that a read of one note returns. */
export const showing =
  (change: (note: Note) => unknown): Tweak =>
  ({ method, path }, usual) => {
    const [status, body] = usual();
    return method === 'GET' && path !== '/notes' && status === 200 ? [200, change(body as Note)] : [status, body];
  };

export const together =
  (...tweaks: Tweak[]): Tweak =>
  (exchange, usual) =>
    tweaks.reduce((inner, tweak) => () => tweak(exchange, inner), usual)();

export const linesOf = ({ steps }: { steps: { request: { method: string; path: string; body?: string } }[] }) =>
  steps.map(({ request: { method, path, body } }) => `${method} ${path.replace(/\d+/, 'N')} ${body ?? ''}`.trim());
