/** RMS's services for names, and for records in sequence. Each leaves its status in the block that it was given. */

import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { Share } from '../../files/sharing.ts';
import type { Attributes, RecordFormat } from '../../files/versions/attributes.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { recordAttributes } from '../../rms/header.ts';
import type { RecordStream } from '../../rms/stream.ts';
import { upcase } from '../../system/bytes.ts';
import { type Condition, succeeded } from '../../system/condition.ts';
import type { Waitable } from '../../system/streams.ts';
import {
  ACCESS_MODES,
  FAB,
  FAC,
  FOP,
  NOP,
  ORGANIZATIONS,
  RAB,
  RAT,
  RECORD_FORMATS,
  ROP,
  SHR,
} from '../definitions/rms.ts';
import type { ImageContext } from '../image.ts';
import type { Layout } from '../layout.ts';
import { byAddress, PROCEDURE, type Routine, type Routines, routine } from '../routine.ts';
import { Handles, Search, searches } from './files.ts';
import { Block, FileRequest } from './rms-blocks.ts';
import { type OpenFile, openDevice, openDiskFile } from './rms-files.ts';

interface Opening {
  readonly file: OpenFile;
  readonly access: number;
  readonly isTemporary: boolean;
  isConnected: boolean;
}

const MAXIMUM_SEARCHES = 10_000;
const WRITING = FAC.PUT | FAC.UPD | FAC.DEL | FAC.TRN;
/** FAB$L_DEV, for a record-oriented terminal and for a disk. */
const TERMINAL_DEVICE = 0x0c040007;
const DISK_DEVICE = 0x1c4d4008;

/** A FAB and its RAB know a file by the same number. */
function openings(image: ImageContext): Handles<Opening> {
  const open = new Handles<Opening>();
  image.onRunDown(() => {
    for (const opening of open.values()) close(opening, opening.isTemporary);
  });
  return open;
}

function close({ file }: Opening, deletes: boolean): void {
  file.close();
  if (deletes) file.entry?.delete();
}

// biome-ignore lint/suspicious/noConfusingVoidType: most services just succeed
type Work<Subject> = (subject: Subject) => Waitable<Condition | void>;

function service(description: string, layout: Layout, work: Work<Block>): Routine {
  const BLOCK = byAddress('b', (call, address) => new Block(call, layout, address));
  return routine(
    `${layout.name.toLowerCase()}, [err], [suc]`,
    description,
    [BLOCK, PROCEDURE, PROCEDURE],
    async (call, block, onError, onSuccess) => {
      let outcome: Condition;
      block.set('stv', 0);
      try {
        outcome = (await work(block)) ?? RMS.NORMAL;
      } catch (thrown) {
        outcome = fileCondition(thrown);
      }
      block.set('sts', outcome.status);
      if (outcome.cause) block.set('stv', outcome.cause.status);
      const completion = succeeded(outcome.status) ? onSuccess : onError;
      if (completion) await call.callBack(completion, { value: block.address });
      return outcome.status;
    },
  );
}

/** For a FAB that has no file open. */
function nameService(description: string, work: Work<FileRequest>): Routine {
  return service(description, FAB, async (fab) => {
    if (fab.get('ifi') !== 0) throw RMS.IFI;
    return work(await fab.call.reading(() => new FileRequest(fab)));
  });
}

function recordService(
  description: string,
  work: (rab: Block, file: OpenFile) => ReturnType<Work<Block>>,
  access = 0,
): Routine {
  return service(description, RAB, (rab) => {
    const opening = rab.call.image.state(openings).get(rab.get('isi'));
    if (!opening?.isConnected) throw RMS.ISI;
    if (access && !(opening.access & access)) throw RMS.FAC;
    if (access && rab.get('rac') !== ACCESS_MODES.SEQ) throw RMS.RAC;
    return work(rab, opening.file);
  });
}

function shareOf(sharing: number, writes: boolean): Share {
  if (sharing & SHR.NIL || (sharing === 0 && writes)) return 'NONE';
  return sharing & (SHR.SHRPUT | SHR.SHRUPD | SHR.SHRDEL | SHR.UPI) ? 'WRITE' : 'READ';
}

