/** A relative or indexed file as a record stream. `keyed/` does the work. */
import { fdatasyncSync } from 'node:fs';
import { claimFile } from '../files/sharing.ts';
import { RMS } from '../generated/messages/rms.ts';
import { gatherBlock, recordsIn } from './blocks.ts';
import { Cursor } from './keyed/cursor.ts';
import { type FileStructure, RecordFile } from './keyed/record-file.ts';
import { countRevision } from './revision.ts';
import type { GetOptions, Opening, PutOptions, RecordAddress, RecordSought, RecordStream } from './stream.ts';

export class KeyedStream implements RecordStream {
  readonly isKeyed = true;
  readonly framing = undefined;
  readonly control = '';
  readonly hostFile: number;
  private opened: Cursor | undefined;
  private isOpen = true;

  /** With a `structure`, the file is empty and becomes one of that. */
  constructor(
    private readonly opening: Opening,
    structure?: FileStructure,
  ) {
    const { descriptor, writes = false, share } = opening;
    this.hostFile = descriptor;
    if (structure) this.opened = new Cursor(RecordFile.create(descriptor, structure));
    else if (share) this.opened = Cursor.open(descriptor, writes, share);
    else if (writes) this.opened = new Cursor(RecordFile.open(descriptor, true, false));
    else claimFile(descriptor, false, 'WRITE');
  }

  /** A utility's first read opens the store, since COPY wants only the bytes, even of a damaged file. */
  get cursor(): Cursor {
    this.opened ??= Cursor.open(this.hostFile, false, 'WRITE');
    return this.opened;
  }

  get structure(): FileStructure {
    return this.cursor.file.layout;
  }

  get address(): RecordAddress | undefined {
    return this.cursor.currentId;
  }

  get(options?: GetOptions): string | null {
    return this.cursor.next(options?.locks ?? false);
  }

  read(): string | null {
    return this.cursor.next(false);
  }

  readBlock(innerLineFeed?: string): string | null {
    return this.cursor.file.store.hold(() => gatherBlock(this, innerLineFeed));
  }

  find(sought: RecordSought, { locks = false }: GetOptions = {}): string {
    if ('key' in sought) return this.cursor.find(sought.key, sought.match, locks);
    return this.cursor.findId(`${sought.address}`, locks);
  }

  chooseKey(index: number): void {
    this.cursor.chooseKey(index);
  }

  rewind(): void {
    this.cursor.rewind();
  }

  goToEnd(): void {
    this.cursor.goToEnd();
  }

  put(record: string, options?: PutOptions): boolean {
    return this.writable.put(record, options?.number);
  }

  putBlock(block: string): void {
    this.batch(() => {
      for (const record of recordsIn(block)) this.put(record);
    });
  }

  write(text: string): void {
    this.writable.write(text);
  }

  update(record: string): boolean {
    return this.writable.update(record);
  }

  delete(): void {
    this.writable.delete();
  }

  unlock(): void {
    this.cursor.release();
  }

  truncate(): void {
    throw RMS.IOP;
  }

  batch<Result>(action: () => Result): Result {
    return this.writable.file.change(action);
  }

  /** Each change is in the file when it returns. A new file must be on the disk too, before it gets its name. */
  flush(): void {
    if (this.opening.isNew) fdatasyncSync(this.hostFile);
  }

  close(): void {
    this.end(() => {
      this.opened?.close();
      countRevision(this.opening);
    });
  }

  /** A draft that could not be committed is closed already, so nothing is left to bring to the disk. */
  abandon(): void {
    if (this.opening.isNew) this.end(() => this.opened?.file.store.close());
    else this.close();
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

  private get writable(): Cursor {
    if (!this.opening.writes) throw RMS.FAC;
    return this.cursor;
  }
}
