/** Adds records to a sequential file, and chooses its framing: none, for as long as they are lines of text. */
import { fstatSync, ftruncateSync } from 'node:fs';
import type { Attributes } from '../files/versions/attributes.ts';
import { RMS } from '../generated/messages/rms.ts';
import { setAppending } from '../system/descriptors.ts';
import { hidesLineFeeds } from './blocks.ts';
import { formatOfAttributes, MAXIMUM_VARIABLE } from './encoding.ts';
import { FrameWriter, frame, missingEnd } from './frames.ts';
import { controlSize, type Framing, fixedSize, storedFraming, usualControl } from './framing.ts';
import { storeIfPossible } from './revision.ts';
import type { Opening } from './stream.ts';
import { RecordWriter } from './writer.ts';

/** What a reader of host text would take for a line's end, or for the sign of an encoding. */
const NO_TEXT = /[\0\n]|\r$|^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;
const STARTS_WITH_MARK = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;

export class Appender {
  private opened: RecordWriter | undefined;
  /** The file as it was before the first record was added. */
  private before: { size: number; attributes: Attributes } | undefined;
  /** Whether a line of text may go straight to the writer. */
  private takesText = false;
  /** The records of a Stream_LF file that the writer holds back. To look into each would slow WRITE by a third. */
  private unchecked: string[] | undefined;

  constructor(
    private readonly opening: Opening,
    public framing: Framing | undefined,
  ) {}

  put(record: string, control?: string): void {
    if (this.unchecked) this.unchecked.push(record);
    if (this.unchecked || (this.takesText && control === undefined && !NO_TEXT.test(record))) this.writer.put(record);
    else this.putAny(record, control);
  }

  /** Whether all the records of a block can go as they are. */
  takesBlock(block: string): boolean {
    const isText = !(block.includes('\0') || block.includes('\r\n') || hidesLineFeeds(block));
    return isText && !STARTS_WITH_MARK.test(block) && this.holdsText;
  }

  /** Whether the file is lines that end in line feeds or as it was saved, of any length. */
  get holdsText(): boolean {
    const { framing, attributes } = this;
    if (attributes.MRS || fixedSize(attributes) > 0) return false;
    if (framing) return framing.name === 'LINES' && framing.end === '\n';
    return !this.takesBytes || this.size > 0;
  }

  get writer(): RecordWriter {
    this.opened ??= this.openWriter();
    return this.opened;
  }

  /** A record is to take the place of one in a line. Throws unless it would come back from there. */
  admitInLine(record: string): void {
    const { lineEnd } = formatOfAttributes(this.attributes);
    if (record.includes(this.framing ? lineEnd : '\n')) throw RMS.IOP;
    if (!this.framing && NO_TEXT.test(record) && this.isAsWeWrite) this.markLines();
  }

  /** A framing that was found in the file is stored before a change, after which its bytes might suggest another. */
  storeFraming(): void {
    const { framing } = this;
    if (framing && framing.name !== this.attributes.FRAMING)
      storeIfPossible(this.opening.header, this.describe(framing));
  }

  /** Another opener has chosen a framing, or the file has been cut. */
  restart(framing: Framing | undefined): void {
    this.flush();
    this.framing = framing;
    this.opened = undefined;
    this.takesText = false;
    this.unchecked = undefined;
  }

  flush(): void {
    this.opened?.flush();
  }

  /** Puts the file back as it was. */
  undo(): void {
    const { before, opening } = this;
    this.opened?.drop();
    // A draft goes as a whole, and may be closed already.
    if (opening.isNew || !before || !fstatSync(opening.descriptor).isFile()) return;
    if (before.size < this.size) ftruncateSync(opening.descriptor, before.size);
    const { FRAMING, COUNTED_FROM, RFM, RAT, FSZ } = before.attributes;
    if (FRAMING !== this.attributes.FRAMING) storeIfPossible(opening.header, { FRAMING, COUNTED_FROM, RFM, RAT, FSZ });
  }

  private get attributes(): Attributes {
    return this.opening.header.attributes;
  }

  /** A program gives a file of undefined format its bytes. A utility gives it lines, whose ends must not be lost. */
  private get takesBytes(): boolean {
    return this.attributes.RFM === 'UDF' && this.opening.packs === true;
  }

  private get isVariable(): boolean {
    const { RFM } = this.attributes;
    return RFM === undefined ? this.opening.isVariable === true : RFM === 'VAR' || RFM === 'VFC';
  }

  private get size(): number {
    this.flush();
    return fstatSync(this.opening.descriptor).size;
  }

