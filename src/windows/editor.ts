/** The editor window. Its buffers live here, and the page sends each change as it is made. */
import { isUtf8 } from 'node:buffer';
import * as v from 'valibot';
import type { FileEntry } from '../files/entry.ts';
import { fileCondition } from '../files/host-errors.ts';
import { DECW } from '../generated/messages/decw.ts';
import type { Process } from '../process/process.ts';
import { decodeText, encodeText, toMultinational } from '../text/characters.ts';
import { readFile, writeVersion } from '../text/files.ts';
import type { Display } from './display.ts';
import { listFiles } from './file-list.ts';
import type { EditorRequests, EditorState } from './protocol/editor.ts';
import { COUNT, TEXT, Window } from './window.ts';

const MEGABYTES = 16;
const LIMIT = { bytes: MEGABYTES << 20, refusal: DECW.TOOLARGE.with(MEGABYTES) };

interface EditorBuffer {
  name: string;
  hasFile: boolean;
  /** In Unicode, since the page counts its characters. Lines end in a line feed alone. */
  text: string;
  lineEnd: string;
  /** Whether its file was in DEC MCS, rather than UTF-8. */
  isMultinational?: boolean;
  revision: number;
  isChanged: boolean;
}

const editors = new WeakMap<Display, Editor>();

function withoutVersion(entry: FileEntry): string {
  return `${entry}`.replace(/;\d+$/, '');
}

/** The window stays when the utility that opened it has ended, so that no change is lost with that. */
export function editFile(display: Display, process: Process, entry: FileEntry | undefined, line: number): void {
  const known = editors.get(display);
  const editor = known?.window.isOpen ? known : new Editor(display, process);
  editors.set(display, editor);
  editor.window.raise();
  if (entry) editor.open(entry, line);
}

class Editor {
  readonly window: Window<EditorState, EditorRequests>;
  private readonly buffers = new Map<number, EditorBuffer>();
  private lastId = 0;

  constructor(
    display: Display,
    private readonly process: Process,
  ) {
    const state = { buffers: [], current: 0, focus: { line: 1, serial: 0 }, message: '' };
    this.window = new Window<EditorState, EditorRequests>(display, 'editor', 'Editor', state, {
      text: [[COUNT], (id) => ({ text: encodeText(this.buffer(id).text), revision: this.buffer(id).revision })],
      change: [[COUNT, COUNT, COUNT, COUNT, v.string()], (...args) => this.change(...args)],
      select: [[COUNT], (id) => this.show(id)],
      create: [[], () => this.create()],
      open: [[TEXT], (spec) => this.open(process.files.parse(spec).find(), 1)],
      save: [[COUNT, TEXT], (id, spec) => this.save(this.buffer(id), spec)],
      discard: [[COUNT], (id) => this.discard(id)],
      close: [[], () => this.window.close()],
      files: [[TEXT], (filter) => listFiles(process, filter)],
    });
    this.create();
  }

  open(entry: FileEntry, line: number): void {
    const name = withoutVersion(entry);
    const [id, known] = [...this.buffers].find(([, buffer]) => buffer.name === name) ?? [];
    if (id && known?.isChanged) {
      this.show(id);
    } else {
      const bytes = readFile(entry, LIMIT);
      const contents = decodeText(bytes.toString('latin1'));
      const lineEnd = contents.includes('\r\n') && !/(?<!\r)\n/.test(contents) ? '\r\n' : '\n';
      if (id) this.buffers.delete(id);
      this.add({
        name,
        hasFile: true,
        text: contents.replaceAll(lineEnd, '\n'),
        lineEnd,
        isMultinational: !isUtf8(bytes),
      });
    }
    this.window.update({ focus: { line, serial: this.window.state.focus.serial + 1 } });
  }

  private buffer(id: number): EditorBuffer {
    const buffer = this.buffers.get(id);
    if (!buffer) throw DECW.BADREQUEST;
    return buffer;
  }

  private create(): void {
    const name = this.buffers.size === 0 ? 'main_buffer' : `buffer_${this.lastId + 1}`;
    this.add({ name, hasFile: false, text: '', lineEnd: '\n' });
  }

  private add(buffer: Omit<EditorBuffer, 'revision' | 'isChanged'>): void {
    this.buffers.set(++this.lastId, { ...buffer, revision: 0, isChanged: false });
    this.show(this.lastId);
  }

  private discard(id: number): void {
    this.buffers.delete(id);
    if (this.buffers.size === 0) this.create();
    else this.show();
  }

  private show(wanted = this.window.state.current, message = ''): void {
    const buffers = [...this.buffers].map(([id, { name, hasFile, isChanged }]) => ({ id, name, hasFile, isChanged }));
    this.window.update({ buffers, message, current: this.buffers.has(wanted) ? wanted : (buffers.at(-1)?.id ?? 0) });
  }

  private change(id: number, revision: number, from: number, to: number, inserted: string): boolean {
    const buffer = this.buffer(id);
    const { text, isChanged } = buffer;
    if (revision !== buffer.revision || from > to || to > text.length) return false;
    if (text.length - (to - from) + inserted.length > LIMIT.bytes) throw LIMIT.refusal;
    buffer.text = text.slice(0, from) + decodeText(inserted) + text.slice(to);
    buffer.revision++;
    buffer.isChanged = true;
    if (!isChanged) this.show();
    return true;
  }

  private save(buffer: EditorBuffer, spec: string): void {
    const name = this.process.files.parse(spec || buffer.name);
    const text = buffer.text.replaceAll('\n', buffer.lineEnd);
    const bytes = Buffer.from((buffer.isMultinational && toMultinational(text)) || encodeText(text), 'latin1');
    try {
      const entry = writeVersion(name.create(), [bytes], { durable: true });
      Object.assign(buffer, { name: withoutVersion(entry), hasFile: true, isChanged: false });
      this.show(undefined, `Saved as ${entry}`);
    } catch (thrown) {
      throw DECW.OPENOUT.with(`${name}`).because(fileCondition(thrown));
    }
  }
}
