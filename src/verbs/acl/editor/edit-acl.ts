/** EDIT/ACL: the command, and the journal from which a session that was cut off can be recovered. */

import * as v from 'valibot';
import type { Command } from '../../../cld/command.ts';
import { readAcl } from '../../../files/acl/file-acl.ts';
import type { FileEntry } from '../../../files/entry.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import { ACLEDIT } from '../../../generated/messages/acledit.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { SS } from '../../../generated/messages/ss.ts';
import type { Process } from '../../../process/process.ts';
import { explainFailure } from '../../../process/streams/streams.ts';
import type { Utility } from '../../../process/utility.ts';
import { type Condition, type Status, worse } from '../../../system/condition.ts';
import { host } from '../../../system/host.ts';
import { wholeNumber } from '../../../system/stored-json.ts';
import { fingerprint, type JournalHeader, readJournal } from '../../../text/journal.ts';
import { JournalFile } from '../../../text/journal-file.ts';
import { applyAcl } from '../change.ts';
import { formatAce } from '../text.ts';
import { AclBuffer } from './buffer.ts';
import { AclEditor } from './editor.ts';

/** A journal's record: at this row, so many lines gave way to these. */
const CHANGE = v.tuple([wholeNumber(), wholeNumber(), v.array(v.string())]);

type Change = v.InferOutput<typeof CHANGE>;

export const editAcl: Utility = async (command, process) => {
  const name = process.streams.parse(command.required('INPUT'), {}, ACLEDIT.OPENIN);
  const file = explainFailure(ACLEDIT.OPENIN, name, () => name.find());
  if (![0, file.status.uid].includes(host.geteuid?.() ?? 0)) throw ACLEDIT.OPENIN.with(`${file}`).because(SS.NOPRIV);
  const original = readAcl(file).aces.map(formatAce);
  const header = { editor: 'ACL', file: file.path, fingerprint: fingerprint(Buffer.from(original.join(), 'latin1')) };
  const journalName = (label: string): FileName =>
    process.streams.parse(command.value(label) ?? '', { default: '.JOU', related: file.nameAndType }, ACLEDIT.OPENIN);

  // The journal must not become a new version of the very file.
  if (
    command.has('JOURNAL') &&
    journalName('JOURNAL').first()?.path === file.versions?.plainPath &&
    !file.isDirectory
  ) {
    throw ACLEDIT.OPENOUT.with(`${file}`).because(RMS.FLK);
  }
  const lines = [...original];
  const recovered = command.has('RECOVER') ? recover(journalName('RECOVER'), header, lines) : undefined;
  const log = command.has('JOURNAL') ? new ChangeLog(journalName('JOURNAL'), header, original) : undefined;
  let aces: Awaited<ReturnType<AclEditor['run']>>;
  try {
    log?.note(lines);
    if (log && !command.has('KEEP.RECOVERY')) recovered?.delete();
    aces = await edit(command, process, file, lines, log);
  } finally {
    log?.close();
  }

  let status: Status = SS.NORMAL.status;
  const report = (condition: Condition): void => {
    status = worse(status, process.signal(condition));
  };
  const changed = aces?.map(formatAce).join() === original.join() ? undefined : aces;
  if (changed) {
    // The file may have had a new version meanwhile, which has moved this one.
    const current = explainFailure(ACLEDIT.WRITEERR, name, () => name.find());
    explainFailure(ACLEDIT.WRITEERR, `${current}`, () => applyAcl(current, changed, readAcl(current).mode, { report }));
  }
  if (!command.has('KEEP.JOURNAL')) log?.entry.delete();
  if (!log && !command.has('KEEP.RECOVERY')) recovered?.delete();
  return status;
};

async function edit(command: Command, process: Process, file: FileEntry, lines: string[], log?: ChangeLog) {
  const buffer = new AclBuffer(lines, command.value('MODE') !== 'NOPROMPT');
  const editor = new AclEditor(process, buffer, ` ACL of ${file}`, () => log?.note(lines));
  try {
    return await editor.run();
  } finally {
    editor.screen.close();
  }
}

/** Makes the journal's changes to `lines`, and returns its file. */
function recover(name: FileName, header: JournalHeader, lines: string[]): FileEntry {
  return explainFailure(ACLEDIT.OPENIN, name, () => {
    const entry = name.find();
    const contents = readJournal(entry.path, (value) => v.is(CHANGE, value));
    if (typeof contents === 'string' || contents.header.editor !== header.editor) throw ACLEDIT.NOTJOURNAL;
    if (contents.header.fingerprint !== header.fingerprint) throw ACLEDIT.CHANGED;
    for (const [row, count, added] of contents.records) lines.splice(row, count, ...added);
    return entry;
  });
}

class ChangeLog {
  private readonly journal: JournalFile<Change>;

  constructor(
    name: FileName,
    header: JournalHeader,
    private before: readonly string[],
  ) {
    this.journal = explainFailure(ACLEDIT.OPENOUT, name, () => JournalFile.create<Change>(name, header));
    this.journal.onFailure = (cause) => {
      throw ACLEDIT.WRITEERR.with(`${this.entry}`).because(cause);
    };
  }

  get entry(): FileEntry {
    return this.journal.entry;
  }

  /** Writes down the rows that differ from the last time. */
  note(lines: readonly string[]): void {
    const { before } = this;
    const shorter = Math.min(before.length, lines.length);
    let head = 0;
    let tail = 0;
    while (head < shorter && before[head] === lines[head]) head++;
    while (head + tail < shorter && before.at(-1 - tail) === lines.at(-1 - tail)) tail++;
    if (head === before.length && head === lines.length) return;
    this.journal.add([head, before.length - head - tail, lines.slice(head, lines.length - tail)]);
    this.journal.flush();
    this.before = [...lines];
  }

  close(): void {
    this.journal.close();
  }
}
