import { issueOf, type Call, type Handlers } from './call.js';
import { found, Problem } from './problem.js';
import { isFinished, liveEntries, totalMinutes, type Project, type TimeEntry } from './records.js';
import { wrongState } from './workflow.js';

export const timeEntryHandlers: Handlers = {
  list_time_entries: (call) => ({ data: liveEntries(issueOf(call).issue).map(view) }),

  create_time_entry(call) {
    const { project, issue } = issueOf(call);
    const { minutes, note = '' } = call.body as { minutes: number; note?: string };
    const isLocked = call.faults.has('done-issue-takes-time') ? issue.state === 'wont_fix' : isFinished(issue);
    if (isLocked) throw wrongState(issue, 'take more time');
    checkBudget(minutes, project, call);
    // Outside strict mode, a utf8mb3 column stores a question mark for a character of four bytes.
    const stored = call.faults.has('note-garbles-emoji') ? note.replace(/[\u{10000}-\u{10ffff}]/gu, '?') : note;
    const entry = { id: call.newToken('tme'), minutes, note: stored, created_at: call.now, deleted: false };
    issue.entries.push(entry);
    return { created: true, data: view(entry) };
  },

  delete_time_entry(call) {
    const wanted = call.params.entry_id;
    const entry = liveEntries(issueOf(call).issue).find(({ id }) => id === wanted);
    found(entry, `Time entry ${wanted}`).deleted = true;
    return {};
  },
};

const view = ({ deleted, ...entry }: TimeEntry) => entry;

function checkBudget(minutes: number, { issues, settings: { budget_minutes } }: Project, { faults }: Call): void {
  if (budget_minutes === null) return;
  const left = Math.max(0, budget_minutes - totalMinutes(issues.flatMap(liveEntries)));
  if (faults.has('last-budget-minute-refused') ? minutes >= left : minutes > left) {
    throw new Problem('over-budget', `The budget has ${left} minutes left.`);
  }
}
