/** RMS's services for names and whole files. */
import type { FileEntry } from '../../../files/entry.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import { DISK } from '../../../files/names/spec.ts';
import type { Share } from '../../../files/sharing.ts';
import type { Attributes } from '../../../files/versions/attributes.ts';
import type { Numbering } from '../../../files/versions/versions.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { layoutFrom } from '../../../rms/fdl/structure.ts';
import { recordAttributes } from '../../../rms/header.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { createRecords } from '../../../rms/open.ts';
import type { Condition } from '../../../system/condition.ts';
import { FAB, FAC, FOP, JOURNALING, NOP, RECORD_FORMATS, SHR } from '../../definitions/rms.ts';
import { channelsOf } from '../../io/channels.ts';
import { FileDriver } from '../../io/file-driver.ts';
import { PROCEDURE, type Routine, type Routines, routine } from '../../routine.ts';
import { parseName, Search, searches } from '../files.ts';
import { requireDevice } from '../io.ts';
import { type Block, blockOf, complete, type Result, service } from './blocks.ts';
import { settle } from './buffers.ts';
import { FileRequest } from './names.ts';
import { connections, OpenFile, openFiles, type Terms, WRITING } from './openings.ts';
import { definitionOf, fileFields } from './structure.ts';
import { XabChain } from './xabs.ts';

const MAXIMUM_SEARCHES = 10_000;
const REFUSED_OPTIONS = FOP.SPL | FOP.SCF | FOP.NFS;
/** FAB$L_DEV, for a record-oriented terminal and for a disk. */
const TERMINAL_DEVICE = 0x0c040007;
const DISK_DEVICE = 0x1c4d4008;
/** How the blocks that a program writes hold records of each format. */
const BLOCK_FRAMINGS: Record<string, Attributes['FRAMING']> = { VAR: 'COUNTED', VFC: 'COUNTED', FIX: 'FIXED' };

/** For a FAB that has no file open. */
function nameService(description: string, work: (request: FileRequest) => Result): Routine {
  return service(description, FAB, async (fab) => work(await requestOf(fab)));
}

async function requestOf(fab: Block): Promise<FileRequest> {
  if (fab.get('ifi') !== 0) throw RMS.IFI;
  return fab.call.reading(() => new FileRequest(fab));
}

function fileService(description: string, work: (fab: Block, file: OpenFile) => Result): Routine {
  return service(description, FAB, async (fab) => {
    const file = fab.call.image.state(openFiles).get(fab.get('ifi'));
    if (!file) throw RMS.IFI;
    return work(fab, file);
  });
}

function shareOf(sharing: number, writes: boolean): Share {
  // Streams of one FAB keep each other out no more than other openers would.
  if (sharing & SHR.MSE && !(sharing & SHR.NIL) && writes) return 'WRITE';
  if (sharing & SHR.NIL || (sharing === 0 && writes)) return 'NONE';
  return sharing & (SHR.SHRPUT | SHR.SHRUPD | SHR.SHRDEL | SHR.UPI) ? 'WRITE' : 'READ';
}

function termsOf(fab: Block, creates: boolean): Terms {
  const [options, sharing, asked] = [fab.get('fop'), fab.get('shr'), fab.get('fac')];
  const access = creates ? asked | FAC.PUT : asked & (WRITING | FAC.GET) ? asked : asked | FAC.GET;
  return {
    access,
    share: shareOf(sharing, !!(access & WRITING)),
    isVariable: true,
    isTemporary: !!(options & (FOP.TMD | FOP.TMP | FOP.DLT)),
    isMultistream: !!(sharing & SHR.MSE) && !(sharing & SHR.NIL),
    isSequentialOnly: !!(options & FOP.SQO),
  };
}

/** Variable-length and Stream_LF records are plain text, which needs nothing stored. */
function storedAttributes({ RFM, RAT, MRS, FSZ, DEQ, GBC }: Attributes, isForBlocks: boolean): Attributes {
  const isText = RFM === 'STMLF' || (RFM === 'VAR' && !isForBlocks);
  return {
    RFM: isText ? undefined : RFM,
    RAT: isText && RAT !== 'FTN' ? undefined : RAT,
    MRS: MRS || undefined,
    FRAMING: isForBlocks ? BLOCK_FRAMINGS[`${RFM}`] : undefined,
    FSZ,
    DEQ,
    GBC,
  };
}

function numberingOf(options: number, name: FileName): Numbering {
  if (options & FOP.CIF) return { mustBeFirst: name.destination().number === undefined };
  if (options & FOP.MXV) return { number: undefined, atLeast: name.destination().number };
  return { supersedes: !!(options & FOP.SUP) };
}

