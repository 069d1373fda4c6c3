/** BACKUP from disk to disk. Unlike COPY it makes directories, and keeps versions, dates and protection. */

import { chmodSync, chownSync, closeSync, futimesSync, openSync, readlinkSync, symlinkSync } from 'node:fs';
import type { Command, Item } from '../../cld/command.ts';
import { copyHostAcl } from '../../files/acl/posix.ts';
import { BLOCK_SIZE, type FileEntry } from '../../files/entry.ts';
import type { Place } from '../../files/names/expand.ts';
import { FileName } from '../../files/names/file-name.ts';
import { type Folder, findFolder, makeFolder, makeSubfolder } from '../../files/names/folder.ts';
import { escapeDirectoryName, joinPath } from '../../files/names/names.ts';
import { changingFolder } from '../../files/names/spellings.ts';
import { isSameFile, linkStatus } from '../../files/status.ts';
import { folderVersionLimit, setFolderVersionLimit } from '../../files/versions/history.ts';
import { BACKUP } from '../../generated/messages/backup.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import type { Owner } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition, Status } from '../../system/condition.ts';
import { readAt } from '../../system/descriptors.ts';
import { native } from '../../system/host.ts';
import { formatTime, now } from '../../system/time.ts';
import { type Input, Selection } from '../../utility/selection.ts';
import { ownerFor } from './attributes.ts';
import { QUIET_SUCCESS } from './messages.ts';
import { OutputName, Products } from './output-name.ts';
import { Source } from './transfer.ts';

const COMPARED_AT_ONCE = 512 * BLOCK_SIZE;

export function copyOrCompareFiles(command: Command, process: Process): Promise<Status> {
  return new Backup(command, process).run();
}

export function selectInputs(command: Command, process: Process, accept: (entry: FileEntry) => boolean): Selection {
  const selection: Selection = new Selection(command, process, {
    notFound: BACKUP.OPENIN,
    default: '*.*;*',
    diskOnly: true,
    skipsDirectories: false,
    accept,
    question: (input) => `${input}, ${command.has('COMPARE') ? 'compare' : 'copy'}?`,
    onNotFound: (spec, cause) => {
      const isEmpty = cause.is(RMS.FNF) && /(?<!\^)[*%].*;|\.\.\./.test(spec);
      if (!isEmpty) selection.report(BACKUP.OPENIN.with(spec).because(cause));
    },
  });
  return selection;
}

/** /RECORD or /DELETE, for the files that have been copied well. */
export async function finishOriginals(
  command: Command,
  process: Process,
  selection: Selection,
  originals: readonly FileEntry[],
): Promise<void> {
  const BDT = formatTime(now());
  for (const original of originals) {
    await process.interrupts.checkpoint();
    if (command.has('RECORD'))
      await selection.attempt(BACKUP.WRITEERR, original, () => original.setAttributes({ BDT }));
    const isDeleted =
      command.has('DELETE') && (await selection.attempt(BACKUP.DELETEERR, original, () => original.delete()));
    if (isDeleted && command.has('LOG')) selection.report(BACKUP.DELETED.with(`${original}`));
  }
}

class Backup {
  private readonly selection: Selection;
  private readonly outputName: OutputName;
  private readonly output: Item;
  private readonly products = new Products();
  /** For the passes that follow the copying. */
  private readonly copied: [original: FileEntry, copy: FileEntry][] = [];

  constructor(
    private readonly command: Command,
    private readonly process: Process,
  ) {
    this.output = command.items('OUTPUT')[0] as Item;
    this.outputName = new OutputName(process, this.output.text, BACKUP.OPENOUT);
    if (!process.files.parse(this.output.text).isOnDisk) throw CLI.UNSUPQUAL.with('BACKUP to a device');
    this.selection = selectInputs(command, process, (entry) => !this.products.has(entry));
  }

