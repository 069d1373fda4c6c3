/** The chain of XABs behind a FAB: what they ask of a new file, and what they are told of an open one. */
import { utimesSync } from 'node:fs';
import { BLOCK_SIZE, type FileEntry } from '../../../files/entry.ts';
import { CATEGORIES, EXECUTE_BITS, type Protection } from '../../../files/protection.ts';
import type { Attributes } from '../../../files/versions/attributes.ts';
import type { Draft } from '../../../files/versions/draft.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { parseFdl } from '../../../rms/fdl/parser.ts';
import { longestRecord, recordAttributes, versionLimit } from '../../../rms/header.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { Condition } from '../../../system/condition.ts';
import { native } from '../../../system/host.ts';
import { lazy } from '../../../system/lazy.ts';
import { formatTime, type Time, toHostTime } from '../../../system/time.ts';
import { type Address, bytesOf, type Call } from '../../call.ts';
import { ITEM_MODES, XAB_ITEMS, XABS } from '../../definitions/xabs.ts';
import { answerItem, type Item, readItems, ticksOf, timeOf } from '../../routine.ts';
import { Block } from './blocks.ts';
import { fileFields, KEY_NAME_SIZE, keyFields } from './structure.ts';

/** One of each kind, and 255 keys and areas. A longer chain is a circle. */
const MAXIMUM_XABS = 1024;
const DEFAULT_PROTECTION = 0xffff;
const ACCESS = [...'RWED'];
/** Items below this are for files on other nodes, and RMS passes over them for a local one. */
const FIRST_LOCAL_ITEM = 64;
/** The bits of XAB$_UCHAR. */
const CHARACTERISTICS = { NOBACKUP: 1 << 1, DIRECTORY: 1 << 13, ERASE: 1 << 17 };
const SETTINGS_WITHOUT_EFFECT = [XAB_ITEMS.UCHAR_READCHECK, XAB_ITEMS.UCHAR_WRITECHECK, XAB_ITEMS.UCHAR_CONTIGB];

function readXab(call: Call, address: Address): Block {
  let start: string;
  try {
    start = call.read(address, 2);
  } catch (thrown) {
    throw thrown instanceof Condition ? RMS.XAB.with(address) : thrown;
  }
  const layout = Object.values(XABS).find(({ options }) => options.initial?.cod === start.charCodeAt(0));
  if (!layout) throw RMS.COD.with(address);
  const next = layout.field(call.target, 'nxt');
  const length = start.charCodeAt(1);
  if (length < next.offset + next.size) throw RMS.BLN;
  return new Block(call, layout, address, Math.min(length, layout.on(call.target).size));
}

function timeIn(xab: Block | undefined, field: string): Time | undefined {
  const bytes = Buffer.from((xab?.raw(field) ?? '').padEnd(8, '\0'), 'latin1');
  return bytes.readBigInt64LE() > 0n ? timeOf(bytes.readBigInt64LE()) : undefined;
}

export class XabChain {
  readonly blocks: Block[] = [];
  private readonly sensed: Item[] = [];
  private readonly settings = new Map<number, number>();

  /** For use within `call.reading`. */
  constructor(fab: Block) {
    const { call } = fab;
    for (let address = fab.get('xab'); address !== 0; ) {
      if (this.blocks.length === MAXIMUM_XABS) throw RMS.XAB.with(address);
      const xab = readXab(call, address);
      this.blocks.push(xab);
      if (xab.layout === XABS.ITM && xab.get('itemlist')) this.readItems(xab);
      address = xab.get('nxt');
    }
  }

  /** Gives a new file what the XABs ask for. */
  prepare(draft: Draft): void {
    const dates = this.first('DAT');
    const text = (field: string): string | undefined => {
      const time = timeIn(dates, field);
      return time === undefined ? undefined : formatTime(time);
    };
    const { protection } = this;
    if (this.first('PRO')?.get('aclsiz')) throw RMS.SUPPORT;
    if (protection) draft.protect(protection);
    draft.attributes = { ...draft.attributes, CDT: text('cdt'), EDT: text('edt'), BDT: text('bdt'), ...this.changes };
  }

  /** When the file counts as revised, if a XABDAT says so at its creation. */
  get revised(): Time | undefined {
    return timeIn(this.first('DAT'), 'rdt');
  }

  /** What a XABPRO and a XABRDT change as a file that was written is closed. */
  finish(entry: FileEntry, revised: Time | undefined): void {
    const { protection } = this;
    const revision = this.first('RDT');
    const time = timeIn(revision, 'rdt') ?? revised;
    if (protection && `${protection}` !== `${entry.protection}`)
      entry.protect(protection, !!(entry.mode & EXECUTE_BITS));
    if (revision && revision.get('rvn') > 1) entry.setAttributes({ RVN: revision.get('rvn') });
    if (Object.keys(this.changes).length > 0) entry.setAttributes(this.changes);
    if (time !== undefined) utimesSync(native(entry.currentPath), new Date(), new Date(toHostTime(time)));
  }

