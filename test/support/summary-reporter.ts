import type { Reporter, TestCase, TestModule } from 'vitest/node';

declare module 'vitest' {
  interface TaskMeta {
    /** On a skipped suite: why. A single test gives its reason with `context.skip(condition, reason)`. */
    skipReason?: string;
  }
}

/** Ends a run with the tests that were skipped, by reason, and one plain line of totals. */
export class SummaryReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], unhandledErrors: readonly unknown[]) {
    const inState = (state: 'passed' | 'failed' | 'skipped') =>
      modules.flatMap((module) => [...module.children.allTests(state)]);
    const skipped = inState('skipped');

    for (const reason of new Set(skipped.map(reasonFor))) {
      console.log(`Skipped because ${reason}:`);
      for (const test of skipped.filter((test) => reasonFor(test) === reason)) {
        console.log(`  ${test.module.relativeModuleId} > ${test.fullName}`);
      }
    }
    // A file that does not load, or a hook that throws, fails no test by itself.
    const broken = modules.flatMap((module) => [module, ...module.children.allSuites()]).filter(hasErrors);
    const failed = inState('failed').length + broken.length + unhandledErrors.length;
    console.log(`${inState('passed').length} passed, ${failed} failed, ${skipped.length} skipped`);
  }
}

const hasErrors = (suite: { errors(): unknown[] }) => suite.errors().length > 0;

function reasonFor(test: TestCase) {
  const result = test.result();
  if (result.state === 'skipped' && result.note) return result.note;
  for (let suite = test.parent; ; suite = suite.parent) {
    if (hasErrors(suite)) return 'their set-up failed';
    const reason = suite.meta().skipReason;
    if (reason) return reason;
    if (suite.type === 'module') return 'a filter, or a condition in the file, left them out';
  }
}
