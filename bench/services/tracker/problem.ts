const STATUSES = {
  'malformed-request': 400,
  'invalid-cursor': 400,
  'not-found': 404,
  'method-not-allowed': 405,
  'already-exists': 409,
  'wrong-state': 409,
  'wip-limit-reached': 409,
  'approvals-missing': 409,
  'approval-refused': 409,
  'over-budget': 409,
  'unsupported-media-type': 415,
  'validation-failed': 422,
  'invalid-reference': 422,
  'internal-error': 500,
};

/** A refusal, which is answered as `application/problem+json`. */
export class Problem extends Error {
  readonly status: number;

  constructor(
    readonly type: keyof typeof STATUSES,
    detail = 'The request could not be completed.',
  ) {
    super(detail);
    this.status = STATUSES[type];
  }
}

export function found<T>(record: T | undefined, name: string): T {
  if (record === undefined) throw new Problem('not-found', `${name} does not exist.`);
  return record;
}
