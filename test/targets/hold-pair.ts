// Starts the target given as JSON, prints its URLs, and holds it until this process is killed.
import { pino } from 'pino';
import { startPair } from '../../src/engine/start-pair.js';

const options = { signal: new AbortController().signal, log: pino({ enabled: false }), timeoutMs: 60_000 };
const pair = await startPair(JSON.parse(process.argv[2]!), options);
console.log(JSON.stringify(pair.urls));
process.stdin.on('end', () => void pair.stop()).resume();
