/**
 * The display's web server. The page can run commands as the user, so the server listens on loopback alone, and
 * answers only a request that has the token, that names this server as its Host, and that comes from no other site.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { native, productFolder } from '../system/host.ts';
import { LONGEST_MESSAGE } from './protocol/messages.ts';

const LOOPBACK = '127.0.0.1';
const MOST_PAGES = 16;
const ASSETS = new Map([
  ['page.js', 'text/javascript'],
  ['page.css', 'text/css'],
]);

function pageText(nonce: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>DECwindows</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page.css" nonce="${nonce}">
<script type="module" src="page.js"></script>
<body></body>
</html>`;
}

/** The nonce is for the style sheets that CodeMirror and xterm.js make. */
function guardHeaders(host: string, nonce: string): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    'img-src data:',
    `connect-src ws://${host}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'Content-Security-Policy': policy.join('; '),
    'Cache-Control': 'no-store',
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
  };
}

export class PageServer {
  port = 0;
  private readonly token = randomBytes(24).toString('hex');
  private readonly http = createServer((request, response) => void this.answer(request, response));
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: LONGEST_MESSAGE });

  constructor(private readonly onPage: (socket: WebSocket) => void) {
    this.http.on('upgrade', (request, socket, head) => this.upgrade(request, socket, head));
  }

  get address(): string {
    return `http://${LOOPBACK}:${this.port}/${this.token}/`;
  }

  /** Port 0 is any that is free. */
  async listen(port: number): Promise<void> {
    await once(this.http.listen(port, LOOPBACK), 'listening');
    this.port = (this.http.address() as AddressInfo).port;
    // A connection that cannot be accepted, for want of descriptors, must not end the shell.
    this.http.on('error', () => {});
  }

  close(): void {
    this.http.close();
    this.http.closeAllConnections();
  }

  /** What a request asks for, after the token. Undefined if it is to be refused. */
  private admit({ headers: { host, origin }, url = '' }: IncomingMessage): string | undefined {
    const isOurs = [LOOPBACK, 'localhost'].some((name) => host === `${name}:${this.port}`);
    if (!isOurs || (origin !== undefined && origin !== `http://${host}`)) return undefined;
    const prefix = Buffer.from(`/${this.token}/`);
    const given = Buffer.from(url).subarray(0, prefix.length);
    return given.length === prefix.length && timingSafeEqual(given, prefix) ? url.slice(prefix.length) : undefined;
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const name = this.admit(request);
    const nonce = randomBytes(16).toString('base64');
    const headers = guardHeaders(name === undefined ? LOOPBACK : `${request.headers.host}`, nonce);
    const send = (status: number, type: string, body: string | Buffer): void =>
      void response.writeHead(status, { ...headers, 'Content-Type': `${type}; charset=utf-8` }).end(body);
    if (name === undefined) return send(403, 'text/plain', 'SHOW DISPLAY gives the address of this display.\n');
    if (request.method !== 'GET') return send(405, 'text/plain', 'Only GET is served.\n');
    if (name === '') return send(200, 'text/html', pageText(nonce));
    const type = ASSETS.get(name);
    const body = type && (await readFile(native(`${productFolder()}/dist/page/${name}`)).catch(() => undefined));
    return type && body ? send(200, type, body) : send(404, 'text/plain', 'There is no such file.\n');
  }

  private upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on('error', () => socket.destroy());
    const isAllowed = this.admit(request) === 'socket' && request.headers.origin !== undefined;
    if (isAllowed && this.sockets.clients.size < MOST_PAGES)
      this.sockets.handleUpgrade(request, socket, head, this.onPage);
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
  }
}
