export const EXIT = { same: 0, diverged: 1, usage: 2, inconclusive: 3, interrupted: 130 } as const;
