/** BACKUP with a save set as its output. */
import { chownSync } from 'node:fs';
import type { Item } from '../../cld/command.ts';
import { BLOCK_SIZE, type FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import { parseProtection } from '../../files/protection.ts';
import type { Draft } from '../../files/versions/draft.ts';
import { BACKUP } from '../../generated/messages/backup.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { currentOwner, nodeName, uicOf, userName } from '../../process/identity.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { FATAL, worse } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import { ownerFor } from '../../verbs/files/attributes.ts';
import { finishOriginals, selectInputs } from '../../verbs/files/backup.ts';
import { LARGEST_BLOCK, LARGEST_GROUP, SMALLEST_BLOCK } from '../save-set/format.ts';
import { type SaveSetPlan, SaveSetWriter } from '../save-set/writer.ts';
import { formatSavedName, type Member } from '../saved-file.ts';
import { compareMember } from './compare.ts';
import { type Packed, pack, savedNameOf } from './packing.ts';
import { readSaveSets } from './restore.ts';
import type { Session } from './session.ts';

const USUAL_BLOCK = 32_256;
const USUAL_GROUP = 10;
const LARGEST_RECORD = 32_767;

export async function save(session: Session, output: Item): Promise<void> {
  const { command, process } = session;
  const failure = BACKUP.OPENOUT.as(FATAL);
  const name = process.streams.parse(output.text, {}, failure);
  const plan = planFor(session, upcase(`${name.spec.name}.${name.spec.type}`), name.spec.device);
  const selection = selectInputs(command, process, () => true);
  /** For the passes that follow, by their saved names. */
  const originals = new Map<string, FileEntry>();
  const draft = explainFailure(failure, name, () => name.create());
  let count = 0;
  let saveSet: FileEntry;
  try {
    const writer = new SaveSetWriter(draft.descriptor, plan);
    for await (const { file: entry } of selection) {
      let packed: Packed | undefined;
      await session.attempt(BACKUP.OPENIN, entry, () => {
        if (!entry.isDirectory && !entry.status.isFile()) throw RMS.IOP;
        packed = pack(entry);
      });
      if (!packed) continue;
      const hasData = await saveFile(session, writer, packed, entry);
      if (hasData && !entry.isDirectory) originals.set(formatSavedName(packed.file), entry);
      count++;
    }
    writer.finish();
    settle(draft, output, plan);
    if (count === 0) session.report(BACKUP.NOFILES.with(upcase(command.values('INPUT').join())));
    saveSet = draft.commit();
  } catch (thrown) {
    const cause = fileCondition(thrown);
    throw cause.facility === failure.facility ? cause : BACKUP.WRITEERR.as(FATAL).with(`${name}`).because(cause);
  } finally {
    draft.discard();
  }
  if (command.has('LIST')) await readSaveSets(session, saveSet, async ({ file }) => session.listFile(file));
  if (command.has('VERIFY')) session.report(BACKUP.STARTVERIFY);
  const good = command.has('VERIFY') ? await compareAll(session, saveSet, originals) : [...originals.values()];
  await finishOriginals(command, process, selection, good);
  if (selection.status) session.status = worse(session.status ?? selection.status, selection.status);
}

/** BACKUP/COMPARE, written as the command that made the save set was. */
export async function compareWithSaveSet(session: Session, output: Item): Promise<void> {
  const { command, process } = session;
  const name = process.streams.parse(output.text, {}, BACKUP.OPENIN);
  const saveSet = explainFailure(BACKUP.OPENIN.as(FATAL), name, () => name.find());
  const selection = selectInputs(command, process, (entry) => !entry.isDirectory && entry.path !== saveSet.path);
  const originals = new Map<string, FileEntry>();
  for await (const { file } of selection) originals.set(formatSavedName(savedNameOf(file)), file);
  session.status = selection.status;
  await compareAll(session, saveSet, originals);
}

function planFor({ command }: Session, name: string, drive: string): SaveSetPlan {
  const blockSize = command.integer('BLOCK_SIZE') ?? USUAL_BLOCK;
  const groupSize = command.integer('GROUP_SIZE') ?? USUAL_GROUP;
  if (blockSize < SMALLEST_BLOCK || blockSize > LARGEST_BLOCK) throw CLI.IVVALU.at(`${blockSize}`);
  if (groupSize < 0 || groupSize > LARGEST_GROUP) throw CLI.IVVALU.at(`${groupSize}`);
  return {
    name,
    command: `${command.verb}${command.rest.startsWith('/') ? '' : ' '}${trim(command.rest)}`,
    comment: command.value('COMMENT'),
    user: userName(),
    uic: uicOf(currentOwner()),
    node: nodeName(),
    drive,
    // On a disk each block is a record, which RMS limits.
    blockSize: Math.min(Math.ceil(blockSize / BLOCK_SIZE), Math.floor(LARGEST_RECORD / BLOCK_SIZE)) * BLOCK_SIZE,
    groupSize,
    hasCrc: command.flag('CRC') !== false,
  };
}

/** Tells whether its data went with it. */
async function saveFile(session: Session, writer: SaveSetWriter, packed: Packed, entry: FileEntry): Promise<boolean> {
  const { command, process } = session;
  const hasData = !entry.attributes.NOBACKUP || command.has('IGNORE.NOBACKUP');
  let size = 0;
  async function* contents(): AsyncGenerator<Buffer> {
    for (const piece of packed.contents()) {
      size += piece.length;
      yield piece;
      await process.interrupts.checkpoint();
    }
  }
  try {
    if (!hasData) session.report(BACKUP.NOBACKUP.with(`${entry}`));
    await writer.add(packed.file, hasData ? contents() : []);
  } finally {
    packed.close();
  }
  const isWhole = size === packed.file.records?.size;
  if (hasData && !isWhole) session.report(BACKUP.EOFMISMATCH.with(`${entry}`));
  else session.log((hasData ? BACKUP.COPIED : BACKUP.HEADCOPIED).with(`${entry}`));
  return hasData && isWhole;
}

function settle(draft: Draft, output: Item, { blockSize }: SaveSetPlan): void {
  draft.attributes = { ...draft.attributes, RFM: 'FIX', RAT: '', MRS: blockSize, FRAMING: 'FIXED' };
  if (output.has('PROTECTION')) draft.protect(parseProtection(output.values('PROTECTION')), false);
  const owner = ownerFor(output, output.isLocal('BY_OWNER') ? 'BY_OWNER' : 'OWNER_UIC')?.(draft.path);
  if (owner) chownSync(native(draft.path), owner.uid, owner.gid);
}

/** Gives the files that the save set holds as they are. */
async function compareAll(
  session: Session,
  saveSet: FileEntry,
  originals: Map<string, FileEntry>,
): Promise<FileEntry[]> {
  const good: FileEntry[] = [];
  const compare = async (member: Member): Promise<void> => {
    const entry = originals.get(formatSavedName(member.file));
    if (!entry) return;
    originals.delete(formatSavedName(member.file));
    await session.attempt(BACKUP.OPENIN, entry, async () => {
      if (await compareMember(session, member, entry)) good.push(entry);
    });
  };
  await readSaveSets(session, saveSet, compare, true);
  for (const entry of originals.values()) session.report(BACKUP.OPENIN.with(`${entry}`).because(BACKUP.NOTSAVED));
  return good;
}
