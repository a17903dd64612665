import { projectOf, projectUrl, type Call, type Handlers } from './call.js';
import { pageOf, type Listing } from './paging.js';
import { Problem } from './problem.js';
import { isFinished, type Project, type Settings } from './records.js';

const NO_LIMITS = { wip_limit: null, budget_minutes: null };

export const projectHandlers: Handlers = {
  list_projects(call) {
    const rows = [...call.records.projects.values()];
    const listing: Listing<Project> = { list: 'projects', rows, keyOf: ({ slug }) => [slug] };
    if (call.faults.has('cursor-is-an-offset')) listing.follows = (_key, { offset }, index) => index >= offset;
    const { page, meta } = pageOf(listing, call);
    return { data: page.map((project) => view(project, call)), meta };
  },

  create_project(call) {
    const { projects, orphanedLabels } = call.records;
    const { slug, ...settings } = call.body as Settings & { slug: string };
    if (projects.has(slug)) throw new Problem('already-exists', `Project ${slug} exists.`);
    const project: Project = {
      slug,
      settings: { ...NO_LIMITS, ...settings },
      created_at: call.now,
      labels: orphanedLabels.get(slug) ?? [],
      milestones: [],
      issues: [],
      lastNumber: 0,
    };
    projects.set(slug, project);
    return { created: true, location: projectUrl(project, call), data: view(project, call) };
  },

  get_project: (call) => ({ data: view(projectOf(call), call) }),

  replace_project(call) {
    const project = projectOf(call);
    const base = call.faults.has('put-keeps-omitted-settings') ? project.settings : NO_LIMITS;
    project.settings = { ...base, ...(call.body as Settings) };
    return { data: view(project, call) };
  },

  delete_project(call) {
    const { slug, labels } = projectOf(call);
    // Labels are keyed by the slug, and their foreign key has lost its cascade.
    if (call.faults.has('new-project-inherits-labels')) call.records.orphanedLabels.set(slug, labels);
    call.records.projects.delete(slug);
    return {};
  },
};

function view(project: Project, call: Call) {
  const { slug, settings, created_at, issues } = project;
  const open_issues = issues.filter((issue) => !isFinished(issue)).length;
  return { slug, ...settings, open_issues, created_at, url: projectUrl(project, call) };
}
