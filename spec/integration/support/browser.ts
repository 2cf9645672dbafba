import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join, resolve } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';

/** The root of the checkout. */
export const ROOT = resolve(__dirname, '../../..');

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.mjs': 'text/javascript', '.css': 'text/css' };

/** Starts the Chromium that is on PATH, headless and with an empty profile. */
export function launchBrowser(): Promise<Browser> {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => [join(folder, 'chromium'), join(folder, 'chromium-browser')])
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('These tests need chromium on PATH. On Debian: apt-get install chromium');
  return chromium.launch({ executablePath, args: FLAGS });
}

/** What a site serves, by URL path. A path that ends in `/` stands for its `index.html`. */
export interface Content {
  /** A file's text, or a handler for the request. */
  routes?: Record<string, string | ((request: IncomingMessage, response: ServerResponse) => void)>;
  /** Folders on disk, by a prefix that ends in `/`. The built package is always at `/dist/`. */
  folders?: Record<string, string>;
  /** Lets pages generate code. */
  unsafeEval?: boolean;
}

export interface Site {
  /** The origin, with no trailing slash. */
  url: string;
  close(): Promise<void>;
}

/** Allows the site's own files and a page's import map: no `eval`, no inline script, no `blob:` or `data:` code. */
function policyFor(body: string, unsafeEval: boolean): string {
  const importMap = /<script type="importmap">(.*?)<\/script>/s.exec(body)?.[1];
  const hash = importMap ? ` 'sha256-${createHash('sha256').update(importMap).digest('base64')}'` : '';
  return `default-src 'self'; script-src 'self'${hash}${unsafeEval ? " 'unsafe-eval'" : ''}; object-src 'none'; base-uri 'none'`;
}

/** Serves a site on a free loopback port, under a strict content security policy. */
export async function serve({ routes = {}, folders = {}, unsafeEval = false }: Content): Promise<Site> {
  const mounts = Object.entries({ '/dist/': join(ROOT, 'dist'), ...folders });
  const fromDisk = (path: string) => {
    const mount = mounts.find(([prefix]) => path.startsWith(prefix));
    return mount && readFile(join(mount[1], path.slice(mount[0].length))).catch(() => undefined);
  };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url!, 'http://127.0.0.1');
    const path = pathname.replace(/\/$/, '/index.html');
    const body = routes[pathname] ?? routes[path] ?? (await fromDisk(path));
    if (typeof body === 'function') return body(request, response);
    if (body === undefined) return void response.writeHead(path === '/favicon.ico' ? 204 : 404).end();
    response.writeHead(200, {
      'content-type': `${TYPES[extname(path)] ?? 'text/plain'}; charset=utf-8`,
      'content-security-policy': policyFor(String(body), unsafeEval),
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

/** A page that runs the module at `script`, in which `'rxflume'` names the built package. */
export function pageWith(script: string, body = ''): string {
  const imports = { rxflume: '/dist/esm/index.js' };
  return `<!doctype html><title>test</title><script type="importmap">${JSON.stringify({ imports })}</script>
    ${body}<script type="module" src="${script}"></script>`;
}

/** Opens a page. `problems` collects its uncaught errors and console errors, which include breaches of the policy. */
export async function openPage(browser: Browser, url: string): Promise<{ page: Page; problems: string[] }> {
  const page = await browser.newPage();
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.goto(url);
  return { page, problems };
}
