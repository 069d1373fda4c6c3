/** The one way to a file's records. */
import { closeSync, fstatSync, openSync } from 'node:fs';
import { BLOCK_SIZE, FileEntry } from '../files/entry.ts';
import { claimFile } from '../files/sharing.ts';
import { fileStatus, isSameFile } from '../files/status.ts';
import type { Attributes } from '../files/versions/attributes.ts';
import type { Draft } from '../files/versions/draft.ts';
import { Versions } from '../files/versions/versions.ts';
import { RMS } from '../generated/messages/rms.ts';
import { readAt, readStart } from '../system/descriptors.ts';
import { native } from '../system/host.ts';
import { framingOf, storedFraming } from './framing.ts';
import { isStoreHead } from './keyed/pages.ts';
import { type FileStructure, layoutOf } from './keyed/record-file.ts';
import { KeyedStream } from './keyed-stream.ts';
import { isProlog } from './native/prolog.ts';
import { NativeStream } from './native/stream.ts';
import { SequentialStream } from './sequential.ts';
import type { Access, Header, Opening, RecordStream } from './stream.ts';

/** An entry, or any host file. */
export interface StoredFile {
  readonly path: string;
  readonly attributes?: Attributes;
}

/** A kind of file that says in its first bytes what it is. Any other file is sequential. */
interface MarkedKind {
  recognizes(head: Buffer): boolean;
  open(opening: Opening): RecordStream;
}

const MARKED_KINDS: readonly MarkedKind[] = [
  { recognizes: isStoreHead, open: (opening) => new KeyedStream(opening) },
  { recognizes: isProlog, open: (opening) => new NativeStream(opening) },
];

/** Opens a file for reading. */
export function openRecords(file: StoredFile, access?: Access & { writes?: false }): RecordStream;
/** Only an entry can be written, since its attributes may have to change. */
export function openRecords(file: FileEntry, access: Access): RecordStream;
export function openRecords(file: StoredFile, access: Access = {}): RecordStream {
  const entry = file instanceof FileEntry ? file : undefined;
  const descriptor = openSync(
    native(access.writes && entry ? entry.pathForUpdate() : file.path),
    access.writes ? 'r+' : 'r',
  );
  const header = new FileHeader(descriptor, file.attributes ?? {}, () => entry);
  try {
    return streamFor({ ...access, descriptor, header, release: () => closeSync(descriptor) });
  } catch (thrown) {
    closeSync(descriptor);
    throw thrown;
  }
}

/** What a relative or indexed file says of itself, be it ours or RMS's own. Undefined for any other file. */
export function builtInStructure(file: StoredFile): FileStructure | undefined {
  if (!isProlog(readStart(file.path, BLOCK_SIZE))) return layoutOf(file.path);
  const records = openRecords(file);
  try {
    return records.isKeyed ? records.structure : undefined;
  } finally {
    records.close();
  }
}

/** Opens a log to add to it, whoever else has it open. */
export function openAtEnd(entry: FileEntry): RecordStream {
  const records = openRecords(entry, { writes: true });
  records.goToEnd();
  return records;
}

/** Opens a draft that has contents already, to add to them. It stays the caller's. */
export function extendDraft(draft: Draft, access: Access): RecordStream {
  const header = new DraftHeader(draft);
  return streamFor({ ...access, writes: true, isNew: true, descriptor: draft.descriptor, header, release() {} });
}

export interface NewFile {
  /** Closing it discards the draft, unless that has been committed. */
  readonly records: RecordStream;
  /** Lets others see the file. More records may follow. */
  commit(): FileEntry;
}

/** Makes an empty draft a file of records: a sequential one with the draft's attributes, unless `structure` says more. */
export function createRecords(draft: Draft, access: Access = {}, structure?: FileStructure): NewFile {
  const header = new DraftHeader(draft);
  const opening = {
    ...access,
    writes: true,
    isNew: true,
    descriptor: draft.descriptor,
    header,
    release: () => draft.discard(),
  };
  try {
    if (access.share) claimFile(draft.descriptor, true, access.share);
    const isSequential = !structure || structure.attributes.ORG === 'SEQ';
    const records = isSequential
      ? new SequentialStream(opening, storedFraming(draft.attributes))
      : new KeyedStream(opening, structure);
    const commit = (): FileEntry => {
      records.flush();
      return draft.commit();
    };
    return { records, commit };
  } catch (thrown) {
    draft.discard();
    throw thrown;
  }
}

function streamFor(opening: Opening): RecordStream {
  const { descriptor, header, share, writes = false } = opening;
  const status = fstatSync(descriptor);
  if (status.isDirectory()) throw RMS.IOP;
  const head = status.isFile() ? readAt(descriptor, 0, BLOCK_SIZE) : undefined;
  // Records that we framed may begin with any bytes, another kind's mark among them.
  const kind = head && !header.attributes.FRAMING ? MARKED_KINDS.find((each) => each.recognizes(head)) : undefined;
  if (kind) return kind.open(opening);
  if (share) claimFile(descriptor, writes, share);
  return new SequentialStream(opening, head && framingOf({ descriptor, size: status.size, head }, header.attributes));
}

class FileHeader implements Header {
  constructor(
    private readonly descriptor: number,
    public attributes: Attributes,
    private readonly entryOf: () => FileEntry | undefined,
  ) {}

  reread(): Attributes {
    const entry = this.entryOf();
    const versions = entry && new Versions(entry.folder.path, entry.hostName);
    if (entry && versions?.numbered(entry.version)) this.attributes = versions.attributes(entry.version);
    return this.attributes;
  }

  /** Fails if the file has lost its name since it was opened. */
  store(changes: Attributes): void {
    const entry = this.entryOf();
    if (!entry || !isSameFile(fileStatus(entry.currentPath), fstatSync(this.descriptor))) throw RMS.FNF;
    entry.setAttributes(changes);
    this.attributes = { ...this.attributes, ...changes };
  }
}

class DraftHeader extends FileHeader {
  constructor(private readonly draft: Draft) {
    super(draft.descriptor, draft.attributes, () => draft.committed);
  }

  override store(changes: Attributes): void {
    if (this.draft.committed) {
      super.store(changes);
    } else {
      this.draft.attributes = { ...this.draft.attributes, ...changes };
      this.attributes = this.draft.attributes;
    }
  }
}
