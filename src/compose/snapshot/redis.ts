import type { Container } from '../docker/connect.js';
import type { Database } from './database.js';
import { Session, SETTING_FUNCTION, type Limits } from './session.js';

/**
 * Takes the port, the password and the configuration file that the server's command line names, each maybe empty.
 * The password may be a variable, which the shell that starts the server expands.
 */
const CLIENT = `${SETTING_FUNCTION}
client=$(command -v redis-cli || command -v valkey-cli) || { echo 'The container has no redis-cli or valkey-cli.'; exit 1; }
file_path=$3
configured() { [ -r "$file_path" ] && sed -n "s/^$1 *//p" "$file_path" | tr -d '"\\r' | tail -n 1; }
port=\${1:-$(configured port)}
stack=$(echo "\${REDIS_ARGS:-}" | sed -n 's/.*--requirepass *\\([^ ]*\\).*/\\1/p')
variable=$(printenv "$(printf %s "$2" | tr -d '\${}')" 2>/dev/null)
for password in '' "$2" "$variable" "$(configured requirepass)" "$(setting REDIS_PASSWORD)" "$(setting VALKEY_PASSWORD)" "$stack"; do
  if [ -n "$password" ]; then export REDISCLI_AUTH="$password"; else unset REDISCLI_AUTH; fi
  [ "$("$client" -p "\${port:-6379}" PING 2>/dev/null)" = PONG ] && exec "$client" -p "\${port:-6379}" --raw 2>&1
done
exec "$client" -p "\${port:-6379}" PING 2>&1`;

/** Answers with the RESTORE command for every key, each byte escaped as the client reads it. A time to live starts anew. */
const DUMP_KEYS = [
  "local function quoted(bytes) return string.char(34) .. bytes:gsub('.', function(byte)",
  "return string.char(92) .. string.format('x%02x', byte:byte()) end) .. string.char(34) end",
  "local commands = {} for index, key in ipairs(redis.call('KEYS', '*')) do",
  "local ttl = string.format('%.0f', math.max(0, redis.call('PTTL', key)))",
  "commands[index] = table.concat({'RESTORE', quoted(key), ttl, quoted(redis.call('DUMP', key)), 'REPLACE'}, ' ') end",
  'return commands',
].join(' ');

/** Redis and Valkey. */
export class Redis implements Database {
  private readonly session: Session;
  private commands: string[] = [];

  constructor(container: Container, commandLine: string[]) {
    const words = commandLine.flatMap((word) => (/-server\s/.test(word) ? word.split(/\s+/).map(unquote) : word));
    const option = (name: string): string => (words.includes(name) && words[words.indexOf(name) + 1]) || '';
    const settings = [option('--port'), option('--requirepass'), words.find((word) => word.endsWith('.conf')) ?? ''];
    const command = ['sh', '-c', CLIENT, 'sh', ...settings];
    this.session = new Session(container, { command, echo: (word) => `ECHO ${word}` });
  }

  async connect(limits: Limits): Promise<void> {
    await this.session.send('', limits);
  }

  async save(limits: Limits): Promise<void> {
    // With save points, FLUSHALL writes a file and waits for the disk. A server that forbids CONFIG is merely slower.
    const keyspace = await this.session.send('CONFIG SET save ""\nINFO keyspace', limits);
    this.commands = ['FLUSHALL'];
    for (const index of keyspace.flatMap((line) => /^db(\d+):/.exec(line)?.[1] ?? [])) {
      const lines = await this.session.send(`SELECT ${index}\nEVAL "${DUMP_KEYS}" 0`, limits);
      throwOnError(lines.filter((line) => !line.startsWith('RESTORE ')));
      this.commands = this.commands.concat(`SELECT ${index}`, lines.slice(1));
    }
  }

  async restore(limits: Limits): Promise<void> {
    throwOnError(await this.session.send(this.commands.join('\n'), limits));
  }

  close(): void {
    this.session.close();
  }
}

function unquote(word: string): string {
  return word.replace(/^(["'])(.*)\1$/, '$2');
}

/** Unlike the SQL clients, this one carries on after an error. */
function throwOnError(answers: string[]): void {
  const error = answers.find((answer) => answer !== 'OK');
  if (error !== undefined) throw new Error(error);
}