  /** False for text that came in another encoding or with other line ends, which goes on as it began. */
  private get isAsWeWrite(): boolean {
    const { encoding, markLength, lineEnd } = this.writer.format;
    const isFile = fstatSync(this.opening.descriptor).isFile();
    return (
      isFile && encoding === 'bytes' && markLength === 0 && lineEnd === formatOfAttributes(this.attributes).lineEnd
    );
  }

  private openWriter(): RecordWriter {
    const { descriptor } = this.opening;
    const { framing, attributes } = this;
    setAppending(descriptor, true);
    const writer = framing
      ? new FrameWriter(descriptor)
      : RecordWriter.continuing(descriptor, formatOfAttributes(attributes));
    const { size } = fstatSync(descriptor);
    this.before ??= { size, attributes };
    if (framing) writer.write(missingEnd(descriptor, size, framing));
    this.storeFraming();
    return writer;
  }

  private putAny(record: string, given: string | undefined): void {
    const { attributes } = this;
    const size = fixedSize(attributes);
    if (size > 0 ? record.length !== size : attributes.MRS && record.length > attributes.MRS) throw RMS.RSZ;
    const usual = usualControl(attributes);
    const control = given?.slice(0, usual.length).padEnd(usual.length, '\0') ?? usual;
    if (!this.framing || this.framing.name === 'LINES') this.reframe(record, control !== usual);
    // Opening the writer may store what kind of file this is.
    const { writer, framing } = this;
    if (framing) writer.write(frame(framing, record, control || usualControl(this.attributes)));
    else writer.put(record);
    this.takesText = !framing && !attributes.MRS && size === 0;
    if (this.takesText && !this.isVariable && writer.format.lineEnd === '\n' && this.isAsWeWrite) {
      this.unchecked = [];
      writer.inspect = (text) => this.checkHeldBack(text);
    }
  }

  /** No byte of a Stream_LF file depends on its framing, so that can wait until the records are about to be written. */
  private checkHeldBack(text: string): void {
    const records = this.unchecked;
    if (!records) return;
    this.unchecked = [];
    if (this.framing || !(text.includes('\0') || text.includes('\r\n'))) return;
    if (!records.some((record) => NO_TEXT.test(record) && !record.includes('\n'))) return;
    this.framing = { name: 'LINES', end: '\n' };
    this.storeFraming();
  }

  /** Gives the file the framing that a record needs. */
  private reframe(record: string, hasControl: boolean): void {
    const { attributes, opening } = this;
    const { RFM } = attributes;
    const hasLineFeed = record.includes('\n');
    if (fixedSize(attributes) > 0 || this.takesBytes) {
      if (this.framing || this.size > 0) return;
      const fixed = opening.packs || hasLineFeed ? 'FIXED' : 'FIXED_LINES';
      this.choose({ FRAMING: RFM === 'UDF' ? 'BYTES' : fixed });
      return;
    }
    if (!hasControl && !NO_TEXT.test(record)) return;
    if (!this.framing && !this.isAsWeWrite) return;
    const needsCounts = hasControl || hasLineFeed || (opening.packs && !this.framing && this.size === 0);
    if (this.isVariable && needsCounts) {
      if (record.length + controlSize(attributes) > MAXIMUM_VARIABLE) throw RMS.RSZ;
      this.writer.endLine();
      this.choose({
        FRAMING: 'COUNTED',
        COUNTED_FROM: this.size || undefined,
        RFM: RFM ?? 'VAR',
        RAT: attributes.RAT ?? 'CR',
      });
    } else if (!this.framing && !(hasLineFeed && this.writer.format.lineEnd === '\n')) {
      // In Stream_LF a record with line feeds is just so many lines of text, as on VMS.
      this.markLines();
    }
  }

  private choose(changes: Attributes): void {
    this.before ??= { size: this.size, attributes: this.attributes };
    this.opening.header.store(changes);
    this.restart(storedFraming(this.attributes));
  }

  /** Its bytes stay what they would have been. */
  private markLines(): void {
    this.writer.endLine();
    this.restart({ name: 'LINES', end: formatOfAttributes(this.attributes).lineEnd });
    this.storeFraming();
  }

  /** The attributes that record a framing which was found in the file, or which changes none of its bytes. */
  private describe(framing: Framing): Attributes {
    const { name: FRAMING } = framing;
    const { RAT } = this.attributes;
    if (framing.name !== 'COUNTED') return { FRAMING, COUNTED_FROM: undefined };
    if (framing.controlSize === 0) return { FRAMING, RFM: 'VAR', RAT: RAT ?? 'CR' };
    return { FRAMING, RFM: 'VFC', FSZ: framing.controlSize, RAT: RAT ?? 'PRN' };
  }
}
