import type { Container } from '../docker/connect.js';
import { attach, type Attached } from '../docker/exec.js';

export interface Limits {
  signal: AbortSignal;
  timeoutMs: number;
}

/** A database's command-line client. It reads commands from stdin, and exits or prints on an error. */
export interface ClientProgram {
  command: string[];
  /** The command that prints a word on a line of its own. */
  echo(word: string): string;
  /** Sent first on every connection. */
  greeting?: string;
}

const END = 'prop-diff-end-of-answer';

/** For the clients' shell scripts: prints a variable, or the file that its `_FILE` twin names, as the images do. */
export const SETTING_FUNCTION = `setting() {
  eval "value=\\\${$1:-} file=\\\${$1_FILE:-}"
  if [ -n "$file" ] && [ -z "$value" ]; then cat "$file"; else printf %s "$value"; fi
}`;

/** One client that stays attached inside the container: a round trip costs 1 ms, where a new exec costs 200. */
export class Session {
  private attached: Attached | undefined;

  constructor(
    private readonly container: Container,
    private readonly program: ClientProgram,
  ) {}

  /** Resolves to the lines that the commands print. After a failure, the next call connects again. */
  async send(commands: string, limits: Limits): Promise<string[]> {
    limits.signal.throwIfAborted();
    return this.exchange(this.attached ?? (await this.open(limits)), commands, limits);
  }

  close(): void {
    this.attached?.input.destroy();
    this.attached = undefined;
  }

  /** The greeting has a round trip of its own, so that a warning which the client prints as it starts is no answer. */
  private async open(limits: Limits): Promise<Attached> {
    const attached = (this.attached = await attach(this.container, this.program.command, true));
    attached.output.on('end', () => {
      if (this.attached === attached) this.close();
    });
    await this.exchange(attached, this.program.greeting ?? '', limits);
    return attached;
  }

  private async exchange(attached: Attached, commands: string, { signal, timeoutMs }: Limits): Promise<string[]> {
    let text = '';
    let cleanUp = (): void => {};
    try {
      await new Promise<void>((resolve, reject) => {
        const read = (chunk: string): void => {
          text += chunk;
          if (text.endsWith(`${END}\n`)) resolve();
        };
        const ended = (): void => reject(new Error(text.trim() || 'The connection to the database was lost.'));
        const aborted = (): void => reject(signal.reason);
        const timer = setTimeout(
          () => reject(new Error(`No answer within ${timeoutMs / 1000} s.\n${text}`)),
          timeoutMs,
        );
        attached.output.on('data', read).on('end', ended);
        signal.addEventListener('abort', aborted);
        cleanUp = () => {
          clearTimeout(timer);
          attached.output.off('data', read).off('end', ended);
          signal.removeEventListener('abort', aborted);
        };
        if (signal.aborted) aborted();
        attached.input.write(`${commands}\n${this.program.echo(END)}\n`);
      });
    } catch (error) {
      this.close();
      throw error;
    } finally {
      cleanUp();
    }
    return text.split(/\r?\n/).filter((line) => line !== '' && line !== END);
  }
}
