import type { Call, Handlers } from './call.js';
import { found, Problem } from './problem.js';
import { isFinished, type User } from './records.js';

export const userHandlers: Handlers = {
  create_user({ body, records, origin, now, newToken }) {
    const email = body.email as string;
    if ([...records.users.values()].some((user) => user.email === email)) {
      throw new Problem('already-exists', 'That email address is registered.');
    }
    const user: User = { id: newToken('usr'), email, display_name: null, active: true, created_at: now, ...body };
    records.users.set(user.id, user);
    return { created: true, location: `${origin}/v1/users/${user.id}`, data: user };
  },

  get_user: (call) => ({ data: userOf(call) }),

  update_user(call) {
    const user: User = Object.assign(userOf(call), call.body);
    if (!user.active && !call.faults.has('deactivated-user-stays-assigned')) {
      for (const issue of [...call.records.projects.values()].flatMap(({ issues }) => issues)) {
        if (issue.assignee_id === user.id && !isFinished(issue)) issue.assignee_id = null;
      }
    }
    return { data: user };
  },
};

const userOf = ({ params, records }: Call) => found(records.users.get(params.user_id), `User ${params.user_id}`);

export function checkActiveUser(id: string, { records }: Call): void {
  if (!records.users.get(id)?.active) throw new Problem('invalid-reference', `${id} is not an active user.`);
}