function checkOptions(fab: Block): void {
  if (fab.get('xab')) throw RMS.XAB;
  if (fab.get('fop') & (FOP.UFO | FOP.SPL | FOP.SCF | FOP.NFS)) throw RMS.FOP;
}

function attach(fab: Block, file: OpenFile, access: number): void {
  const isTemporary = !!(fab.get('fop') & (FOP.TMD | FOP.TMP | FOP.DLT));
  fab.set('ifi', fab.call.image.state(openings).add({ file, access, isTemporary, isConnected: false }));
  fab.set('dev', file.entry ? DISK_DEVICE : TERMINAL_DEVICE);
}

function openEntry(request: FileRequest, entry: FileEntry, access: number, isNew: boolean): void {
  const { fab } = request;
  const { ORG = 'SEQ', RFM, RAT: control, MRS, FSZ = 2 } = recordAttributes(entry);
  const writes = !!(access & WRITING);
  const isVariable = !isNew || RECORD_FORMATS[fab.get('rfm')] === 'VAR';
  request.found(entry);
  attach(fab, openDiskFile(entry, writes, shareOf(fab.get('shr'), writes), isVariable), access);
  fab.set('org', ORGANIZATIONS[ORG]);
  fab.set('rfm', RECORD_FORMATS.indexOf(`${RFM}`));
  fab.set('rat', (RAT as Record<string, number>)[upcase(`${control}`)] ?? 0);
  fab.set('mrs', Number(MRS));
  if (RFM === 'VFC') fab.set('fsz', FSZ);
  fab.set('alq', entry.allocatedBlocks);
}

/** Variable-length and Stream_LF records are plain text, which needs nothing stored. */
function attributesOf(fab: Block, RFM: RecordFormat): Attributes {
  const isText = RFM === 'VAR' || RFM === 'STMLF';
  const control = (['FTN', 'CR', 'PRN'] as const).find((each) => fab.get('rat') & RAT[each]) ?? '';
  return {
    RFM: isText ? undefined : RFM,
    RAT: isText && control !== 'FTN' ? undefined : control,
    MRS: fab.get('mrs') || undefined,
    FSZ: RFM === 'VFC' ? fab.get('fsz') || 2 : undefined,
  };
}

function createEntry(fab: Block, name: FileName): FileEntry {
  const RFM = RECORD_FORMATS[fab.get('rfm')] as RecordFormat | undefined;
  const MRS = fab.get('mrs');
  if (fab.get('org') !== ORGANIZATIONS.SEQ) throw RMS.ORG;
  if (RFM === undefined) throw RMS.RFM;
  if (RFM === 'FIX' && MRS === 0) throw RMS.MRS;
  const draft = name.create({ supersedes: !!(fab.get('fop') & FOP.SUP) });
  try {
    draft.attributes = { ...draft.attributes, ...attributesOf(fab, RFM) };
    return draft.commit();
  } finally {
    draft.discard();
  }
}

function openOrCreate(request: FileRequest, creates: boolean): Condition | undefined {
  const { fab } = request;
  checkOptions(fab);
  const name = request.parse(!creates);
  const access = creates ? fab.get('fac') | FAC.PUT : fab.get('fac') || FAC.GET;
  const device = fab.call.process.streams.device(name);
  if (device) return void attach(fab, openDevice(device), access);
  const opensIfThere = !!(fab.get('fop') & FOP.CIF);
  const existing = !creates ? name.find() : opensIfThere && !name.isWild ? name.first() : undefined;
  openEntry(request, existing ?? createEntry(fab, name), access, !existing);
  return opensIfThere && !existing ? RMS.CREATED : undefined;
}

