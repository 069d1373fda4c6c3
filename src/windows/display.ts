/** A display: its server, the pages that are looking at it, and its windows. */
import * as v from 'valibot';
import type { WebSocket } from 'ws';
import { fileCondition } from '../files/host-errors.ts';
import { DECW } from '../generated/messages/decw.ts';
import type { Process } from '../process/process.ts';
import { ALL_PARTS } from '../system/condition.ts';
import { decodeText, encodeText } from '../text/characters.ts';
import { DISPLAY_ENDED, type ShellMessage, type WindowFacts } from './protocol/messages.ts';
import { PageServer } from './server.ts';

/** A page that has left so many bytes unread is dropped. It is told everything afresh when it comes back. */
const LONGEST_BACKLOG = 64 << 20;
/** Milliseconds that a page has to hear that the display has ended. */
const FAREWELL = 200;

const REQUEST = v.object({ id: v.number(), serial: v.number(), name: v.string(), args: v.array(v.unknown()) });

/** What a display needs of each of its windows. */
export interface Shown {
  readonly facts: WindowFacts;
  answer(name: string, args: unknown[]): unknown;
}

/** Strings are bytes in the shell, and Unicode in the page. */
function converting(convert: (text: string) => string) {
  return (_: string, value: unknown): unknown => (typeof value === 'string' ? convert(value) : value);
}

function parseRequest(text: string): v.InferOutput<typeof REQUEST> | undefined {
  try {
    return v.parse(REQUEST, JSON.parse(text, converting(encodeText)));
  } catch {
    return undefined;
  }
}

export class Display {
  readonly server = new PageServer((page) => this.welcome(page));
  readonly windows = new Map<number, Shown>();
  /** What /NODE gave. */
  node = '0';
  private readonly pages = new Set<WebSocket>();
  private lastId = 0;
  private front = 0;

  constructor(
    /** Such as WSA1. */
    readonly name: string,
    readonly mode: 'super' | 'exec',
  ) {}

  newId(): number {
    return ++this.lastId;
  }

  /** Says where a new window is, if nobody is looking. */
  announce(process: Process): void {
    if (this.pages.size === 0) process.signal(DECW.ADDRESS.with(`${this.name}:`, this.server.address));
  }

  send(message: ShellMessage, pages: Iterable<WebSocket> = this.pages): void {
    if (message.type === 'raise') this.front = message.id;
    let text: string | undefined;
    for (const page of pages) {
      text ??= JSON.stringify(message, converting(decodeText));
      if (page.bufferedAmount > LONGEST_BACKLOG) page.terminate();
      else page.send(text);
    }
  }

  async close(): Promise<void> {
    this.server.close();
    const farewell = (page: WebSocket) =>
      new Promise((resolve) => {
        setTimeout(() => page.terminate(), FAREWELL).unref();
        page.once('close', resolve).close(DISPLAY_ENDED);
      });
    await Promise.all([...this.pages].map(farewell));
  }

  private welcome(page: WebSocket): void {
    this.pages.add(page);
    // ws closes the socket itself after an error, such as a message that is too long.
    page.on('error', () => {});
    page.on('close', () => this.pages.delete(page));
    page.on('message', (data) => void this.serve(page, `${data}`));
    const windows = [...this.windows.values()].map(({ facts }) => facts);
    this.send({ type: 'display', name: this.name, windows, front: this.front }, [page]);
  }

  private async serve(page: WebSocket, text: string): Promise<void> {
    const request = parseRequest(text);
    if (!request) return page.close(1008);
    const { id, serial, name, args } = request;
    try {
      const window = this.windows.get(id);
      if (!window) throw DECW.BADREQUEST;
      this.send({ type: 'reply', serial, result: await window.answer(name, args) }, [page]);
    } catch (thrown) {
      // Nothing that a page asks for may end the shell.
      const isFault = thrown instanceof Error && !('syscall' in thrown);
      const failure = isFault ? thrown.message : fileCondition(thrown).format(ALL_PARTS).join('\n');
      this.send({ type: 'reply', serial, failure }, [page]);
    }
  }
}
