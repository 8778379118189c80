/** Serves the built page to this machine alone. */
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { SITE } from './build.js';

export interface Site {
  readonly address: string;
  close(): void;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Port 0 is any free one. */
export async function serveSite(port: number): Promise<Site> {
  const files = new Map(readdirSync(SITE).map((name) => [`/${name}`, readFileSync(join(SITE, name))]));
  // The policy in the page does not reach its worker, so it is sent with every file too.
  const policy = /"Content-Security-Policy"\s+content="([^"]+)"/.exec(String(files.get('/index.html')))?.[1];
  if (!policy) throw new Error('index.html has no Content Security Policy');

  const server = createServer(({ url = '/' }, response) => {
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    const body = files.get(path);
    if (!body) return void response.writeHead(404).end('Not found');
    const headers = { 'Content-Type': TYPES[extname(path)], 'Content-Security-Policy': policy };
    response.writeHead(200, { ...headers, 'Cache-Control': 'no-cache' }).end(body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close: () => server.close() };
}
