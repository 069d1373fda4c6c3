/** A sequential file as a record stream: host text, or records in one of the framings. */
import { fstatSync, ftruncateSync, writeSync } from 'node:fs';
import { RMS } from '../generated/messages/rms.ts';
import { setAppending } from '../system/descriptors.ts';
import type { RecordInput } from '../system/streams.ts';
import { Appender } from './appender.ts';
import { recordsIn } from './blocks.ts';
import { FrameReader } from './frames.ts';
import { type Framing, storedFraming, usualControl } from './framing.ts';
import type { FileStructure } from './keyed/record-file.ts';
import { RecordReader } from './reader.ts';
import { countRevision } from './revision.ts';
import type { GetOptions, Opening, PutOptions, RecordSought, RecordStream } from './stream.ts';

export class SequentialStream implements RecordStream {
  readonly isKeyed = false;
  readonly hostFile: number;
  private readonly appender: Appender;
  private opened: RecordReader | FrameReader | undefined;
  private current: string | null = null;
  /** After a put, or `goToEnd`, there is nothing to read. */
  private isAtEnd = false;
  private hasSeenEnd = false;
  private isOpen = true;
  private batches = 0;
  /** Others may write, and the format is one that they may choose a framing for. */
  private readonly mayBeReframed: boolean;
  private readonly isRevised: boolean;

  constructor(
    private readonly opening: Opening,
    framing: Framing | undefined,
  ) {
    const { RFM } = opening.header.attributes;
    this.hostFile = opening.descriptor;
    this.appender = new Appender(opening, framing);
    this.mayBeReframed = opening.share === 'WRITE' && RFM !== undefined;
    // Plain text must not come to need an entry among the attributes just for this.
    this.isRevised = RFM !== undefined;
    if (opening.isNew) this.isAtEnd = true;
    if (opening.stopsAtPresentEnd) this.reader.stopAtPresentEnd();
  }

  get structure(): FileStructure {
    return { attributes: { ...this.opening.header.attributes, ORG: 'SEQ' }, keys: [], fdl: '' };
  }

  get framing(): Framing | undefined {
    return this.appender.framing;
  }

  /** UTF-16 is read as UTF-8, so its records have none. */
  get address(): number | undefined {
    return this.current !== null && this.hasAddresses ? this.reader.recordOffset : undefined;
  }

  get control(): string {
    const { reader } = this;
    return (reader instanceof FrameReader && reader.control) || usualControl(this.opening.header.attributes);
  }

  /** A host program may write to a file of lines itself. */
  get descriptor(): number | undefined {
    return this.opening.writes && this.isAtEnd && this.hasLines ? this.appender.writer.descriptor : undefined;
  }

  get lend(): RecordInput['lend'] {
    const { reader } = this;
    if (this.opening.writes || !this.hasLines) return undefined;
    if (reader instanceof RecordReader) return reader.lend;
    return reader.nextOffset === 0 ? (run) => run(this.hostFile).finally(() => this.goToEnd()) : undefined;
  }

  /** Whether its bytes are lines, to a host program. */
  get hasLines(): boolean {
    const name = this.framing?.name;
    return name === undefined || name === 'LINES' || name === 'FIXED_LINES';
  }

  /** For a file that is still being written: the end of its last record is waited for. */
  follow(): void {
    this.reader.isGrowing = true;
  }

  /** Goes on from a byte of the file, and tells whether it could. The next record may lack its start. */
  skipTo(offset: number): boolean {
    const { reader } = this;
    return reader instanceof RecordReader && reader.skipTo(offset);
  }

  get(options?: GetOptions): string | null {
    if (this.mayBeReframed) this.catchUp();
    this.current = this.isAtEnd ? null : this.reader.read(options?.size);
    this.hasSeenEnd = this.current === null;
    return this.current;
  }

  read(): string | null {
    return this.get();
  }

  readBlock(innerLineFeed?: string): string | null {
    if (this.mayBeReframed) this.catchUp();
    this.current = null;
    return this.isAtEnd ? null : this.reader.readBlock(innerLineFeed);
  }

  find(sought: RecordSought, options?: GetOptions): string {
    if ('key' in sought || typeof sought.address !== 'number' || !this.hasAddresses) throw RMS.IOP;
    this.moveTo(sought.address);
    const record = this.get(options);
    if (record === null) throw RMS.RNF;
    return record;
  }

  chooseKey(): void {}

  rewind(): void {
    this.moveTo(0);
  }

  goToEnd(): void {
    this.current = null;
    this.isAtEnd = true;
  }

  put(record: string, options?: PutOptions): boolean {
    this.startAdding(options?.truncates);
    this.appender.put(record, options?.control);
    this.writeThrough();
    return false;
  }

