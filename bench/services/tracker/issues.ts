import { issueOf, projectOf, type Call, type Handlers } from './call.js';
import { issueView, storable, takeNumber } from './issue-fields.js';
import { compareKeys, pageOf, type Listing } from './paging.js';
import type { Issue, IssueFields, IssueState, SortKey } from './records.js';
import { moveTo } from './workflow.js';

const PRIORITIES = ['urgent', 'high', 'normal', 'low'];

const BLANK: IssueFields = {
  title: '',
  body: '',
  priority: 'normal',
  labels: [],
  assignee_id: null,
  milestone_id: null,
  due_on: null,
  story_points: null,
  external_id: null,
};

export const issueHandlers: Handlers = {
  list_issues(call) {
    const project = projectOf(call);
    const { params, faults } = call;
    const isWanted = (issue: Issue) => issue.state === (params.state ?? issue.state) && matchesSearch(issue, call);
    const listing: Listing<Issue> = {
      list: `${project.slug} by ${params.order_by}`,
      rows: faults.has('filter-runs-after-paging') ? project.issues : project.issues.filter(isWanted),
      keyOf: (issue) => [sortValue(issue, call), issue.number],
    };
    if (faults.has('cursor-skips-ties')) listing.follows = (key, { after }) => compareKeys(key.slice(0, 1), after) > 0;
    const { page, meta } = pageOf(listing, call);
    return { data: page.filter(isWanted).map((issue) => issueView(issue, project, call)), meta };
  },

  create_issue(call) {
    const project = projectOf(call);
    const early = call.faults.has('refused-issue-takes-a-number') ? takeNumber(project, call) : undefined;
    const fields = storable(call.body, project, call);
    const issue: Issue = {
      number: early ?? takeNumber(project, call),
      state: 'open',
      ...BLANK,
      ...fields,
      approvals: [],
      entries: [],
      created_at: call.now,
      closed_at: null,
    };
    project.issues.push(issue);
    const data = issueView(issue, project, call);
    return { created: true, location: data.url, data };
  },

  get_issue(call) {
    const { project, issue } = issueOf(call);
    return { data: issueView(issue, project, call) };
  },

  update_issue(call) {
    const { project, issue } = issueOf(call);
    const { state = issue.state, ...sent } = call.body as Partial<IssueFields> & { state?: IssueState };
    const fields = storable(sent, project, call);
    if (fields.story_points === 0 && call.faults.has('zero-points-not-saved')) delete fields.story_points;
    if (call.faults.has('refused-move-saves-fields')) Object.assign(issue, fields);
    if (state !== issue.state) moveTo(state, issue, project, call);
    return { data: issueView(Object.assign(issue, fields), project, call) };
  },

  delete_issue(call) {
    const { project, issue } = issueOf(call);
    project.issues = project.issues.filter((other) => other !== issue);
    return {};
  },
};

function sortValue({ number, priority, due_on }: Issue, { params, faults }: Call): SortKey[number] {
  if (params.order_by === 'number') return number;
  if (params.order_by === 'priority') return PRIORITIES.indexOf(priority);
  return due_on ?? (faults.has('undated-issues-sort-first') ? '' : 'never');
}

function matchesSearch({ title }: Issue, { params: { search = '' }, faults }: Call): boolean {
  if (!faults.has('search-takes-wildcards')) return title.includes(search);
  // Each part between two `%` is sought in turn, since one pattern with many `.*` could backtrack for minutes.
  let rest = title;
  return search.split('%').every((part) => {
    const match = new RegExp(part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('_', '.'), 'su').exec(rest);
    if (match) rest = rest.slice(match.index + match[0].length);
    return match !== null;
  });
}
