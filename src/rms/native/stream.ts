/** A relative or indexed file that RMS wrote, as a record stream. It can only be read. */
import { claimFile } from '../../files/sharing.ts';
import { IMPORT } from '../../generated/messages/import.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { lazy } from '../../system/lazy.ts';
import { gatherBlock } from '../blocks.ts';
import { Definition } from '../fdl/definition.ts';
import { searchValue } from '../keyed/keys.ts';
import type { FileStructure } from '../keyed/record-file.ts';
import type { Opening, RecordSought, RecordStream } from '../stream.ts';
import type { NativeFile, NativeRecord } from './file.ts';
import { IndexedFile } from './indexed.ts';
import { type Prolog, readProlog } from './prolog.ts';
import { RelativeFile } from './relative.ts';

export class NativeStream implements RecordStream {
  readonly isKeyed = true;
  readonly framing = undefined;
  readonly hostFile: number;
  /** Read when they are first wanted, since COPY wants only the bytes, even of a damaged file. */
  private readonly prolog = lazy(() => readProlog(this.hostFile));
  private readonly file = lazy((): NativeFile => {
    const Kind = this.prolog().keys.length > 0 ? IndexedFile : RelativeFile;
    return new Kind(this.hostFile, this.prolog(), this.opening.header.attributes);
  });
  private readonly layout = lazy((): FileStructure => {
    const { keys } = this.prolog();
    const plain = keys.map(({ type, segments, duplicates, changes, nullByte }) => ({
      type,
      segments,
      duplicates,
      changes,
      nullByte,
    }));
    return { attributes: this.file().attributes, keys: plain, fdl: areasAndKeys(this.prolog()) };
  });
  private keyOfReference = 0;
  private following: Iterator<NativeRecord> | undefined;
  private current: NativeRecord | undefined;
  /** Damage stays in the way. It must not pass for the end of the file when the read is tried again. */
  private failure: unknown;
  private isOpen = true;

  constructor(private readonly opening: Opening) {
    this.hostFile = opening.descriptor;
    if (opening.writes) throw RMS.WLK.because(IMPORT.CONVERT);
    if (opening.share) claimFile(opening.descriptor, false, opening.share);
  }

  get structure(): FileStructure {
    return this.layout();
  }

  get address(): number | undefined {
    return this.current?.address;
  }

  get control(): string {
    return this.current?.control ?? '';
  }

  get(): string | null {
    if (this.failure) throw this.failure;
    try {
      this.following ??= this.file().inOrder(0);
      this.current = this.following.next().value;
    } catch (thrown) {
      this.failure = thrown;
      throw thrown;
    }
    return this.current?.record ?? null;
  }

  read(): string | null {
    return this.get();
  }

  readBlock(innerLineFeed?: string): string | null {
    let hasRecords = false;
    // The records before any damage are given first.
    const read = (): string | null => {
      try {
        const record = this.get();
        hasRecords ||= record !== null;
        return record;
      } catch (thrown) {
        if (!hasRecords) throw thrown;
        return null;
      }
    };
    return gatherBlock({ read }, innerLineFeed);
  }

  find(sought: RecordSought): string {
    const { keyOfReference } = this;
    const records =
      'key' in sought
        ? this.file().fromKey(
            keyOfReference,
            searchValue(this.structure.keys[keyOfReference], sought.key),
            sought.match,
          )
        : this.file().fromAddress(Number(sought.address) || 0);
    this.current = records.next().value;
    if (!this.current) throw RMS.RNF;
    this.moveTo(records);
    return this.current.record;
  }

  chooseKey(index: number): void {
    const { keys } = this.structure;
    if (keys.length > 0 && !keys[index]) throw RMS.KRF;
    if (keys.length > 0) this.keyOfReference = index;
  }

  rewind(): void {
    this.moveTo(this.file().inOrder(this.keyOfReference));
  }

  goToEnd(): void {
    if (this.structure.keys.length === 0) this.moveTo([].values());
  }

  readonly put = refuseChange;
  readonly putBlock = refuseChange;
  readonly write = refuseChange;
  readonly update = refuseChange;
  readonly delete = refuseChange;
  readonly truncate = refuseChange;
  readonly batch = refuseChange;

  flush(): void {}

  close(): void {
    if (this.isOpen) this.opening.release();
    this.isOpen = false;
  }

  abandon(): void {
    this.close();
  }

  private moveTo(records: Iterator<NativeRecord>): void {
    this.following = records;
    this.failure = undefined;
  }
}

function refuseChange(): never {
  throw RMS.FAC;
}

function areasAndKeys({ areas, keys, version }: Prolog): string {
  const definition = new Definition();
  for (const [number, { allocation, bucketSize, extension }] of areas.entries())
    definition.section('AREA', number).set({ ALLOCATION: allocation, BUCKET_SIZE: bucketSize, EXTENSION: extension });
  for (const [number, key] of keys.entries()) {
    definition.section('KEY', number).set({
      ...key.placement,
      NAME: key.name,
      PROLOG: number === 0 ? version : undefined,
      DATA_KEY_COMPRESSION: key.compressesKey,
      DATA_RECORD_COMPRESSION: number === 0 ? key.compressesRecord : undefined,
      INDEX_COMPRESSION: key.compressesIndex,
    });
  }
  return [...definition.all('AREA'), ...definition.all('KEY')].flatMap((section) => section.lines()).join('\n');
}
