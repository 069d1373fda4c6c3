/** BACKUP with a save set as its input: lists, restores and compares. */
import { chownSync, closeSync, openSync } from 'node:fs';
import type { Item } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { FileName } from '../../files/names/file-name.ts';
import { type Folder, findFolder, makeFolder } from '../../files/names/folder.ts';
import { escapeDirectoryName, escapeName, splitHostName } from '../../files/names/names.ts';
import type { Draft } from '../../files/versions/draft.ts';
import { BACKUP } from '../../generated/messages/backup.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { Condition, FATAL } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import { Confirmation } from '../../utility/confirmation.ts';
import { ownerFor } from '../../verbs/files/attributes.ts';
import { OutputName } from '../../verbs/files/output-name.ts';
import { fillDraft, folderBelow, hostNameOf, refuseLink, settleFolder } from '../landing.ts';
import { findSaveSets, missingBlocks } from '../save-set/reader.ts';
import { formatSavedName, isDirectory, type Member, type SavedFile } from '../saved-file.ts';
import { chooser } from './choice.ts';
import { compareMember } from './compare.ts';
import { formatSummary } from './listing.ts';
import type { Session } from './session.ts';

const FAILED_INPUT = BACKUP.OPENIN.as(FATAL);

/** One pass over each save set in a file. `isQuiet` leaves out the listing, which an earlier pass has made. */
export async function readSaveSets(
  session: Session,
  entry: FileEntry,
  visit: (member: Member) => Promise<void>,
  isQuiet = false,
): Promise<void> {
  const descriptor = explainFailure(FAILED_INPUT, `${entry}`, () => openSync(native(entry.path), 'r'));
  try {
    const saveSets = entry.status.isFile() ? findSaveSets(descriptor, `${entry}`) : [];
    if (saveSets.length === 0) throw BACKUP.NOTSAVESET.with(`${entry}`);
    for (const saveSet of saveSets) {
      if (saveSet.summary && !isQuiet) session.list(formatSummary(saveSet.summary));
      for (const member of saveSet.members()) {
        if (member instanceof Condition) session.report(member);
        else await visit(member);
        await session.process.interrupts.checkpoint();
      }
      // VMS lists such a save set without complaint.
      if (saveSet.isUnfinished && session.command.has('OUTPUT')) session.report(BACKUP.TRUNCATED.with(`${entry}`));
      if (!isQuiet) session.listTotal();
    }
  } finally {
    closeSync(descriptor);
  }
}

export async function restore(session: Session, input: Item): Promise<void> {
  const { command, process } = session;
  const name = process.streams.parse(input.text, {}, FAILED_INPUT);
  const entry = explainFailure(FAILED_INPUT, name, () => name.find());
  const [output] = command.items('OUTPUT');
  const target = output && new Target(session, output);
  const confirmation = new Confirmation(process, command.has('CONFIRM') && output !== undefined);
  const choose = chooser(input, process);
  let count = 0;
  try {
    await readSaveSets(session, entry, async (member) => {
      const depth = confirmation.hasQuit ? undefined : choose(member.file);
      const question = `${formatSavedName(member.file)}, ${command.has('COMPARE') ? 'compare' : 'copy'}?`;
      if (depth === undefined || !(await confirmation.ask(question))) return;
      session.listFile(member.file);
      if (!target || (await target.take(member, depth))) count++;
    });
  } finally {
    await target?.commitWaiting();
  }
  if (count === 0 && target) session.report(BACKUP.NOFILES.with(`${name}`));
  if (!target || target.restored.size === 0) return;
  session.report(BACKUP.STARTVERIFY);
  const verify = async (member: Member): Promise<void> => {
    const copy = target.restored.get(formatSavedName(member.file));
    if (copy) await session.attempt(BACKUP.OPENIN, copy, () => compareMember(session, member, copy.find()));
  };
  await readSaveSets(session, entry, verify, true);
}

/** The output parameter: where files are restored, or what they are compared with. */
class Target {
  /** For /VERIFY, by their saved names. */
  readonly restored = new Map<string, FileName>();
  private readonly name: OutputName;
  /** For /NEW_VERSION, the versions of one name. They come newest first, and must be numbered from the oldest. */
  private readonly waiting: { file: SavedFile; draft: Draft }[] = [];
  private lastFolder: { key: string; folder: Folder } | undefined;

  constructor(
    private readonly session: Session,
    private readonly output: Item,
  ) {
    this.name = new OutputName(session.process, output.text, BACKUP.OPENOUT);
  }

