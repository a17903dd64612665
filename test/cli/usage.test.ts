import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { run, type RunOptions } from '../../src/index.js';
import { VERSION } from '../../src/version.js';
import { expectNoStackTrace, SPEC, urlsWith } from '../faults/support.js';
import { cli, scratchFolder } from '../support/cli.js';
import { failureOf } from '../targets/support.js';

const COMMANDS = { modelCmd: 'exit 1', testedCmd: 'exit 1' };

describe('the command exits 2, prints only to stderr, and writes nothing', () => {
  it.each([
    [[], /^Usage: prop-diff/],
    [['rn'], /unknown command 'rn'.*Did you mean run/s],
    [['run'], /nothing to compare\nGive --compose/],
    [['run', '--max-call', '3'], /unknown option.*Did you mean --max-calls/s],
    [['run', '--seed', 'x'], /--seed.*Give a number/],
    [['run', '--seed'], /--seed.*argument missing/],
    [['run', '--reset', 'often'], /Allowed choices are snapshot/],
    [['run', '--tested-image', ''], /--tested-image is empty.*variable unset/],
    [['run', '--model-cmd', '--tested-cmd', 'x'], /--model-cmd has no value/],
    [['run', '--model-cmd', 'node', 'old.js'], /"old.js" belongs to no flag.*quotes/],
    [['replay'], /There is nothing to compare/],
    [['merge', '.', '--out', ''], /--out is empty/],
    [['sample'], /no spec to sample.*\nName a spec/],
  ])('for %j', async (args, message) => {
    const cwd = scratchFolder();
    const { code, stdout, stderr } = await cli(args, { cwd });

    expect(stderr).toMatch(message);
    expectNoStackTrace(stderr);
    expect([code, stdout, readdirSync(cwd)]).toEqual([2, '', []]);
  });
});

it('--help and --version answer on stdout', async () => {
  const [help, version] = await Promise.all([cli(['--help']), cli(['--version'])]);
  expect(help).toEqual({ code: 0, stdout: expect.stringMatching(/^Usage:.*Exit codes/s), stderr: '' });
  expect(version).toEqual({ code: 0, stdout: `${VERSION}\n`, stderr: '' });
});

describe('before anything starts, the cause and the next step are named', () => {
  const expectRefusal = async (options: RunOptions, message: RegExp) => {
    const events: unknown[] = [];
    const failure = await failureOf(run({ spec: SPEC, ...options, onEvent: (event) => events.push(event) }));
    expect(failure.message).toMatch(message);
    expect([failure.kind, events]).toEqual(['usage', []]);
  };

  it.each<[RunOptions, RegExp]>([
    [{ modelCmd: 'exit 1' }, /--tested-cmd is missing\nGive both/],
    [{ testedImage: 'api:2' }, /--model-image is missing\nGive both/],
    [{ service: 'api' }, /--service needs --compose\nGive/],
    [{ ...COMMANDS, port: 80 }, /--port cannot be used with --model-cmd\nGive/],
    [{ modelImage: 'a', testedImage: 'b', port: 70_000 }, /--port cannot be 70000\n.*from 1 to 65535/],
    [{ compose: 'absent.yml', spec: undefined }, /absent.yml: the file does not exist\nCheck/],
  ])('for the target %j', expectRefusal);

  it.each<[RunOptions, RegExp]>([
    [{ modelUrl: 'localhost:8080' }, /--model-url is not an http or https URL\nGive a whole URL/],
    [{ workers: 2 }, /two URLs are one pair\n.*--shard/],
    [{ reset: 'restart' }, /restart reset cannot be used with services given by URL\nUse one of/],
  ])('for URLs with %j', async (options, message) => expectRefusal({ ...(await urlsWith()), ...options }, message));

  it.each<[RunOptions, RegExp]>([
    [{ seed: 1.5 }, /--seed cannot be 1.5\nGive a whole number/],
    [{ maxCalls: 0 }, /--max-calls cannot be 0\n.*1 or more/],
    [{ runs: -1 }, /--runs cannot be -1\n.*1 or more/],
    [{ maxSteps: 0 }, /--max-steps cannot be 0\n.*1 or more/],
    [{ maxShrinks: -1 }, /--max-shrinks cannot be -1\n.*0 or more/],
    [{ workers: 65 }, /--workers cannot be 65\n.*from 1 to 64/],
    [{ maxTime: '5' }, /--max-time cannot be "5"\n.*with its unit/],
    [{ maxShrinkTime: 'soon' }, /--max-shrink-time cannot be "soon"\n.*with its unit/],
    [{ timeout: '0s' }, /--timeout cannot be "0s"\n.*with its unit/],
    [{ startTimeout: '-1s' }, /--start-timeout cannot be "-1s"\n.*with its unit/],
    [{ rate: 0 }, /--rate cannot be 0\n.*above 0/],
    [{ invalidShare: 15 }, /--invalid-share cannot be 15\n.*from 0 to 1/],
    [{ maxSlowdown: 0.5 }, /--max-slowdown cannot be 0.5\n.*1 or more/],
    [{ shard: '0/2' }, /--shard cannot be "0\/2"\n.*from 1 to n/],
    [{ shard: '3/2' }, /--shard cannot be "3\/2"\n.*from 1 to n/],
    [{ resetHttp: 'reset' }, /--reset-http cannot be "reset"\n.*a method and a path/],
    [{ resetHttp: 'POST /reset', reset: 'none' }, /--reset cannot be used with --reset-http\n./],
    [{ reset: 'snapshot' }, /snapshot reset cannot be used with local commands\nUse one of/],
    [{ spec: 'absent.yml' }, /absent.yml: the file does not exist\nCheck/],
    [{ include: ['nothing'] }, /--include "nothing" matches no endpoint.*\nUse one of/],
  ])('for %j', (options, message) => expectRefusal({ ...COMMANDS, ...options }, message));
});
