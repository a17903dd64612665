import { projectOf, type Call, type Handlers } from './call.js';
import { compareKeys } from './paging.js';
import { Problem } from './problem.js';
import type { Label, Project } from './records.js';

export const labelHandlers: Handlers = {
  list_labels(call) {
    const project = projectOf(call);
    project.cachedLabels ??= structuredClone(project.labels).sort((a, b) => compareKeys([a.name], [b.name]));
    return { data: project.cachedLabels };
  },

  put_label(call) {
    const project = projectOf(call);
    const name = call.params.label_name;
    const color = call.body.color as string;
    const existing = findLabel(project, name, call);
    if (!call.faults.has('label-list-is-stale')) project.cachedLabels = undefined;
    if (existing) return { data: Object.assign(existing, { color }) };
    project.labels.push({ name, color });
    return { created: true, data: { name, color } };
  },

  delete_label(call) {
    const project = projectOf(call);
    const label = findLabel(project, call.params.label_name, call);
    if (!label && call.faults.has('deleting-missing-label-fails')) throw new Problem('internal-error');
    project.labels = project.labels.filter((other) => other !== label);
    project.cachedLabels = undefined;
    if (!call.faults.has('deleted-label-stays-on-issues')) {
      for (const issue of project.issues) issue.labels = issue.labels.filter((name) => name !== label?.name);
    }
    return {};
  },
};

export function findLabel({ labels }: Project, name: string, { faults }: Call): Label | undefined {
  const collated = (text: string) => (faults.has('label-names-ignore-case') ? text.toLowerCase() : text);
  return labels.find((label) => collated(label.name) === collated(name));
}