  putBlock(block: string): void {
    this.startAdding();
    if (this.appender.takesBlock(block)) this.appender.writer.write(block);
    else for (const record of recordsIn(block)) this.appender.put(record);
    this.writeThrough();
  }

  write(text: string): void {
    this.startAdding();
    if (this.appender.holdsText) this.appender.writer.write(text);
    else if (text !== '') for (const record of text.replace(/\n$/, '').split('\n')) this.appender.put(record);
    this.writeThrough();
  }

  /** The record keeps its length. */
  update(record: string, { control }: PutOptions = {}): boolean {
    const { reader, framing, hostFile } = this;
    if (record.length !== this.currentForChange().length) throw RMS.RSZ;
    const { nextOffset } = reader;
    const offset = reader instanceof FrameReader ? reader.dataOffset : reader.recordOffset;
    const stored = reader instanceof FrameReader ? (reader.control ?? '') : '';
    const isLine = !framing || framing.name === 'LINES' || (framing.name === 'COUNTED' && offset < framing.from);
    if (isLine && control !== undefined && this.control !== '' && control !== this.control) throw RMS.IOP;
    if (isLine) this.appender.admitInLine(record);
    else this.appender.storeFraming();
    const field = control?.slice(0, stored.length).padEnd(stored.length, '\0') ?? stored;
    setAppending(hostFile, false);
    try {
      writeSync(hostFile, field + record, offset, 'latin1');
    } finally {
      setAppending(hostFile, true);
    }
    if (this.framing !== framing) this.moveTo(nextOffset);
    this.current = null;
    return false;
  }

  delete(): void {
    throw RMS.IOP;
  }

  truncate(): void {
    this.currentForChange();
    this.cut(this.reader.recordOffset);
  }

  batch<Result>(action: () => Result): Result {
    this.batches++;
    try {
      return action();
    } finally {
      this.batches--;
      this.writeThrough();
    }
  }

  flush(): void {
    this.appender.flush();
  }

  close(): void {
    this.end(() => {
      this.flush();
      if (this.isRevised) countRevision(this.opening);
    });
  }

  abandon(): void {
    this.end(() => this.appender.undo());
  }

  private end(lastStep: () => void): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    try {
      lastStep();
    } finally {
      this.opening.release();
    }
  }

  private get reader(): RecordReader | FrameReader {
    this.opened ??= this.framing ? new FrameReader(this.hostFile, this.framing) : new RecordReader(this.hostFile);
    return this.opened;
  }

  private get hasAddresses(): boolean {
    const { reader } = this;
    return reader instanceof FrameReader || (reader.format?.encoding ?? 'bytes') === 'bytes';
  }

  private moveTo(offset: number): void {
    this.flush();
    this.opened = undefined;
    this.reader.seek(offset);
    this.current = null;
    this.isAtEnd = false;
    this.hasSeenEnd = false;
  }

  private currentForChange(): string {
    if (!this.opening.writes) throw RMS.FAC;
    if (this.current === null) throw RMS.CUR;
    if (!this.hasAddresses) throw RMS.IOP;
    return this.current;
  }

  private startAdding(truncates = false): void {
    if (!this.opening.writes) throw RMS.FAC;
    if (this.mayBeReframed) this.catchUp();
    if (this.isAtEnd) return;
    if (!this.hasSeenEnd && fstatSync(this.hostFile).size > 0 && !this.reader.atEnd()) {
      if (!truncates) throw RMS.NEF;
      if (!this.hasAddresses) throw RMS.IOP;
      this.cut(this.reader.nextOffset);
    }
    this.goToEnd();
  }

  private cut(offset: number): void {
    const { framing } = this;
    ftruncateSync(this.hostFile, offset);
    const isAmongLines = framing?.name === 'COUNTED' && offset < framing.from;
    if (isAmongLines) this.opening.header.store({ COUNTED_FROM: offset || undefined });
    this.appender.restart(isAmongLines ? { ...framing, from: offset } : framing);
    this.goToEnd();
  }

  /** Others who share the file see each record at once, and whole. */
  private writeThrough(): void {
    const { share } = this.opening;
    if ((share === 'READ' || share === 'WRITE') && this.batches === 0) this.flush();
  }

  private catchUp(): void {
    const { framing, opening } = this;
    if (framing && framing.name !== 'LINES') return;
    const before = opening.header.attributes.FRAMING;
    if (opening.header.reread().FRAMING === before) return;
    const offset = this.reader.nextOffset;
    this.appender.restart(storedFraming(opening.header.attributes));
    if (!this.isAtEnd) this.moveTo(offset);
  }
}