  /** `depth` of the file's directories were named by /SELECT, and are not made again below the output. */
  async take(member: Member, depth: number): Promise<boolean> {
    const { session, name } = this;
    const { file } = member;
    const below = name.isTree ? file.directory.slice(name.top.directory.length === 0 ? 0 : depth) : [];
    const isComparing = session.command.has('COMPARE');
    let shown = formatSavedName(file);
    if (isDirectory(file))
      return (
        isComparing || !name.isTree || session.attempt(BACKUP.OPENOUT, shown, () => this.makeDirectory(file, below))
      );
    return session.attempt(isComparing ? BACKUP.OPENIN : BACKUP.OPENOUT, { toString: () => shown }, async () => {
      const fileName = this.nameFor(file, below);
      shown = `${fileName}`;
      if (isComparing) await compareMember(session, member, fileName.find());
      else await this.create(member, fileName, this.folderFor(below));
    });
  }

  async commitWaiting(): Promise<void> {
    for (const { file, draft } of this.waiting.splice(0).reverse()) {
      await this.session.attempt(BACKUP.OPENOUT, formatSavedName(file), () => this.commit(file, draft));
    }
  }

  private nameFor(file: SavedFile, below: readonly string[]): FileName {
    const { files } = this.session.process;
    const hostName = hostNameOf(file);
    const [name, type] = splitHostName(hostName).map(escapeName);
    const { spec } = files.parse(this.output.text, { related: { name, type, keepsCase: true }, isOutput: true });
    const version = Number(spec.version) > 0 ? spec.version : `${file.version ?? ''}`;
    const directory = [...this.name.top.directory, ...below.map(escapeDirectoryName)];
    // `Makefile` and `makefile` were two files where they were saved.
    return new FileName(files, [
      { ...spec, directory, version, isExact: file.keepsCase === true && this.name.keepsName },
    ]);
  }

  private folderFor(below: readonly string[], onMade?: (folder: Folder) => void): Folder {
    const key = JSON.stringify(below);
    if (this.lastFolder?.key === key) return this.lastFolder.folder;
    const { top, given } = this.name;
    const announce = (folder: Folder): void =>
      this.session.log(BACKUP.CREDIR.with(this.session.process.files.formatFolder(folder)));
    const existing = findFolder(top);
    const start = existing ?? makeFolder(top, given.keepsCase ?? false);
    let isNew = !existing && below.length === 0;
    const folder = folderBelow(start, below, () => {
      isNew = true;
    });
    if (isNew) announce(folder);
    if (isNew) onMade?.(folder);
    this.lastFolder = { key, folder };
    return folder;
  }

  private makeDirectory(file: SavedFile, below: readonly string[]): void {
    if (file.name !== '000000') this.folderFor([...below, file.name], (folder) => settleFolder(folder, file));
  }

  private async create(member: Member, name: FileName, folder: Folder): Promise<void> {
    const { session, waiting } = this;
    const { command, process } = session;
    const { file } = member;
    const stem = (each: SavedFile): string => formatSavedName({ ...each, version: undefined });
    if (waiting[0] && stem(waiting[0].file) !== stem(file)) await this.commitWaiting();
    refuseLink(folder, name.destination().hostName);
    const isRenumbered = command.has('NEW_VERSION');
    const supersedes = command.has('REPLACE') || command.has('OVERLAY');
    const draft = name.create(
      isRenumbered ? { number: undefined, atLeast: Number(name.spec.version) } : { supersedes },
    );
    let received = 0;
    async function* contents(): AsyncGenerator<Buffer> {
      for await (const piece of member.contents()) {
        received += piece.length;
        yield piece;
      }
    }
    try {
      await fillDraft(process, draft, { file, contents }, 'records').catch((thrown) => {
        if (!(thrown instanceof Condition && thrown.is(BACKUP.VBNMISSING))) throw thrown;
        // As on VMS, what came before the gap is kept. It must not take the place of a whole file, though.
        if (name.first() && (supersedes || isRenumbered)) throw thrown;
        session.report(missingBlocks(`${name}`, file, received));
      });
      this.giveOwner(draft, file);
    } catch (thrown) {
      draft.discard();
      throw thrown;
    }
    if (isRenumbered) waiting.push({ file, draft });
    else this.commit(file, draft);
  }

  private commit(file: SavedFile, draft: Draft): void {
    const { command, process } = this.session;
    try {
      const copy = `${draft.commit()}`;
      if (command.has('VERIFY')) this.restored.set(formatSavedName(file), process.files.parse(copy));
      this.session.log(BACKUP.CREATED.with(copy));
    } finally {
      draft.discard();
    }
  }

  private giveOwner({ path }: Draft, { uic = 0 }: SavedFile): void {
    const { output } = this;
    const label = output.isLocal('BY_OWNER') ? 'BY_OWNER' : 'OWNER_UIC';
    const isOriginal = output.has(label) && (output.value(label) ?? 'ORIGINAL') === 'ORIGINAL';
    const owner = isOriginal ? { gid: uic >>> 16, uid: uic & 0xffff } : ownerFor(output, label)?.(path);
    if (owner) chownSync(native(path), owner.uid, owner.gid);
  }
}
