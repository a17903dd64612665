import { ExactNumber, type JsonObject } from '../../../src/json/value.js';
import { regressionsOf, type RecordedRequest, type RecordedStep } from '../service.js';

const PROJECTS = '/v1/projects';
const PROJECT = `${PROJECTS}/a`;
const ISSUES = `${PROJECT}/issues`;
const ISSUE = `${ISSUES}/1`;

const get = (path: string): RecordedRequest => ({ method: 'GET', path });
const remove = (path: string): RecordedRequest => ({ method: 'DELETE', path });
const post = (path: string, body?: JsonObject): RecordedRequest => ({ method: 'POST', path, body });
const put = (path: string, body: JsonObject): RecordedRequest => ({ method: 'PUT', path, body });
const patch = (path: string, body: JsonObject): RecordedRequest => ({ method: 'PATCH', path, body });

/** A step that needs the id which an earlier one, counted from 1, returned. */
function withId(step: number, request: (id: string) => RecordedRequest): RecordedStep {
  return (earlier) => request(String((earlier[step - 1]!.data as JsonObject).id));
}

/** A step that asks for the page after the one which an earlier step returned. */
function pageAfter(step: number, path: string): RecordedStep {
  return (earlier) => get(`${path}&cursor=${String((earlier[step - 1]!.meta as JsonObject).next_cursor)}`);
}

const user = post('/v1/users', { email: 'a@example.com' });
const project = (fields?: JsonObject) => post(PROJECTS, { slug: 'a', name: 'a', ...fields });
const label = (name = 'a') => put(`${PROJECT}/labels/${name}`, {});
const milestone = (fields?: JsonObject) => post(`${PROJECT}/milestones`, { title: 'a', ...fields });
const issue = (fields?: JsonObject) => post(ISSUES, { title: 'a', ...fields });
const time = (fields?: JsonObject) => post(`${ISSUE}/time_entries`, { minutes: 1, ...fields });
const move = (state: string, number = 1) => patch(`${ISSUES}/${number}`, { state });

const inMilestone = [project(), milestone(), withId(2, (milestone_id) => issue({ milestone_id }))];
const inReview = (settings?: JsonObject) => [project(settings), issue(), move('in_progress'), move('in_review')];
const approved = (settings?: JsonObject) => [
  user,
  ...inReview(settings),
  withId(1, (user_id) => post(`${ISSUE}/approve`, { user_id })),
];

// Every write answers with the row as stored, so what the database does to a value shows with no further read.
const MIGRATION = {
  'label-names-ignore-case': [project(), label('a'), label('A')],
  'milestone-titles-ignore-padding': [project(), milestone(), milestone({ title: 'a ' })],
  'undated-issues-sort-first': [project(), issue(), issue({ due_on: '2020-01-01' }), get(`${ISSUES}?order_by=due_on`)],
  'note-garbles-emoji': [project(), issue(), time({ note: '😀' })],
  'search-takes-wildcards': [project(), issue(), get(`${ISSUES}?search=_`)],
  'long-issue-body-fails': [project(), issue({ body: 'a'.repeat(256) })],
  'due-time-loses-fraction': [project(), milestone({ due_at: '2020-01-01T23:59:59.999Z' })],
  'large-issue-number-fails': [project(), get(`${ISSUES}/2147483648`)],
  'external-id-loses-digits': [project(), issue({ external_id: new ExactNumber('9007199254740993') })],
  'repeated-label-fails': [project(), label(), issue({ labels: ['a', 'a'] })],
  'zero-points-not-saved': [project(), issue(), patch(ISSUE, { story_points: 0 })],
  'issue-number-reused': [project(), issue(), remove(ISSUE), issue()],
  'deleting-missing-label-fails': [project(), remove(`${PROJECT}/labels/a`)],
  'label-list-is-stale': [project(), get(`${PROJECT}/labels`), label(), get(`${PROJECT}/labels`)],
} satisfies Record<string, RecordedStep[]>;

const LOGIC = {
  // Workflow
  'done-issue-takes-time': [...inReview({ required_approvals: 0 }), move('done'), time()],
  'approvals-survive-rework': [...approved(), move('in_progress')],
  'approvals-survive-reopening': [...approved(), move('done'), post(`${ISSUE}/reopen`)],
  // Thresholds
  'one-approval-is-enough': [...approved({ required_approvals: 2 }), move('done')],
  'wip-limit-admits-one-more': [
    project({ wip_limit: 1 }),
    issue(),
    issue(),
    move('in_progress', 1),
    move('in_progress', 2),
  ],
  'last-budget-minute-refused': [project({ budget_minutes: 1 }), issue(), time()],
  // Effects on another resource
  'deactivated-user-stays-assigned': [
    user,
    project(),
    withId(1, (assignee_id) => issue({ assignee_id })),
    withId(1, (id) => patch(`/v1/users/${id}`, { active: false })),
    get(ISSUE),
  ],
  'deleted-label-stays-on-issues': [
    project(),
    label(),
    issue({ labels: ['a'] }),
    remove(`${PROJECT}/labels/a`),
    get(ISSUE),
  ],
  'deleted-time-still-counts': [
    project(),
    issue(),
    time(),
    withId(3, (id) => remove(`${ISSUE}/time_entries/${id}`)),
    get(ISSUE),
  ],
  'wont-fix-counts-as-open': [...inMilestone, move('wont_fix'), withId(2, (id) => get(`${PROJECT}/milestones/${id}`))],
  'transfer-keeps-milestone': [
    ...inMilestone,
    project({ slug: 'b' }),
    post(`${ISSUE}/transfer`, { target_project: 'b' }),
  ],
  'new-project-inherits-labels': [project(), label(), remove(PROJECT), project(), get(`${PROJECT}/labels`)],
  // What a write leaves behind
  'refused-issue-takes-a-number': [project(), issue({ labels: ['a'] }), issue()],
  'refused-move-saves-fields': [project(), issue(), patch(ISSUE, { title: 'b', state: 'done' }), get(ISSUE)],
  'put-keeps-omitted-settings': [project({ wip_limit: 1 }), put(PROJECT, { name: 'a' })],
  // Paging
  'filter-runs-after-paging': [project(), issue(), issue(), get(`${ISSUES}?state=done&page_size=1`)],
  'cursor-skips-ties': [
    project(),
    issue(),
    issue(),
    get(`${ISSUES}?order_by=priority&page_size=1`),
    pageAfter(4, `${ISSUES}?order_by=priority`),
  ],
  'cursor-is-an-offset': [
    project(),
    project({ slug: 'b' }),
    get(`${PROJECTS}?page_size=1`),
    remove(PROJECT),
    pageAfter(3, `${PROJECTS}?page_size=1`),
  ],
} satisfies Record<string, RecordedStep[]>;

export type Fault = keyof typeof MIGRATION | keyof typeof LOGIC;
export type Faults = ReadonlySet<Fault>;

export const REGRESSIONS = regressionsOf({ migration: MIGRATION, logic: LOGIC });

export const MANY: Fault[] = [
  'label-names-ignore-case',
  'undated-issues-sort-first',
  'note-garbles-emoji',
  'long-issue-body-fails',
  'issue-number-reused',
  'approvals-survive-rework',
  'last-budget-minute-refused',
  'deactivated-user-stays-assigned',
  'refused-move-saves-fields',
  'cursor-skips-ties',
];