async function createEntry(fab: Block, name: FileName, xabs: XabChain): Promise<FileEntry> {
  const definition = await fab.call.reading(() => definitionOf(fab, xabs.blocks));
  const isForBlocks = !!(fab.get('fac') & FAC.BIO || fab.get('fop') & FOP.UFO);
  // A relative or indexed file that is written in blocks brings its own structure.
  const isBlockCopy = isForBlocks && fab.get('org') !== 0;
  const structure = isBlockCopy ? undefined : layoutFrom(definition);
  if (fab.get('journal') & (JOURNALING.RU | JOURNALING.BI | JOURNALING.AI | JOURNALING.AT)) throw RMS.SUPPORT;
  const draft = name.create(numberingOf(fab.get('fop'), name));
  try {
    xabs.prepare(draft);
    if (structure?.attributes.ORG === 'SEQ') {
      draft.attributes = { ...draft.attributes, ...storedAttributes(structure.attributes, isForBlocks) };
    }
    if (!structure || structure.attributes.ORG === 'SEQ') return draft.commit();
    const { records, commit } = createRecords(draft, {}, structure);
    try {
      return commit();
    } finally {
      records.abandon();
    }
  } finally {
    draft.discard();
  }
}

/** With FAB$M_CIF, a file that another process has just made is as good as one that was there. */
async function findOrCreate(fab: Block, name: FileName, xabs: XabChain): Promise<[FileEntry, isNew: boolean]> {
  const opensIfThere = !!(fab.get('fop') & FOP.CIF) && !name.isWild;
  const existing = opensIfThere ? name.first() : undefined;
  try {
    return existing ? [existing, false] : [await createEntry(fab, name, xabs), true];
  } catch (thrown) {
    fab.call.image.refreshFiles();
    const rival = opensIfThere && thrown === RMS.FEX ? name.first() : undefined;
    if (!rival) throw thrown;
    return [rival, false];
  }
}

function structureOf({ records }: OpenFile, entry: FileEntry): FileStructure {
  return records?.isKeyed ? records.structure : { attributes: recordAttributes(entry), keys: [], fdl: '' };
}

/** With FAB$M_UFO, RMS opens the file and leaves the rest to the program. */
function channelFor({ call }: Block, file: OpenFile, entry: FileEntry): number {
  const { records, writes, terms } = file;
  if (!records || (records.isKeyed && writes)) throw RMS.IOP;
  const driver = new FileDriver(entry, records.hostFile, writes, () => file.close(terms.isTemporary));
  return channelsOf(call.image).assign(requireDevice(call.process, DISK), () => driver);
}

async function openOrCreate(request: FileRequest, creates: boolean): Promise<Condition | undefined> {
  const { fab } = request;
  const { call } = fab;
  if (fab.get('fop') & REFUSED_OPTIONS) throw RMS.FOP;
  const xabs = await call.reading(() => new XabChain(fab));
  const name = request.parse(!creates);
  const terms = termsOf(fab, creates);
  const attach = (file: OpenFile, dev: number): void =>
    fab.setAll({ ifi: call.image.state(openFiles).add(file), dev, sdc: dev });
  const device = call.process.streams.device(name);
  if (device && fab.get('fop') & FOP.UFO) throw RMS.FOP;
  if (device) return void attach(new OpenFile(terms, undefined, device), TERMINAL_DEVICE);
  const supersedes = creates && fab.get('fop') & FOP.SUP && name.destination().number && name.first();
  const [entry, isNew] = creates ? await findOrCreate(fab, name, xabs) : [name.find(), false];
  const isVariable = !isNew || RECORD_FORMATS[fab.get('rfm')] === 'VAR';
  request.found(entry);
  const file = new OpenFile({ ...terms, isVariable, revised: isNew ? xabs.revised : undefined }, entry);
  try {
    const structure = structureOf(file, entry);
    xabs.display(entry, structure, isNew);
    // A FAB that has created a file may create the next one too.
    if (!isNew || file.records?.isKeyed) fab.setAll(fileFields(structure.attributes));
    fab.set('alq', entry.allocatedBlocks);
    if (fab.get('fop') & FOP.UFO) fab.setAll({ stv: channelFor(fab, file, entry), dev: DISK_DEVICE });
    else attach(file, DISK_DEVICE);
  } catch (thrown) {
    file.close(false);
    throw thrown;
  }
  if (!isNew) return undefined;
  return fab.get('fop') & FOP.CIF ? RMS.CREATED : supersedes ? RMS.SUPERSEDE : undefined;
}

async function flushStreams(fab: Block, file: OpenFile): Promise<void> {
  for (const connection of file.connections.values()) {
    await settle(fab.call, connection);
    connection.records?.flush();
  }
}

/** An entry reads the host's facts only once. */
function afresh(fab: Block, entry: FileEntry): FileEntry {
  return parseName(fab.call, `${entry}`).first() ?? entry;
}

