import { ExactNumber } from '../../../src/json/value.js';
import { projectUrl, type Call } from './call.js';
import { findLabel } from './labels.js';
import { Problem } from './problem.js';
import { liveEntries, totalMinutes, type Issue, type IssueFields, type Project } from './records.js';
import { checkActiveUser } from './users.js';

// What most ORMs give a string column when no length is named.
const VARCHAR_LENGTH = 255;

/** The fields of a create or an update as the database would hold them. Throws if it would refuse them. */
export function storable(sent: Partial<IssueFields>, project: Project, call: Call): Partial<IssueFields> {
  const { faults } = call;
  const fields = { ...sent };
  const { assignee_id, milestone_id, labels, body = '', external_id } = sent;
  if (typeof assignee_id === 'string') checkActiveUser(assignee_id, call);
  if (typeof milestone_id === 'string' && project.milestones.find(({ id }) => id === milestone_id)?.state !== 'open') {
    throw new Problem('invalid-reference', `${milestone_id} is not an open milestone of the project.`);
  }
  if (labels) {
    fields.labels = [...new Set(labels.map((name) => labelName(name, project, call)))].sort();
    if (fields.labels.length < labels.length && faults.has('repeated-label-fails')) throw new Problem('internal-error');
  }
  if ([...body].length > VARCHAR_LENGTH && faults.has('long-issue-body-fails')) throw new Problem('internal-error');
  if (external_id instanceof ExactNumber && faults.has('external-id-loses-digits')) {
    fields.external_id = Number(external_id.text);
  }
  return fields;
}

function labelName(name: string, project: Project, call: Call): string {
  const label = findLabel(project, name, call);
  if (!label) throw new Problem('invalid-reference', `The project has no label "${name}".`);
  return label.name;
}

export function takeNumber(project: Project, { faults }: Call): number {
  if (faults.has('issue-number-reused')) return (project.issues.at(-1)?.number ?? 0) + 1;
  return ++project.lastNumber;
}

export function issueView(issue: Issue, project: Project, call: Call) {
  const { entries, ...fields } = issue;
  return {
    ...fields,
    project_slug: project.slug,
    minutes_spent: totalMinutes(call.faults.has('deleted-time-still-counts') ? entries : liveEntries(issue)),
    url: `${projectUrl(project, call)}/issues/${issue.number}`,
  };
}
