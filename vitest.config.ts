import { configDefaults, defineConfig } from 'vitest/config';
import { SummaryReporter } from './test/support/summary-reporter.js';

const DOCKER_TESTS = 'test/**/*.docker.test.ts';
const timeouts = { testTimeout: 120_000, hookTimeout: 240_000 };

export default defineConfig({
  test: {
    reporters: ['default', new SummaryReporter()],
    projects: [
      {
        test: {
          ...timeouts,
          name: 'local',
          include: ['test/**/*.test.ts', 'fixtures/**/*.test.ts'],
          exclude: [...configDefaults.exclude, DOCKER_TESTS],
          maxWorkers: 2,
        },
      },
      {
        test: {
          ...timeouts,
          name: 'docker',
          include: [DOCKER_TESTS],
          // One file at a time, since they compare the engine's contents before and after.
          // After the others, since two starting databases fill two cores.
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
