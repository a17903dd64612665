import { projectOf, projectUrl, type Call, type Handlers } from './call.js';
import { found, Problem } from './problem.js';
import { isFinished, type Issue, type Milestone } from './records.js';

export const milestoneHandlers: Handlers = {
  create_milestone(call) {
    const { milestones } = projectOf(call);
    const { title, due_at = null } = call.body as { title: string; due_at?: string | null };
    const collated = (text: string) =>
      call.faults.has('milestone-titles-ignore-padding') ? text.replace(/ +$/, '') : text;
    if (milestones.some((other) => collated(other.title) === collated(title))) {
      throw new Problem('already-exists', 'The project has a milestone with that title.');
    }
    const milestone: Milestone = { due_at: storedTime(due_at, call), id: call.newToken('mls'), title, state: 'open' };
    milestones.push(milestone);
    const data = view(milestone, call);
    return { created: true, location: data.url, data };
  },

  get_milestone: (call) => ({ data: view(milestoneOf(call), call) }),

  update_milestone(call) {
    const milestone = milestoneOf(call);
    const { state, due_at } = call.body as Partial<Milestone>;
    if (state === 'closed' && view(milestone, call).open_issues > 0) {
      throw new Problem('wrong-state', `Milestone ${milestone.id} has unfinished issues.`);
    }
    if (due_at !== undefined) milestone.due_at = storedTime(due_at, call);
    milestone.state = state ?? milestone.state;
    return { data: view(milestone, call) };
  },
};

function milestoneOf(call: Call): Milestone {
  const wanted = call.params.milestone_id;
  const milestone = projectOf(call).milestones.find(({ id }) => id === wanted);
  return found(milestone, `Milestone ${wanted}`);
}

function storedTime(text: string | null, { faults }: Call): string | null {
  if (text === null) return null;
  const time = Date.parse(text);
  if (Number.isNaN(time)) throw new Problem('validation-failed', 'body/due_at must be a time that exists');
  return new Date(faults.has('due-time-loses-fraction') ? Math.floor(time / 1000) * 1000 : time).toISOString();
}

function view(milestone: Milestone, call: Call) {
  const project = projectOf(call);
  const issues = project.issues.filter(({ milestone_id }) => milestone_id === milestone.id);
  const isClosed = call.faults.has('wont-fix-counts-as-open') ? ({ state }: Issue) => state === 'done' : isFinished;
  const closed_issues = issues.filter(isClosed).length;
  const url = `${projectUrl(project, call)}/milestones/${milestone.id}`;
  return { ...milestone, open_issues: issues.length - closed_issues, closed_issues, url };
}
