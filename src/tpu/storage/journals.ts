/** What keystroke journals and buffer-change journals share: opening the file, and checking what it started from. */
import type { FileEntry } from '../../files/entry.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { TPU } from '../../generated/messages/tpu.ts';
import { fingerprint, type JournalContents, type JournalHeader, readJournal } from '../../text/journal.ts';
import { JournalFile } from '../../text/journal-file.ts';
import type { Session } from '../session.ts';
import { explained, nameOf, parseName, readEntry } from './files.ts';

export function createJournal<Entry>(tpu: Session, name: FileName, header: JournalHeader): JournalFile<Entry> {
  return reporting(tpu, nameOf(name), () => JournalFile.create<Entry>(name, header));
}

export function resumeJournal<Entry>(
  tpu: Session,
  entry: FileEntry,
  contents: JournalContents<Entry>,
): JournalFile<Entry> {
  return reporting(tpu, nameOf(entry), () => JournalFile.resume(entry, contents));
}

function reporting<Entry>(tpu: Session, name: string, open: () => JournalFile<Entry>): JournalFile<Entry> {
  const file = explained(TPU.JRNLOPENERR, name, open);
  // A message changes a buffer, which must wait until the change that is being recorded has been made.
  file.onFailure = (cause) =>
    queueMicrotask(() => {
      tpu.messages.signal(TPU.WRITEERR.with(nameOf(file.entry)).because(cause));
      tpu.outputArrived();
    });
  return file;
}

export function journalContents<Entry>(
  entry: FileEntry,
  editor: string,
  isRecord: (value: unknown) => value is Entry,
): JournalContents<Entry> {
  const contents = explained(TPU.JRNLOPENERR, nameOf(entry), () => readJournal(entry.path, isRecord));
  if (typeof contents === 'string' || contents.header.editor !== editor) throw TPU.NOTJOURNAL.with(nameOf(entry));
  return contents;
}

/** The bytes of the file that a journal starts from; none if `spec` is empty or there is no such file. */
export function startingBytes(tpu: Session, spec: string): Buffer {
  const entry = spec === '' ? undefined : parseName(tpu, spec).first();
  return entry ? explained(TPU.OPENIN, nameOf(entry), () => readEntry(entry)) : Buffer.alloc(0);
}

/** Throws unless the file is as it was when the journal began. */
export function checkedStartingBytes(
  tpu: Session,
  { file, fingerprint: wanted }: JournalHeader,
  journal: FileEntry,
): Buffer {
  const bytes = startingBytes(tpu, file);
  if (fingerprint(bytes) === wanted) return bytes;
  const reason = TPU.TEXT.with(`${file} has changed since journal ${nameOf(journal)} was started`);
  throw TPU.RECOVERFAIL.because(reason);
}