  async run(): Promise<Status> {
    const { command, selection } = this;
    let count = 0;
    for await (const inputs of selection.byName()) {
      // New numbers are given from the oldest up, so that the newest stays the newest.
      for (const input of command.has('NEW_VERSION') ? inputs.toReversed() : inputs) {
        const name = this.nameFor(input);
        const step = command.has('COMPARE') ? this.compareInput : this.copyInput;
        await selection.attempt(BACKUP.OPENOUT, name, () => step.call(this, input, name));
        count++;
      }
    }
    if (count === 0) selection.report(BACKUP.NOFILES.with(upcase(command.values('INPUT').join())));
    await this.followUp();
    return selection.status ?? QUIET_SUCCESS;
  }

  private log(message: Condition): void {
    if (this.command.has('LOG')) this.selection.report(message);
  }

  private nameFor(input: Input): FileName {
    const { spec } = this.outputName.for(input);
    return new FileName(this.process.files, [{ ...spec, version: spec.version || `${input.file.version}` }]);
  }

  private async copyInput(input: Input, name: FileName): Promise<void> {
    const { file } = input;
    const folder = this.makeFolders(name.spec);
    if (file.isSymbolicLink) this.copyLink(file, folder, name);
    else if (file.isDirectory) this.copyDirectory(file, folder);
    else if (file.status.isFile())
      await Source.with(this.process, input, BACKUP, (source) => this.copyFile(source, name));
    else throw BACKUP.OPENIN.with(`${file}`).because(RMS.IOP);
  }

  /** The part that was typed follows the usual rule for case; the rest is spelt as the input is. */
  private makeFolders(place: Place): Folder {
    const { outputName } = this;
    const known = findFolder(place);
    if (known) return known;
    this.makeFolder(outputName.top, outputName.given.keepsCase ?? false);
    return this.makeFolder(place, true);
  }

  private makeFolder(place: Place, keepsCase: boolean): Folder {
    const isNew = !findFolder(place);
    const folder = makeFolder(place, keepsCase, this.products.addFolder);
    if (isNew) this.log(BACKUP.CREDIR.with(this.process.files.formatFolder(folder)));
    return folder;
  }

  private copyDirectory(original: FileEntry, parent: Folder): void {
    const place = { ...parent, directory: [...parent.directory, escapeDirectoryName(original.hostName)] };
    if (!this.outputName.isTree || (!original.showsCase && findFolder(place))) return;
    if (!makeSubfolder(parent.path, original.hostName)) return;
    const path = joinPath(parent.path, original.hostName);
    this.products.addFolder(path);
    this.log(BACKUP.CREDIR.with(this.process.files.formatFolder({ ...place, path })));
    setFolderVersionLimit(path, folderVersionLimit(original.path));
    // Its files are still to come.
    chmodSync(native(path), original.status.mode | 0o700);
    copyHostAcl(original.path, path, original.mode | 0o700);
    this.giveOwner(path, original);
  }

  private copyLink(original: FileEntry, folder: Folder, name: FileName): void {
    const hostName = original.isDirectory ? original.hostName : name.destination().hostName;
    const path = joinPath(folder.path, hostName);
    const text = readlinkSync(native(original.path), 'latin1');
    if (linkStatus(path)?.isSymbolicLink() && readlinkSync(native(path), 'latin1') === text) return;
    changingFolder(folder.path, hostName, () => symlinkSync(native(text), native(path)));
    this.log(BACKUP.CREATED.with(`${name}`));
  }

