import { Command } from 'commander';
import { vi } from 'vitest';
import type { RunOptions } from '../../src/index.js';

/** The CLI's own parser. Its entry would parse this process's arguments and then exit, so both are held back. */
async function loadProgram() {
  const parseAsync = vi.spyOn(Command.prototype, 'parseAsync').mockResolvedValue(new Command());
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  try {
    await import('../../src/cli/main.js');
    return parseAsync.mock.contexts[0] as Command;
  } finally {
    vi.useRealTimers();
    parseAsync.mockRestore();
  }
}

class Parsed {
  constructor(readonly command: Command) {}
}

let onlyParses = true;

export const program = (await loadProgram()).hook('preAction', (_program, command) => {
  if (onlyParses) throw new Parsed(command);
});

// A refusal reaches the test as an error, so it need not be printed too.
for (const command of program.commands) command.configureOutput({ writeErr: () => undefined });

/** Rejects where the CLI would refuse the words, and starts nothing. */
export async function parseWords(words: string[]) {
  const outcome = await program.parseAsync(words, { from: 'user' }).catch((thrown: unknown) => thrown);
  if (!(outcome instanceof Parsed)) throw outcome;
  return { name: outcome.command.name(), flags: { ...outcome.command.opts<RunOptions>() } };
}

/** Runs a command that needs no services, in the current folder. */
export async function execute(words: string[]) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onlyParses = false;
  try {
    await program.parseAsync(words, { from: 'user' });
    return { code: process.exitCode, stdout: write.mock.calls.map(([text]) => text).join('') };
  } finally {
    onlyParses = true;
    process.exitCode = undefined;
    write.mockRestore();
  }
}
