/** The page's end of the socket: a copy of the display's state, and requests to its windows. */
import {
  DISPLAY_ENDED,
  LONGEST_LIST,
  LONGEST_MESSAGE,
  type ShellMessage,
  type WindowFacts,
} from '../protocol/messages.ts';

const RETRY_MILLISECONDS = 1000;

/** A window's requests, as the page makes them. One that fails shows its message, and gives undefined. */
export type Asking<Requests> = {
  [Name in keyof Requests]: Requests[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result | undefined>
    : never;
};

export interface WindowProps<State, Requests> {
  readonly id: number;
  readonly state: State;
  readonly ask: Asking<Requests>;
  readonly isFront: boolean;
}

class Shell {
  name = '';
  link: 'connecting' | 'open' | 'lost' | 'ended' = 'connecting';
  /** Counts the connections. The windows begin afresh with each. */
  edition = 0;
  windows: WindowFacts[] = [];
  front = 0;
  failure = '';
  onChange = (): void => {};
  readonly streams = new Map<number, (data: string) => void>();
  private socket: WebSocket | undefined;
  private serial = 0;
  private readonly replies = new Map<number, (result: unknown) => void>();

  connect(): void {
    this.socket = new WebSocket(`ws://${location.host}${location.pathname}socket`);
    this.socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    this.socket.onclose = ({ code }) => {
      this.replies.clear();
      this.set({ link: code === DISPLAY_ENDED ? 'ended' : 'lost' });
      if (this.link === 'lost') setTimeout(() => this.connect(), RETRY_MILLISECONDS);
    };
  }

  set(changes: Partial<Shell>): void {
    Object.assign(this, changes);
    this.onChange();
  }

  asking<Requests>(id: number): Asking<Requests> {
    const get =
      (_: unknown, name: string) =>
      (...args: unknown[]) =>
        this.request(id, name, args);
    return new Proxy({}, { get }) as Asking<Requests>;
  }

  private request(id: number, name: string, args: unknown[]): Promise<unknown> {
    const serial = ++this.serial;
    const text = JSON.stringify({ id, serial, name, args });
    const isTooLong = new TextEncoder().encode(text).length > LONGEST_MESSAGE;
    if (isTooLong) this.set({ failure: 'That is too much text to send at once.' });
    if (isTooLong || this.link !== 'open') return Promise.resolve(undefined);
    this.socket?.send(text);
    return new Promise((resolve) => this.replies.set(serial, resolve));
  }

  private change(id: number, changes: (state: Record<string, unknown>) => object): void {
    const changed = (window: WindowFacts) => ({
      ...window,
      state: { ...window.state, ...changes({ ...window.state }) },
    });
    this.set({ windows: this.windows.map((window) => (window.id === id ? changed(window) : window)) });
  }

  private receive(message: ShellMessage): void {
    switch (message.type) {
      case 'display': {
        const { name, windows, front } = message;
        this.set({ name, windows, front, link: 'open', edition: this.edition + 1 });
        break;
      }
      case 'open':
        this.set({ windows: [...this.windows, message.window] });
        break;
      case 'close':
        this.set({ windows: this.windows.filter(({ id }) => id !== message.id) });
        break;
      case 'raise':
        this.set({ front: message.id });
        break;
      case 'update':
        this.change(message.id, () => message.changes);
        break;
      case 'append': {
        const { id, key, items } = message;
        this.change(id, (state) => ({ [key]: [...(state[key] as unknown[]), ...items].slice(-LONGEST_LIST) }));
        break;
      }
      case 'stream':
        this.streams.get(message.id)?.(message.data);
        break;
      case 'reply':
        if (message.failure) this.set({ failure: message.failure });
        this.replies.get(message.serial)?.(message.result);
        this.replies.delete(message.serial);
    }
  }
}

export const shell = new Shell();

/** Cuts a text into pieces that each fit in a message, and never within a character. There is at least one. */
export function piecesOf(text: string): string[] {
  return text.match(/[\s\S]{1,50000}/gu) ?? [''];
}