  private async copyFile(source: Source, name: FileName): Promise<void> {
    const { command } = this;
    const original = source.input.file;
    const existing = name.first();
    // With /DELETE, a file that had replaced itself would be lost.
    if (!command.has('NEW_VERSION') && isSameFile(existing?.status, original.status)) throw RMS.FEX;
    const isRenumbered = command.has('NEW_VERSION');
    const supersedes = command.has('REPLACE') || command.has('OVERLAY');
    const draft = name.create(
      isRenumbered ? { number: undefined, atLeast: Number(name.spec.version) } : { supersedes },
    );
    const hasData = !original.attributes.NOBACKUP || command.has('IGNORE.NOBACKUP');
    try {
      copyHostAcl(original.path, draft.path, original.mode);
      draft.mode = original.mode & 0o777;
      draft.attributes = original.attributes;
      if (hasData) await source.copyTo(draft);
      else this.selection.report(BACKUP.NOBACKUP.with(`${original}`));
      futimesSync(draft.descriptor, original.status.atimeMs / 1000, original.status.mtimeMs / 1000);
      this.giveOwner(draft.path, original);
      const copy = draft.commit();
      this.products.add(copy);
      if (hasData && ['VERIFY', 'RECORD', 'DELETE'].some((label) => command.has(label)))
        this.copied.push([original, copy]);
      this.log(BACKUP.CREATED.with(`${copy}`));
    } finally {
      draft.discard();
    }
  }

  private giveOwner(path: string, original: FileEntry): void {
    const { output } = this;
    const label = output.isLocal('BY_OWNER') ? 'BY_OWNER' : 'OWNER_UIC';
    const isOriginal = output.has(label) && (output.value(label) ?? 'ORIGINAL') === 'ORIGINAL';
    const owner: Owner | undefined = isOriginal ? original.status : ownerFor(output, label)?.(path);
    if (owner) chownSync(native(path), owner.uid, owner.gid);
  }

  private async compareInput({ file }: Input, name: FileName): Promise<void> {
    if (file.isDirectory && !this.outputName.isTree) return;
    const other = explainFailure(BACKUP.OPENIN, name, () => name.find());
    if (file.status.isFile()) await this.compare(file, other);
  }

  /** Reports each block that differs, and tells whether none did. */
  private async compare(original: FileEntry, other: FileEntry): Promise<boolean> {
    const descriptors: number[] = [];
    let isSame = true;
    const differ = (message: Condition): void => {
      isSame = false;
      this.selection.report(message);
    };
    try {
      for (const entry of [original, other]) {
        descriptors.push(explainFailure(BACKUP.OPENIN, `${entry}`, () => openSync(native(entry.currentPath), 'r')));
      }
      for (let start = 0, more = true; more; start += COMPARED_AT_ONCE) {
        const [ours, theirs] = descriptors.map((each) => readAt(each, start, COMPARED_AT_ONCE)) as [Buffer, Buffer];
        for (const block of differingBlocks(ours, theirs))
          differ(BACKUP.VERIFYERR.with(start / BLOCK_SIZE + block, `${other}`));
        if (ours.length !== theirs.length) differ(BACKUP.EOFMISMATCH.with(`${other}`));
        more = ours.length > 0 && ours.length === theirs.length;
        await this.process.interrupts.checkpoint();
      }
    } finally {
      for (const descriptor of descriptors) closeSync(descriptor);
    }
    this.log(BACKUP.COMPARED.with(`${other}`));
    return isSame;
  }

  /** /VERIFY, then /RECORD or /DELETE for each file that has been copied well. */
  private async followUp(): Promise<void> {
    const { command, selection } = this;
    const good: FileEntry[] = [];
    if (command.has('VERIFY') && this.copied.length > 0) selection.report(BACKUP.STARTVERIFY);
    for (const [original, copy] of this.copied) {
      await selection.attempt(BACKUP.READERR, copy, async () => {
        if (!command.has('VERIFY') || (await this.compare(original, copy))) good.push(original);
      });
    }
    await finishOriginals(command, this.process, selection, good);
  }
}

/** Counted from 1, as far as the shorter goes. */
function differingBlocks(ours: Buffer, theirs: Buffer): number[] {
  const blocks: number[] = [];
  const length = ours.equals(theirs) ? 0 : Math.min(ours.length, theirs.length);
  for (let start = 0; start < length; start += BLOCK_SIZE) {
    const end = Math.min(start + BLOCK_SIZE, length);
    if (ours.compare(theirs, start, end, start, end) !== 0) blocks.push(start / BLOCK_SIZE + 1);
  }
  return blocks;
}
