/** From an FDL definition to the attributes and keys of a file, with RMS's checks; and the names that they go by. */
import type { FileEntry } from '../../files/entry.ts';
import type { Attributes } from '../../files/versions/attributes.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { recordAttributes } from '../header.ts';
import { isStringKey, type Key, keyEnd, keySize, LARGEST_KEY } from '../keyed/keys.ts';
import type { FileStructure } from '../keyed/record-file.ts';
import { builtInStructure } from '../open.ts';
import { MAXIMUM_SEGMENTS } from './attributes.ts';
import type { Definition, Section } from './definition.ts';

/** By FDL's keyword, what F$FILE_ATTRIBUTES says. */
export const ORGANIZATIONS = { SEQUENTIAL: 'SEQ', RELATIVE: 'REL', INDEXED: 'IDX' } as const;
export const CARRIAGE_CONTROLS = { CARRIAGE_RETURN: 'CR', FORTRAN: 'FTN', PRINT: 'PRN', NONE: '' };
export const FORMATS = {
  VARIABLE: 'VAR',
  FIXED: 'FIX',
  VFC: 'VFC',
  STREAM: 'STM',
  STREAM_CR: 'STMCR',
  STREAM_LF: 'STMLF',
  UNDEFINED: 'UDF',
} as const;

export const LARGEST_RECORD = { SEQ: 32_767, REL: 32_255, IDX: 32_224 };
export const LARGEST_BUCKET = 63;

const LARGEST_DECIMAL = 16;

/** The first of a table is the default. */
function itemFor<Item>(table: Record<string, Item>, keyword: string | undefined): Item {
  return table[keyword ?? ''] ?? (Object.values(table)[0] as Item);
}

export function keywordFor(table: Record<string, string>, item: unknown): string {
  return Object.keys(table).find((keyword) => table[keyword] === item) ?? (Object.keys(table).at(-1) as string);
}

/** Throws what RMS would say against creating such a file. */
export function layoutFrom(definition: Definition): FileStructure {
  const file = definition.peek('FILE');
  const record = definition.peek('RECORD');
  const ORG = itemFor(ORGANIZATIONS, file.word('ORGANIZATION'));
  const RFM = itemFor(FORMATS, record.word('FORMAT'));
  const MRS = record.integer('SIZE') ?? 0;
  if (ORG !== 'SEQ' && RFM !== 'FIX' && RFM !== 'VAR' && (ORG === 'IDX' || RFM !== 'VFC')) throw RMS.RFM;
  if (MRS > LARGEST_RECORD[ORG] || (MRS === 0 && (ORG === 'REL' || RFM === 'FIX'))) throw RMS.MRS;
  const common: Attributes = {
    ORG,
    RFM,
    RAT: itemFor(CARRIAGE_CONTROLS, record.word('CARRIAGE_CONTROL')),
    MRS,
    FSZ: RFM === 'VFC' ? record.integer('CONTROL_FIELD_SIZE') || 2 : undefined,
    DEQ: file.integer('EXTENSION') || undefined,
    GBC: file.integer('GLOBAL_BUFFER_COUNT') || undefined,
  };
  if (ORG === 'SEQ') return { attributes: common, keys: [], fdl: '' };
  const least = Math.min(LARGEST_BUCKET, Math.ceil((MRS + (ORG === 'IDX' ? 26 : 3)) / 512));
  const BKS = file.integer('BUCKET_SIZE') || Math.max(least, ORG === 'IDX' ? 2 : 1);
  if (ORG === 'REL') {
    return { attributes: { ...common, BKS, MRN: file.integer('MAX_RECORD_NUMBER') || 2 ** 31 - 1 }, keys: [], fdl: '' };
  }
  const areas = definition.all('AREA');
  const sections = definition.all('KEY');
  if (sections.length === 0) throw RMS.NPK;
  const keys = sections.map((section) => checked(keyFrom(section), section.number ?? 0, MRS || LARGEST_RECORD.IDX));
  const attributes = {
    ...common,
    BKS: Math.max(...areas.map((area) => area.integer('BUCKET_SIZE') ?? 0), 0) || BKS,
    NOK: keys.length,
    NOA: areas.length || 1,
    PVN: sections[0]?.integer('PROLOG') || 3,
  };
  return { attributes, keys, fdl: [...areas, ...sections].flatMap((section) => section.lines()).join('\n') };
}

/** The size that a type of key has of itself; undefined for strings and decimals. */
export function sizeOfType(type: string): number | undefined {
  return Number(type.at(-1)) || undefined;
}

export function keyFrom(section: Section): Key {
  const type = section.word('TYPE') ?? 'STRING';
  const segments: [number, number][] = [];
  for (let number = 0; number < MAXIMUM_SEGMENTS; number++) {
    const length = section.integer(`SEG${number}_LENGTH`) || (number === 0 && sizeOfType(type));
    if (length) segments.push([section.integer(`SEG${number}_POSITION`) ?? 0, length]);
  }
  const isPrimary = section.number === 0;
  return {
    type,
    segments,
    duplicates: section.flag('DUPLICATES') ?? false,
    changes: section.flag('CHANGES') ?? false,
    nullByte: section.flag('NULL_KEY') && !isPrimary ? (section.integer('NULL_VALUE') ?? 0) : undefined,
  };
}

function checked(key: Key, number: number, longest: number): Key {
  const size = keySize(key);
  const largest = key.type.endsWith('DECIMAL') ? LARGEST_DECIMAL : LARGEST_KEY;
  if (key.type.endsWith('COLLATED')) throw RMS.DTP.with(number);
  if (key.segments.length > 1 && !isStringKey(key)) throw RMS.SEG.with(number);
  if (size === 0 || size > largest || size !== (sizeOfType(key.type) ?? size)) throw RMS.SIZ.with(number);
  if (keyEnd(key) > longest) throw RMS.POS.with(number);
  if (number === 0 && key.changes) throw RMS.FLG.with(number);
  return key;
}

/** The layout of any file that exists. */
export function layoutOfEntry(entry: FileEntry): FileStructure {
  const built = entry.status.isFile() && !entry.attributes.FRAMING ? builtInStructure(entry) : undefined;
  const { RFM, RAT, MRS, FSZ, DEQ, GBC } = recordAttributes(entry);
  return built ?? { attributes: { ORG: 'SEQ', RFM, RAT, MRS, FSZ, DEQ, GBC }, keys: [], fdl: '' };
}
