// node main.js [FAULT]. With $PID_FILE set, it adds its process id to that file.
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { notesService } from './service.js';

const { HOST = '127.0.0.1', PORT = '8080', PID_FILE } = process.env;
const handle = notesService(process.argv[2]);

if (PID_FILE) appendFileSync(PID_FILE, `${process.pid}\n`);
const server = createServer((request, response) => {
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk)).on('end', () => handle(request, response, Buffer.concat(chunks)));
});
server.listen(Number(PORT), HOST, () => console.log(server.address().port));
