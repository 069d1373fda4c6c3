import type { Tty } from '../host/tty.ts';
import { type KeyTable, loadKeyTable } from './key-table.ts';
import { decodeKey, type Key, PASTE_END, PASTE_START } from './keys.ts';

/** The most that the host's driver holds. */
const QUEUE_SIZE = 4095;

function bytesOfKey({ name, text, sequence }: Key): string {
  if (name === 'PASTE') return text.replaceAll('\n', '\r');
  return name === 'DELETE' ? text : sequence;
}

/** The type-ahead buffer: keys that have been taken from the host's driver and not yet read. */
export class Keyboard {
  private keys: Key[] = [];
  private next = 0;
  /** The start of a key, or of a paste, whose end has not arrived; in pieces, as a paste may be long. */
  private partial: string[] = [];
  private loadedTable: KeyTable | undefined;

  /** `intercept` sees each key as it arrives, and returns true for one that is not to be kept. */
  constructor(
    private readonly tty: Tty,
    private readonly intercept: (key: Key) => boolean,
  ) {}

  get table(): KeyTable {
    this.loadedTable ??= loadKeyTable();
    return this.loadedTable;
  }

  get isEmpty(): boolean {
    return this.next === this.keys.length;
  }

  /** Takes in what has been typed. Returns false if the terminal is gone. */
  receive(oneLine: boolean): boolean {
    const pasting = this.partial[0]?.startsWith(PASTE_START) ?? false;
    const piece = this.tty.read(oneLine && !pasting);
    if (!piece) return piece !== null;
    const recent = this.partial.slice(-PASTE_END.length).join('').slice(-PASTE_END.length) + piece;
    this.partial.push(piece);
    if (pasting && !recent.includes(PASTE_END)) {
      // Ctrl/Y or Ctrl/C by itself is a person, whose paste has lost its end.
      if (piece !== '\x19' && piece !== '\x03') return true;
      this.partial = [piece];
    }
    this.decode(this.partial.splice(0).join(''));
    return true;
  }

  take(): Key | undefined {
    const key = this.keys[this.next];
    if (key && ++this.next === this.keys.length) this.purge();
    return key;
  }

  /** A key's bytes, or else those of a key that has only begun. */
  takeSequence(): string | undefined {
    const key = this.take();
    if (key) return bytesOfKey(key);
    return this.partial[0]?.startsWith(PASTE_START) ? undefined : this.partial.splice(0).join('') || undefined;
  }

  /** The bytes of all the keys. */
  peek(): string {
    return this.keys.slice(this.next).map(bytesOfKey).join('') + this.partial.join('');
  }

  /** Puts keys before all others. */
  unshift(keys: Key[]): void {
    this.keys = keys.concat(this.keys.slice(this.next));
    this.next = 0;
  }

  purge(): void {
    this.keys = [];
    this.next = 0;
  }

  /** Hands the type-ahead to the program that reads next, as far as the host allows. */
  giveBack(change: () => void): void {
    const canUnread = this.tty.isRaw && this.tty.canUnread();
    // What the driver still holds goes round too, so that it is echoed and a Ctrl/Z in it counts.
    if (canUnread) this.receive(false);
    change();
    if (!canUnread) return;
    const text = this.keys.slice(this.next).reduce((all, key) => all + (key.text || key.sequence), '');
    if (text.length > QUEUE_SIZE) return;
    this.tty.unread(text);
    this.purge();
  }

  private decode(input: string): void {
    let offset = 0;
    for (let key = decodeKey(input, 0, this.table); key; key = decodeKey(input, offset, this.table)) {
      offset += key.sequence.length;
      const deletes = key.sequence === '\b' && this.tty.backspaceDeletes;
      if (deletes) this.keys.push({ ...key, name: 'DELETE', text: '\x7f', label: 'Backspace' });
      else if (!this.intercept(key)) this.keys.push(key);
    }
    if (offset < input.length) this.partial = [input.slice(offset)];
  }
}
