// Serves a type-ahead page on this machine, and logs its searches. They are slow on purpose: type on while one runs,
// and the page aborts it.
//
//   node examples/type-ahead/index.js [milliseconds that a one-letter search takes]

import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { timer } from 'rxflume';

const SLOWEST = Number(process.argv[2] ?? 1500);
const USUAL = 300;
const ZONES = Intl.supportedValuesOf('timeZone').map((zone) => zone.replaceAll('_', ' '));
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; require-trusted-types-for 'script'";

function search(query, response) {
  console.log(`searching ${JSON.stringify(query)}`);
  const answering = timer(query.length === 1 ? SLOWEST : USUAL).subscribe(() => {
    const matches = ZONES.filter((zone) => zone.toLowerCase().includes(query.toLowerCase()));
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(matches));
  });
  response.on('close', () => {
    answering.dispose();
    console.log(`${response.writableEnded ? 'answered' : 'aborted'} ${JSON.stringify(query)}`);
  });
}

/** The page's own files, and the package's ES modules under /rxflume/. */
function fileFor(path) {
  if (path === '/') return new URL('index.html', import.meta.url);
  if (path === '/page.js' || path === '/style.css') return new URL(`.${path}`, import.meta.url);
  const module = /^\/rxflume\/((?:[\w-]+\/)*[\w-]+\.js)$/.exec(path)?.[1];
  return module && new URL(`dist/esm/${module}`, import.meta.resolve('rxflume/package.json'));
}

const server = createServer(async (request, response) => {
  const [path, parameters] = request.url.split('?');
  if (path === '/search') return search(new URLSearchParams(parameters).get('query') ?? '', response);
  const file = fileFor(path);
  const body = file && (await readFile(file).catch(() => undefined));
  if (!body) return response.writeHead(path === '/favicon.ico' ? 204 : 404).end();
  const type = `${TYPES[extname(file.pathname)]}; charset=utf-8`;
  response.writeHead(200, { 'content-type': type, 'content-security-policy': POLICY }).end(body);
});

server.listen(0, '127.0.0.1', () => console.log(`Open http://127.0.0.1:${server.address().port}/`));
