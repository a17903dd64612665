import { fileURLToPath } from 'node:url';
import type { Service } from '../service.js';
import { createApp } from './app.js';
import { MANY, REGRESSIONS, type Faults } from './regressions.js';
import { createRequestReader } from './requests.js';

const document = fileURLToPath(new URL('openapi.yaml', import.meta.url));
const read = createRequestReader(document);

const PROJECT = '/v1/projects/{project_slug}';
const ISSUE = `${PROJECT}/issues/{issue_number}`;

export const tracker: Service = {
  name: 'tracker',
  document,
  regressions: REGRESSIONS,
  many: MANY,
  create: (side, faults) => createApp(read, side, faults as Faults),
  baseline: {
    resources: [
      {
        createdBy: 'create_user',
        key: 'data.id',
        usedAs: ['/v1/users/{user_id}', 'user_id', 'assignee_id'],
        unknown: 'usr_00000000000000',
      },
      { createdBy: 'create_project', key: 'data.slug', usedAs: [PROJECT, 'target_project'], unknown: 'unknown' },
      {
        createdBy: 'create_milestone',
        key: 'data.id',
        usedAs: [`${PROJECT}/milestones/{milestone_id}`, 'milestone_id'],
        unknown: 'mls_00000000000000',
      },
      { createdBy: 'create_issue', key: 'data.number', usedAs: [ISSUE], unknown: 999_999 },
      {
        createdBy: 'create_time_entry',
        key: 'data.id',
        usedAs: [`${ISSUE}/time_entries/{entry_id}`],
        unknown: 'tme_00000000000000',
      },
      { createdBy: 'list_projects', key: 'meta.next_cursor', usedAs: ['cursor'], unknown: 'cur_00000000000000' },
    ],
    masked: [
      ...['id', 'user_id', 'assignee_id', 'milestone_id', 'request_id', 'next_cursor'],
      ...['created_at', 'approved_at', 'closed_at', 'url', 'type', 'instance', 'detail'],
    ],
    messages: [],
    unordered: [],
  },
};
