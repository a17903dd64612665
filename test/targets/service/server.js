// A service with state in memory and on disk, for the tests of local commands and of containers.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const { HOST = '127.0.0.1', PORT = '7070', DATA_FILE = '' } = process.env;
let writes = 0;

createServer((request, response) => {
  console.log(`${request.method} ${request.url}`);
  if (request.url === '/crash') process.exit(7);
  if (request.method === 'POST') {
    writes++;
    if (DATA_FILE) appendFileSync(DATA_FILE, 'written\n');
  }
  const stored = existsSync(DATA_FILE) ? readFileSync(DATA_FILE, 'utf8').split('\n').filter(Boolean) : [];
  response.setHeader('connection', 'close');
  response.end(JSON.stringify({ pid: process.pid, env: process.env, writes, stored }));
}).listen(Number(PORT), HOST);
