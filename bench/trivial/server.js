import { createServer } from 'node:http';

const delayMs = Number(process.argv[2] ?? 0);
const notes = new Map();

function answer({ method, url }, body) {
  if (method === 'POST' && url === '/test/reset') {
    notes.clear();
    return [204];
  }
  if (method === 'POST' && url === '/notes') {
    const text = textOf(body);
    if (typeof text !== 'string') return [400, { message: 'text must be a string' }];
    const note = { id: notes.size + 1, text };
    notes.set(`/notes/${note.id}`, note);
    return [201, note];
  }
  return method === 'GET' && notes.has(url) ? [200, notes.get(url)] : [404, { message: 'Not found' }];
}

function textOf(body) {
  try {
    return JSON.parse(body).text;
  } catch {
    return undefined;
  }
}

const server = createServer((request, response) => {
  let body = '';
  const respond = () => {
    const [status, value] = answer(request, body);
    response.statusCode = status;
    if (value) response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify(value));
  };
  request.setEncoding('utf8').on('data', (text) => (body += text));
  request.on('end', () => (delayMs > 0 ? setTimeout(respond, delayMs) : respond()));
});
server.listen(Number(process.env.PORT), '127.0.0.1', () => console.log(server.address().port));
