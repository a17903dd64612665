import type { Json, JsonObject } from '../../../src/json/value.js';
import { found, Problem } from './problem.js';
import type { Issue, Project, Records } from './records.js';
import type { Faults } from './regressions.js';

/** The path and query parameters of all operations; each has those that the document gives it. */
export interface Params {
  user_id: string;
  project_slug: string;
  label_name: string;
  milestone_id: string;
  issue_number: number;
  entry_id: string;
  state?: string;
  search?: string;
  order_by: 'number' | 'priority' | 'due_on';
  page_size: number;
  cursor?: string;
}

/** A request that has passed validation, with all that its handler needs. */
export interface Call {
  params: Params;
  body: JsonObject;
  records: Records;
  faults: Faults;
  /** This side's own scheme, host and port. */
  origin: string;
  now: string;
  newToken(prefix: string): string;
}

/** With no `data`, the answer is a 204. */
export interface Outcome {
  data?: Json;
  meta?: JsonObject;
  created?: boolean;
  location?: string;
}

/** By operation id. */
export type Handlers = Record<string, (call: Call) => Outcome>;

export function projectOf({ params, records }: Call): Project {
  return found(records.projects.get(params.project_slug), `Project ${params.project_slug}`);
}

export function issueOf(call: Call): { project: Project; issue: Issue } {
  const project = projectOf(call);
  const wanted = call.params.issue_number;
  if (wanted >= 2 ** 31 && call.faults.has('large-issue-number-fails')) throw new Problem('internal-error');
  const issue = project.issues.find(({ number }) => number === wanted);
  return { project, issue: found(issue, `Issue ${project.slug}#${wanted}`) };
}

export const projectUrl = ({ slug }: Project, { origin }: Call) => `${origin}/v1/projects/${slug}`;