async function close(fab: Block, file: OpenFile): Promise<void> {
  const { image } = fab.call;
  const { entry, terms } = file;
  const deletes = terms.isTemporary || !!(fab.get('fop') & FOP.DLT);
  try {
    await flushStreams(fab, file);
  } finally {
    image.state(openFiles).delete(fab.get('ifi'));
    for (const number of file.connections.keys()) image.state(connections).delete(number);
    fab.set('ifi', 0);
    file.close(deletes);
  }
  if (!entry || deletes || !file.writes || (!fab.get('xab') && terms.revised === undefined)) return;
  (await fab.call.reading(() => new XabChain(fab))).finish(afresh(fab, entry), terms.revised);
}

async function rename(oldFab: Block, newFab: Block): Promise<void> {
  const [from, to] = [await requestOf(oldFab), await requestOf(newFab)];
  const entry = from.parse(true).find();
  const name = to.parse();
  if (!name.isOnDisk) throw RMS.DEV;
  from.found(entry);
  to.found(entry.moveTo(name.destination()));
}

export const RMS_FILE_ROUTINES: Routines = {
  SYS$PARSE: nameService('Expands the file specification of a FAB into its NAM block.', (request) => {
    const { fab, nam } = request;
    const open = fab.call.image.state(searches);
    if (!nam) throw RMS.NAM;
    open.delete(nam.get('wcc'));
    nam.set('wcc', 0);
    const name = request.parse();
    if (nam.get('nop') & NOP.SYNCHK) return;
    const isDevice = !!fab.call.process.streams.device(name);
    fab.set('dev', isDevice ? TERMINAL_DEVICE : DISK_DEVICE);
    if (!name.isWild && name.elements.length === 1 && !isDevice) request.locate(name.folder().path);
    // A program that only parses, with a new block each time, never gives a search up.
    if (open.size >= MAXIMUM_SEARCHES) open.delete(open.keys().next().value as number);
    nam.set('wcc', open.add(new Search(name)));
  }),

  SYS$SEARCH: nameService('Finds the next file that matches what $PARSE expanded.', (request) => {
    const { fab, nam } = request;
    if (!nam) throw RMS.NAM;
    const search = fab.call.image.state(searches).get(nam.get('wcc'));
    if (!search) throw RMS.WCC;
    request.found(search.next());
  }),

  SYS$OPEN: nameService('Opens a file.', (request) => openOrCreate(request, false)),
  SYS$CREATE: nameService('Creates a file and opens it.', (request) => openOrCreate(request, true)),
  SYS$CLOSE: fileService('Closes a file.', close),

  SYS$ERASE: nameService('Deletes a file.', (request) => {
    const entry = request.parse(true).find();
    request.found(entry);
    entry.delete();
  }),

  SYS$RENAME: routine(
    'oldfab, [err], [suc], newfab',
    'Gives a file another name or directory.',
    [blockOf(FAB), PROCEDURE, PROCEDURE, blockOf(FAB)],
    (_, oldFab, onError, onSuccess, newFab) => complete(oldFab, onError, onSuccess, () => rename(oldFab, newFab)),
  ),

  SYS$ENTER: nameService('Gives a further name to the file whose identifier is in the NAM block.', (request) => {
    const { identified, fab, nam } = request;
    if (!nam) throw RMS.NAM;
    if (identified === undefined) throw RMS.ENT.because(SS.NOSUCHFILE);
    request.found(parseName(fab.call, identified).find().moveTo(request.parse().destination(), true));
  }),

  SYS$REMOVE: nameService('Takes away one name of a file that has several.', (request) => {
    const entry = request.parse(true).find();
    // The host has no place for a file without a name.
    if (entry.isDirectory || entry.status.nlink < 2) throw RMS.RMV.because(SS.UNSUPPORTED);
    request.found(entry);
    entry.delete({ evenIfOpen: true });
  }),

  SYS$DISPLAY: fileService('Fills in the FAB, NAM block and XABs of an open file.', async (fab, file) => {
    if (!file.entry) return;
    await flushStreams(fab, file);
    const [request, xabs] = await fab.call.reading(() => [new FileRequest(fab, true), new XabChain(fab)] as const);
    const entry = afresh(fab, file.entry);
    const structure = structureOf(file, entry);
    request.found(entry);
    fab.setAll({ ...fileFields(structure.attributes), alq: entry.allocatedBlocks });
    xabs.display(entry, structure);
  }),

  SYS$EXTEND: fileService('Checks that a file may grow. The host gives it room as it is written.', (_, file) => {
    if (!file.records) throw RMS.IOP;
    if (!file.writes) throw RMS.FAC;
  }),
};
