import { issueOf, type Call, type Handlers } from './call.js';
import { issueView, takeNumber } from './issue-fields.js';
import { Problem } from './problem.js';
import { isFinished, type Issue, type IssueState, type Project } from './records.js';
import { checkActiveUser } from './users.js';

const NEXT_STATES: Record<IssueState, IssueState[]> = {
  open: ['in_progress', 'wont_fix'],
  in_progress: ['in_review', 'open'],
  in_review: ['done', 'in_progress'],
  done: [],
  wont_fix: [],
};

export const workflowHandlers: Handlers = {
  approve_issue(call) {
    const { project, issue } = issueOf(call);
    const user_id = call.body.user_id as string;
    checkActiveUser(user_id, call);
    if (issue.state !== 'in_review') throw wrongState(issue, 'be approved');
    if (issue.assignee_id === user_id) throw new Problem('approval-refused', `${user_id} is the assignee.`);
    if (issue.approvals.some((approval) => approval.user_id === user_id)) {
      throw new Problem('approval-refused', `${user_id} has approved already.`);
    }
    issue.approvals.push({ user_id, approved_at: call.now });
    return { data: issueView(issue, project, call) };
  },

  reopen_issue(call) {
    const { project, issue } = issueOf(call);
    if (!isFinished(issue)) throw wrongState(issue, 'be reopened');
    issue.state = 'open';
    issue.closed_at = null;
    if (!call.faults.has('approvals-survive-reopening')) issue.approvals = [];
    return { data: issueView(issue, project, call) };
  },

  transfer_issue(call) {
    const { project, issue } = issueOf(call);
    const slug = call.body.target_project as string;
    const target = call.records.projects.get(slug);
    if (!target || target === project) throw new Problem('invalid-reference', `${slug} is not another project.`);
    if (issue.state !== 'open') throw wrongState(issue, 'be transferred');
    project.issues = project.issues.filter((other) => other !== issue);
    issue.number = takeNumber(target, call);
    issue.labels = [];
    if (!call.faults.has('transfer-keeps-milestone')) issue.milestone_id = null;
    target.issues.push(issue);
    return { data: issueView(issue, target, call) };
  },
};

export function moveTo(state: IssueState, issue: Issue, project: Project, call: Call): void {
  if (!NEXT_STATES[issue.state].includes(state)) throw wrongState(issue, `become ${state}`);
  if (state === 'in_progress') checkWipLimit(project, call);
  if (state === 'done') checkApprovals(issue, project, call);
  const isRework = issue.state === 'in_review' && state === 'in_progress';
  if (isRework && !call.faults.has('approvals-survive-rework')) issue.approvals = [];
  issue.state = state;
  if (isFinished(issue)) issue.closed_at = call.now;
}

export const wrongState = ({ state }: Issue, action: string) =>
  new Problem('wrong-state', `An issue that is ${state} cannot ${action}.`);

function checkWipLimit({ issues, settings: { wip_limit } }: Project, { faults }: Call): void {
  if (wip_limit === null) return;
  const started = issues.filter(({ state }) => state === 'in_progress').length;
  if (faults.has('wip-limit-admits-one-more') ? started > wip_limit : started >= wip_limit) {
    throw new Problem('wip-limit-reached', `At most ${wip_limit} issues may be in progress.`);
  }
}

function checkApprovals({ approvals }: Issue, { settings: { required_approvals } }: Project, { faults }: Call): void {
  const needed = faults.has('one-approval-is-enough') ? Math.min(required_approvals, 1) : required_approvals;
  if (approvals.length < needed) {
    throw new Problem('approvals-missing', `The issue has ${approvals.length} of ${required_approvals} approvals.`);
  }
}
