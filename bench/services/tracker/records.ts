import type { Json } from '../../../src/json/value.js';

export type User = { id: string; email: string; display_name: string | null; active: boolean; created_at: string };
export type Label = { name: string; color: string };
export type Milestone = { id: string; title: string; state: 'open' | 'closed'; due_at: string | null };
export type TimeEntry = { id: string; minutes: number; note: string; created_at: string; deleted: boolean };
export type IssueState = 'open' | 'in_progress' | 'in_review' | 'done' | 'wont_fix';

export type IssueFields = {
  title: string;
  body: string;
  priority: string;
  labels: string[];
  assignee_id: string | null;
  milestone_id: string | null;
  due_on: string | null;
  story_points: number | null;
  external_id: Json;
};

export type Issue = IssueFields & {
  number: number;
  state: IssueState;
  approvals: { user_id: string; approved_at: string }[];
  entries: TimeEntry[];
  created_at: string;
  closed_at: string | null;
};

export type Settings = {
  name: string;
  wip_limit: number | null;
  required_approvals: number;
  budget_minutes: number | null;
};

export interface Project {
  slug: string;
  settings: Settings;
  created_at: string;
  labels: Label[];
  cachedLabels?: Label[];
  milestones: Milestone[];
  issues: Issue[];
  lastNumber: number;
}

/** What a list is sorted by. The last part is unique. */
export type SortKey = (string | number)[];

export interface Cursor {
  list: string;
  after: SortKey;
  offset: number;
}

export interface Records {
  users: Map<string, User>;
  projects: Map<string, Project>;
  /** By the slug of a deleted project. */
  orphanedLabels: Map<string, Label[]>;
  cursors: Map<string, Cursor>;
}

export function emptyRecords(): Records {
  return { users: new Map(), projects: new Map(), orphanedLabels: new Map(), cursors: new Map() };
}

export const isFinished = ({ state }: Issue) => state === 'done' || state === 'wont_fix';

export const totalMinutes = (entries: TimeEntry[]) => entries.reduce((sum, { minutes }) => sum + minutes, 0);

export const liveEntries = ({ entries }: Issue) => entries.filter(({ deleted }) => !deleted);