async function get(rab: Block, file: OpenFile): Promise<void> {
  const { call } = rab;
  const options = rab.get('rop');
  const prompt = options & ROP.PMT ? await call.reading(() => rab.text('pbf', 'psz')) : '';
  const record = await file.get(call, prompt, rab.get('usz') || 1);
  const kept = record?.slice(0, rab.get('usz')) ?? '';
  rab.set('rsz', kept.length);
  if (record === null) throw RMS.EOF;
  call.store(rab.get('ubf'), options & ROP.CVT && !file.entry ? upcase(kept) : kept);
  rab.set('rbf', rab.get('ubf'));
  if (file.records?.control && rab.get('rhb')) call.store(rab.get('rhb'), file.records.control);
  if (kept.length === record.length) return;
  rab.set('stv', record.length);
  throw RMS.RTB;
}

function recordGiven(rab: Block, { records }: OpenFile): Waitable<{ record: string; control: string | undefined }> {
  const { call } = rab;
  const controlSize = rab.get('rhb') ? records?.control.length : 0;
  return call.reading(() => ({
    record: rab.text('rbf', 'rsz'),
    control: controlSize ? call.read(rab.get('rhb'), controlSize) : undefined,
  }));
}

function recordsOf({ records }: OpenFile): RecordStream {
  if (!records) throw RMS.IOP;
  return records;
}

export const RMS_ROUTINES: Routines = {
  SYS$PARSE: nameService('Expands the file specification of a FAB into its NAM block.', (request) => {
    const { fab, nam } = request;
    const open = fab.call.image.state(searches);
    if (!nam) throw RMS.NAM;
    open.delete(nam.get('wcc'));
    nam.set('wcc', 0);
    const name = request.parse();
    if (nam.get('nop') & NOP.SYNCHK) return;
    if (!name.isWild && name.elements.length === 1 && !fab.call.process.streams.device(name)) name.folder();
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

  SYS$ERASE: nameService('Deletes a file.', (request) => {
    const entry = request.parse(true).find();
    request.found(entry);
    entry.delete();
  }),

  SYS$CLOSE: service('Closes a file.', FAB, (fab) => {
    const open = fab.call.image.state(openings);
    const opening = open.get(fab.get('ifi'));
    if (!opening) throw RMS.IFI;
    open.delete(fab.get('ifi'));
    fab.set('ifi', 0);
    close(opening, opening.isTemporary || !!(fab.get('fop') & FOP.DLT));
  }),

  SYS$CONNECT: service('Starts a record stream on an open file.', RAB, async (rab) => {
    const { call } = rab;
    const handle = (await call.reading(() => new Block(call, FAB, rab.get('fab')))).get('ifi');
    const opening = call.image.state(openings).get(handle);
    if (!opening) throw RMS.IFI;
    if (opening.isConnected) throw RMS.CCR;
    opening.isConnected = true;
    opening.file.position(!!(rab.get('rop') & ROP.EOF));
    rab.set('isi', handle);
  }),

  SYS$DISCONNECT: recordService('Ends a record stream.', (rab, file) => {
    file.flush();
    Object.assign(rab.call.image.state(openings).get(rab.get('isi')) as Opening, { isConnected: false });
    rab.set('isi', 0);
  }),

  SYS$GET: recordService('Reads a record.', get, FAC.GET | FAC.UPD | FAC.DEL | FAC.TRN),

  SYS$PUT: recordService(
    'Writes a record.',
    async (rab, file) => {
      const { record, control } = await recordGiven(rab, file);
      await file.put(rab.call, record, { control, truncates: !!(rab.get('rop') & ROP.TPT) });
    },
    FAC.PUT,
  ),

  SYS$UPDATE: recordService(
    'Rewrites the current record.',
    async (rab, file) => {
      const { record, control } = await recordGiven(rab, file);
      recordsOf(file).update(record, { control });
    },
    FAC.UPD,
  ),

  SYS$DELETE: recordService('Deletes the current record.', (_, file) => recordsOf(file).delete(), FAC.DEL),
  SYS$TRUNCATE: recordService(
    'Ends the file before the current record.',
    (_, file) => recordsOf(file).truncate(),
    FAC.TRN,
  ),

  SYS$REWIND: recordService('Goes back to the first record.', (_, file) => file.position(false)),
  SYS$FLUSH: recordService('Writes out what is buffered.', (_, file) => file.flush()),
};