  /** Fills in each XAB. A file that has just been created keeps its XABRDT, which is for $CLOSE. */
  display(entry: FileEntry, { attributes, keys, fdl }: FileStructure, isNew = false): void {
    const sections = lazy(() => parseFdl(fdl.split('\n')).definition);
    const ticks = (time: Time | undefined): bigint => (time === undefined ? 0n : ticksOf(time));
    const revision = lazy(() => ({ rvn: entry.attributes.RVN ?? 1, rdt: ticks(entry.revised) }));
    for (const xab of this.blocks) {
      const { layout } = xab;
      if (layout === XABS.FHC) xab.setAll(headerFields(entry));
      if (layout === XABS.RDT && !isNew) xab.setAll(revision());
      if (layout === XABS.SUM) xab.setAll({ nok: keys.length, noa: attributes.NOA ?? 0, pvn: attributes.PVN ?? 0 });
      if (layout === XABS.DAT && !isNew) {
        const [edt, bdt] = [ticks(entry.storedTime('EDT')), ticks(entry.storedTime('BDT'))];
        xab.setAll({ ...revision(), cdt: ticks(entry.created), edt, bdt });
      }
      if (layout === XABS.PRO) {
        xab.setAll({ pro: protectionWord(entry.protection), mbm: entry.status.uid, grp: entry.status.gid, acllen: 0 });
      }
      if (layout === XABS.ALL && !isNew) {
        const area = sections().peek('AREA', xab.get('aid'));
        const alq = area.integer('ALLOCATION') ?? entry.allocatedBlocks;
        xab.setAll({ alq, bkz: area.integer('BUCKET_SIZE') || (attributes.BKS ?? 0), deq: attributes.DEQ ?? 0 });
      }
      if (layout === XABS.KEY && keys.length > 0) {
        const key = keys[xab.get('ref')];
        const section = sections().peek('KEY', xab.get('ref'));
        if (!key) throw RMS.REF.with(xab.address);
        xab.setAll({ ...keyFields(section, key), prolog: xab.get('ref') === 0 ? (attributes.PVN ?? 0) : 0 });
        const name = (section.word('NAME') ?? '').padEnd(KEY_NAME_SIZE, '\0').slice(0, KEY_NAME_SIZE);
        if (xab.get('knm') && !isNew) xab.call.store(xab.get('knm'), name);
      }
    }
    for (const item of this.sensed) answerItem((this.blocks[0] as Block).call, item, sense(entry, item.code));
  }

  private first(kind: keyof typeof XABS): Block | undefined {
    return this.blocks.find(({ layout }) => layout === XABS[kind]);
  }

  private get protection(): Protection | undefined {
    const word = this.first('PRO')?.get('pro') ?? DEFAULT_PROTECTION;
    return word === DEFAULT_PROTECTION ? undefined : protectionOf(word);
  }

  private get changes(): Attributes {
    const value = this.settings.get(XAB_ITEMS.UCHAR_NOBACKUP);
    return value === undefined ? {} : { NOBACKUP: value ? 'TRUE' : undefined };
  }

  private readItems(xab: Block): void {
    const { call } = xab;
    const items = readItems(call, xab.get('itemlist')).filter(({ code }) => code >= FIRST_LOCAL_ITEM);
    for (const item of items) {
      const { code, buffer, size } = item;
      if (xab.get('mode') !== ITEM_MODES.SETMODE) this.sensed.push(item);
      else if (code === XAB_ITEMS.UCHAR_NOBACKUP) this.settings.set(code, call.number(buffer, Math.min(size, 4)));
      else if (!SETTINGS_WITHOUT_EFFECT.includes(code)) throw RMS.XAB.with(xab.address);
    }
  }
}

export function headerFields(entry: FileEntry) {
  const { org, rfm, rat, mrs, fsz, bks, deq, gbc } = fileFields(recordAttributes(entry));
  const { size } = entry.status;
  return {
    rfo: org | rfm,
    atr: rat,
    lrl: longestRecord(entry),
    hbk: entry.allocatedBlocks,
    ebk: Math.floor(size / BLOCK_SIZE) + 1,
    ffb: size % BLOCK_SIZE,
    bkz: bks,
    hsz: fsz,
    mrz: mrs,
    dxq: deq,
    gbc,
    verlimit: versionLimit(entry) || 0x7fff,
    sbn: 0,
  };
}

/** A bit that is set denies its access. */
export function protectionOf(word: number): Protection {
  return CATEGORIES.map((_, place) => ACCESS.filter((_, bit) => !(word & (1 << (4 * place + bit)))).join(''));
}

export function protectionWord(protection: Protection): number {
  const denials = protection.flatMap((access) => ACCESS.map((letter) => !access.includes(letter)));
  return denials.reduce((word, isDenied, bit) => word | (Number(isDenied) << bit), 0);
}

export function characteristicsOf({ attributes, isDirectory }: FileEntry): number {
  return (
    (attributes.NOBACKUP ? CHARACTERISTICS.NOBACKUP : 0) |
    (attributes.ERASE ? CHARACTERISTICS.ERASE : 0) |
    (isDirectory ? CHARACTERISTICS.DIRECTORY : 0)
  );
}

/** An item that is not known has no length. */
function sense(entry: FileEntry, code: number): string {
  const { attributes, isDirectory } = entry;
  if (code === XAB_ITEMS.UCHAR) return bytesOf(characteristicsOf(entry), 4);
  if (code === XAB_ITEMS.UCHAR_NOBACKUP) return bytesOf(Number(!!attributes.NOBACKUP), 4);
  if (code === XAB_ITEMS.UCHAR_DIRECTORY) return bytesOf(Number(isDirectory), 4);
  return Object.values(XAB_ITEMS).includes(code) ? bytesOf(0, 4) : '';
}
