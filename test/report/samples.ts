import type { Json } from '../../src/json/value.js';
import { Histogram } from '../../src/report/histogram.js';
import type {
  Divergence,
  EndpointEvidence,
  Report,
  ReportedReference,
  ReportedResponse,
  ReportedStep,
} from '../../src/report/report.js';

const JSON_TYPE = { 'content-type': 'application/json' };

export function answer(status: number, body?: Json, headers = {}): ReportedResponse {
  return { status, headers: { ...JSON_TYPE, ...headers }, body, bodyKind: 'json', ms: 2 };
}

export function request(line: string, body?: Json) {
  const [method = '', path = ''] = line.split(' ');
  return body === undefined ? { method, path } : { method, path, headers: JSON_TYPE, body: JSON.stringify(body) };
}

export function step(line: string, body: Json | undefined, model: ReportedResponse, tested = model): ReportedStep {
  return { endpoint: line, request: request(line, body), model, tested };
}

export function reference(marker: string, more: Partial<ReportedReference> = {}): ReportedReference {
  return { step: 1, in: 'body', path: ['id'], marker, values: { model: 1, tested: 71 }, ...more };
}

export function latency(...times: number[]) {
  const histogram = new Histogram();
  for (const ms of times) histogram.add(ms);
  return histogram.toLatency();
}

export function evidence(name: string, model: Record<string, number>, tested = model): EndpointEvidence {
  const calls = Object.values(model).reduce((total, count) => total + count, 0);
  const times = latency(...Array.from({ length: calls }, (_, index) => 2 + (index % 3)));
  return {
    name,
    method: 'GET',
    path: `/${name}`,
    calls,
    statuses: { model, tested },
    links: {},
    latency: { model: times, tested: times },
  };
}

/** A note is made, then read back with its text cut short. */
export function divergence(more: Partial<Divergence> = {}): Divergence {
  const note = (id: number, text: string) => ({ id, text, pinned: false });
  const long = 'a'.repeat(256);
  return {
    id: 'get-note-1a2b',
    endpoint: 'getNote',
    title: 'GET /notes/{id} returns a different value as $.text, given long text',
    steps: [
      {
        ...step('POST /notes', { text: long }, answer(201, { id: 1 }), answer(201, { id: 71 })),
        keyValues: [{ path: 'body.text', value: long, note: '255 characters pass' }],
      },
      {
        ...step('GET /notes/1', undefined, answer(200, note(1, long)), answer(200, note(71, long.slice(1)))),
        endpoint: 'getNote',
        testedRequest: request('GET /notes/71'),
        template: request('GET /notes/REF1'),
        references: [reference('REF1')],
      },
    ],
    differences: [{ kind: 'value', path: '$.text', model: long, tested: long.slice(1) }],
    alsoOn: [],
    reproduced: { times: 3, of: 3 },
    verified: true,
    shrinking: { fromSteps: 14, attempts: 9, resets: 5, complete: true },
    acceptEntry: '- { id: get-note-1a2b, reason: "why" }',
    replay: {
      steps: [{ id: 1, endpoint: 'getNote', input: {} }],
      routes: [{ name: 'getNote', method: 'GET', path: '/notes/{id}', parameters: [], captures: [] }],
      noise: [],
      signature: 'value $.text',
    },
    ...more,
  };
}

export function report(more: Partial<Report> = {}): Report {
  const divergences = more.divergences ?? [divergence()];
  return {
    version: 1,
    verdict: divergences.length > 0 ? 'diverged' : 'same',
    partial: false,
    seed: 42,
    toolVersion: '0.1.0',
    startedAt: '2026-01-02T03:04:05.000Z',
    durationMs: 12_300,
    sides: { model: { label: 'notes:1.4', digest: `sha256:${'1f'.repeat(32)}` }, tested: { label: 'notes:2.0' } },
    reset: 'http',
    targetArguments: ['--compose', 'my stack.yml'],
    out: 'out',
    stats: { sequences: 50, calls: 1200, resets: 9, shrinkCalls: 30 },
    divergences,
    accepted: [],
    slowdowns: [],
    endpoints: [evidence('getNote', { 200: 30, 404: 10 }), evidence('listNotes', { 200: 20 })],
    noise: [],
    warnings: [],
    ...more,
  };
}

export const HOSTILE =
  '</script></pre></details><img src=x onerror="document.title=1"> ``` ` | \\| @name #12 [a](http://x.invalid) ' +
  "www.x.invalid **b** ]]> <!-- $(touch planted) `touch planted` '; touch planted; ' " +
  '\u001b[2J\u009b\u0000\u202e\uffff\ud800\r\n# heading\nHELPER\ntouch planted\n::error::x';

/** A report with `text` in every place that a service or a spec can reach. */
export function reportSaying(text: string): Report {
  const body = { [text]: text };
  const headers = { 'content-type': text, location: text };
  const last: ReportedStep = {
    endpoint: text,
    user: text,
    request: { method: 'POST', path: '/x', headers: { 'x-said': text }, body: text },
    keyValues: [{ path: text, value: text, note: text }],
    model: answer(200, body, headers),
    tested: { status: 500, bodyKind: 'text', body: text.replaceAll('\n', ' '), ms: 1 },
  };
  const difference = { kind: 'value', path: text, model: text, tested: body, note: text } as const;
  return report({
    reason: text,
    sides: { model: { label: text, digest: text }, tested: { label: text } },
    targetArguments: [text],
    out: text,
    reset: text,
    divergences: [
      divergence({
        title: text,
        endpoint: text,
        alsoOn: [text],
        steps: [last],
        differences: [{ kind: 'status', path: 'status', model: 200, tested: 500 }, difference],
        acceptEntry: text,
        rule: text,
        logs: { tested: text },
      }),
    ],
    endpoints: [{ ...evidence('other', { 200: 1 }), name: `${text}2`, path: text, links: { [text]: 1 } }],
    accepted: [{ entry: text, reason: text, endpoints: [text], count: 1, example: difference }],
    noise: [{ endpoint: text, path: text, kind: 'value', rule: text }],
    warnings: [{ code: 'spec', message: text }],
  });
}
