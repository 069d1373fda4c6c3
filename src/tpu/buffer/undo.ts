/** UNDO and REDO, which DECTPU lacks. A step is all that one key did to a buffer, or one typed word. */
import type { Change } from '../../text/buffer.ts';
import type { EditBuffer, RecordAttributes } from './edit-buffer.ts';

/** Puts `removed` back in the place of the text from (line, offset) to (endLine, endOffset). */
type Reversal = [
  line: number,
  offset: number,
  endLine: number,
  endOffset: number,
  removed: string[],
  records?: RecordAttributes[],
];

const LINES_IN_PAGE = 1024;

class Step {
  /** The count of the last key that added to it. */
  key = -1;
  /** Where the next letter of its word would go, if it is only typing. */
  typingAt: string | undefined = undefined;
  /**
   * A replacement all through a file makes millions of reversals, which as JSON take a tenth of the room. It is kept
   * outside the heap, where garbage is allowed to pile up in proportion to what is alive.
   */
  private pages: Buffer[] = [];
  private recent: Reversal[] = [];
  private recentLines = 0;

  add(reversal: Reversal): void {
    this.recent.push(reversal);
    this.recentLines += reversal[4].length;
    if (this.recentLines < LINES_IN_PAGE) return;
    this.pages.push(Buffer.from(JSON.stringify(this.recent)));
    this.recent = [];
    this.recentLines = 0;
  }

  /** Empties the step, and gives what it had from the newest on. */
  *drain(): Generator<Reversal> {
    const { pages, recent } = this;
    Object.assign(this, new Step());
    yield* recent.reverse();
    for (let page = pages.pop(); page; page = pages.pop()) yield* (JSON.parse(page.toString()) as Reversal[]).reverse();
  }
}

export class UndoHistory {
  private readonly done: Step[] = [];
  private readonly undone: Step[] = [];
  /** The step that is being reversed, which meanwhile fills with the way back. */
  private reversing: Step | undefined;
  /** The newest step when the buffer was last the same as its file; null if there was none. */
  private savedAt: Step | null | undefined;

  /** `currentKey` counts the keys pressed so far. */
  constructor(
    private readonly buffer: EditBuffer,
    private readonly currentKey: () => number,
  ) {
    this.savedAt = buffer.modified ? undefined : null;
  }

  noteSaved(): void {
    this.savedAt = this.done.at(-1) ?? null;
  }

  record(change: Change): void {
    const { buffer } = this;
    const { from, to, lines } = change;
    const removed = buffer.text.slice(from, to);
    const endOffset = (lines.at(-1) as string).length + (lines.length === 1 ? from.offset : 0);
    const reversal: Reversal = [from.line, from.offset, from.line + lines.length - 1, endOffset, removed];
    if (buffer.hasRecords) reversal.push(removed.map((_, index) => buffer.record(from.line + index)));
    (this.reversing ?? this.stepFor(change)).add(reversal);
  }

  undo(): boolean {
    return this.reverse(this.done, this.undone);
  }

  redo(): boolean {
    return this.reverse(this.undone, this.done);
  }

  private stepFor({ from, to, lines }: Change): Step {
    const key = this.currentKey();
    // A letter typed at the end of the buffer comes with a line break.
    const isOneLine = lines.length === 1 || (lines.length === 2 && from.line === this.buffer.text.lineCount);
    const typed = isOneLine && from.line === to.line && lines[0]?.length === 1 ? lines[0] : undefined;
    let step = this.done.at(-1);
    const goesOn = step?.key === key || (typed && typed !== ' ' && step?.typingAt === `${from.line} ${from.offset}`);
    if (!step || !goesOn || step === this.savedAt || this.undone.length > 0) {
      step = new Step();
      this.done.push(step);
      this.undone.length = 0;
    }
    step.typingAt = typed && step.key !== key ? `${from.line} ${from.offset + 1}` : undefined;
    step.key = key;
    return step;
  }

  private reverse(source: Step[], target: Step[]): boolean {
    const { buffer } = this;
    buffer.checkModifiable(0, -1);
    const step = source.pop();
    if (!step) return false;
    this.reversing = step;
    for (const [line, offset, endLine, endOffset, removed, records] of step.drain()) {
      buffer.text.replace({ line, offset }, { line: endLine, offset: endOffset }, removed);
      for (let index = 0; buffer.hasRecords && index < removed.length; index++) {
        buffer.setRecord(line + index, records?.[index] ?? { leftMargin: 1 });
      }
      buffer.moveTo(line, offset);
    }
    this.reversing = undefined;
    target.push(step);
    buffer.modified = (this.done.at(-1) ?? null) !== this.savedAt;
    return true;
  }
}
