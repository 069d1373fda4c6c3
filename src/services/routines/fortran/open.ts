/** What OPEN's keywords mean, and what INQUIRE can tell of a file. */
import { BLOCK_SIZE, type FileEntry } from '../../../files/entry.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import type { Attributes, RecordFormat } from '../../../files/versions/attributes.ts';
import { FOR } from '../../../generated/messages/for.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { recordAttributes } from '../../../rms/header.ts';
import type { Key } from '../../../rms/keyed/keys.ts';
import { createRecords } from '../../../rms/open.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { native } from '../../../system/host.ts';
import type { PermanentFile } from '../../../system/streams.ts';
import { attempt } from '../../../utility/whole-files.ts';
import type { Call } from '../../call.ts';
import { parseName } from '../files.ts';
import { deviceFile, hostUnformattedFile, KeyedFile, SequentialFile, type UnitFile } from './files.ts';

export type Facts = Record<string, string | number>;

export interface Connection {
  /** The image serves the standard streams itself. */
  readonly file: UnitFile | undefined;
  readonly entry?: FileEntry;
  readonly disposition: string;
  readonly facts: Facts;
}

/** `enum stream` of statement.h. */
const Stream = { DISK_FILE: 0, SYS_INPUT: 1, SYS_OUTPUT: 2, SYS_ERROR: 3 };
const STAR_UNITS = ['PRINT', 'TYPE', 'ACCEPT', 'READ'];
const LONGEST_RECORD = 32_767;
export const DISPOSITIONS = ['KEEP', 'SAVE', 'DELETE', 'PRINT', 'PRINT/DELETE', 'SUBMIT', 'SUBMIT/DELETE'];
const RECORD_TYPES: Record<string, RecordFormat> = {
  FIXED: 'FIX',
  VARIABLE: 'VAR',
  SEGMENTED: 'VAR',
  STREAM: 'STM',
  STREAM_CR: 'STMCR',
  STREAM_LF: 'STMLF',
};
const ORGANIZATIONS = { SEQUENTIAL: 'SEQ', RELATIVE: 'REL', INDEXED: 'IDX' } as const;
const CHOICES: Record<string, string[]> = {
  ACCESS: ['SEQUENTIAL', 'DIRECT', 'KEYED', 'APPEND'],
  ACTION: ['READ', 'WRITE', 'READWRITE'],
  BLANK: ['NULL', 'ZERO'],
  CARRIAGECONTROL: ['FORTRAN', 'LIST', 'NONE'],
  CONVERT: ['NATIVE', 'LITTLE_ENDIAN'],
  DISPOSE: DISPOSITIONS,
  FORM: ['FORMATTED', 'UNFORMATTED'],
  ORGANIZATION: Object.keys(ORGANIZATIONS),
  POSITION: ['ASIS', 'REWIND', 'APPEND'],
  RECORDTYPE: Object.keys(RECORD_TYPES),
  STATUS: ['OLD', 'NEW', 'SCRATCH', 'UNKNOWN', 'REPLACE'],
};

function nameFor<Value>(table: Record<string, Value>, value: Value | undefined): string | undefined {
  return Object.keys(table).find((name) => table[name] === value);
}

/** A statement's specifiers. Of two with one name, the later counts. */
export class Specifiers {
  private readonly pairs: [string, string][];

  constructor(request: string) {
    this.pairs = request.split('\0').map((pair) => [pair.replace(/=.*/s, ''), trim(pair.slice(pair.indexOf('=') + 1))]);
  }

  all(name: string): string[] {
    return this.pairs.flatMap(([given, value]) => (given === name ? value : []));
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  number(name: string): number {
    return Number(this.text(name) ?? 0);
  }

  word(name: string): string | undefined {
    const word = upcase(this.text(name) ?? '') || undefined;
    if (word && CHOICES[name] && !CHOICES[name].includes(word)) throw FOR.KEYVALERR;
    return word;
  }

  /** A unit with no name is the logical name FOR0nn, or else the file FOR0nn.DAT. */
  fileName(call: Call): FileName {
    const unit = this.number('UNIT');
    const usual = unit < 0 ? `FOR$${STAR_UNITS[-unit - 1] ?? 'UNIT'}` : `FOR${`${unit}`.padStart(3, '0')}`;
    const defaults = this.text('DEFAULTFILE');
    const last = this.text('FILE') && unit < 0 ? '.DAT' : `${usual}.DAT`;
    const isLogical = !!call.process.logicals.translate(usual);
    const given = this.text('FILE') || (isLogical || !defaults ? usual : '');
    return defaults ? parseName(call, given, defaults, last) : parseName(call, given, last);
  }
}

function keysOf(given: Specifiers): Key[] {
  const [starts = [], ends = [], types = []] = ['KEYSTART', 'KEYEND', 'KEYTYPE'].map((name) => given.all(name));
  return types.map((type, index) => {
    const [start, size] = [Number(starts[index]), Number(ends[index]) - Number(starts[index]) + 1];
    const isInteger = type.endsWith('INT');
    if (start < 1 || size < 1 || size > 255 || (isInteger && ![2, 4, 8].includes(size))) throw FOR.INVKEYSPE;
    return {
      type: isInteger ? `${type}${size}` : type,
      segments: [[start - 1, size]],
      duplicates: index > 0,
      changes: index > 0,
    };
  });
}

export class Opening {
  private readonly access: string;
  private readonly status: string;
  private readonly isFormatted: boolean;
  private readonly isReadOnly: boolean;
  /** In bytes; 0 if it was not given. */
  private readonly size: number;

  constructor(
    private readonly call: Call,
    private readonly given: Specifiers,
  ) {
    for (const name of Object.keys(CHOICES)) given.word(name);
    this.access = given.word('ACCESS') ?? 'SEQUENTIAL';
    this.status = given.word('STATUS') ?? 'UNKNOWN';
    this.isFormatted = (given.word('FORM') ?? (/DIRECT|KEYED/.test(this.access) ? '' : 'FORMATTED')) === 'FORMATTED';
    this.isReadOnly = !!given.text('READONLY') || given.word('ACTION') === 'READ';
    this.size = given.number('RECL') * (this.isFormatted || given.text('BYTERECL') ? 1 : 4);
    if (this.size < 0) throw FOR.KEYVALERR;
    const isDeleted = this.status === 'SCRATCH' || given.word('DISPOSE')?.includes('DELETE');
    if (given.text('READONLY') && (isDeleted || this.status === 'NEW')) throw FOR.INCOPECLO;
  }

  connect(name: FileName): Connection {
    const { status, given } = this;
    const device = status === 'SCRATCH' ? undefined : this.call.process.streams.device(name);
    if (device) return this.connectDevice(device, name);
    if (name.isWild) throw RMS.WLD;
    const mustExist = status === 'OLD' || (status === 'UNKNOWN' && this.isReadOnly);
    const existing = mustExist ? name.find() : status === 'UNKNOWN' ? name.first() : undefined;
    const entry = existing ?? this.create(name);
    const disposition = status === 'SCRATCH' ? 'DELETE' : (given.word('DISPOSE') ?? 'KEEP');
    return { ...this.open(entry, !existing), entry, disposition };
  }

  private get common(): Facts {
    const { access, isFormatted, isReadOnly, given } = this;
    return {
      ACCESS: access,
      FORM: isFormatted ? 'FORMATTED' : 'UNFORMATTED',
      ACTION: isReadOnly ? 'READ' : 'READWRITE',
      MAXREC: given.number('MAXREC'),
    };
  }

  private connectDevice(device: PermanentFile, name: FileName): Connection {
    const { streams } = this.call.process;
    const { input, output } = device;
    const isOutput = output && (output === streams.output || (output.isTerminal && streams.output.isTerminal));
    const isInput = input === streams.input;
    const stream = isOutput
      ? Stream.SYS_OUTPUT
      : output && output === streams.error
        ? Stream.SYS_ERROR
        : isInput
          ? Stream.SYS_INPUT
          : Stream.DISK_FILE;
    const NAME = `${trim(upcase(this.given.text('FILE') ?? '')).replace(/:$/, '') || name.spec.device}:.;`;
    const facts = {
      ...this.common,
      NAME,
      STREAM: stream,
      ORGANIZATION: 'SEQUENTIAL',
      RECORDTYPE: 'VARIABLE',
      RECL: this.size,
    };
    return {
      file: isInput || (!input && stream !== Stream.DISK_FILE) ? undefined : deviceFile(device),
      disposition: 'KEEP',
      facts,
    };
  }

  private recordType(organization: string): string {
    const isFixed = organization !== 'SEQUENTIAL' || this.access === 'DIRECT';
    return this.given.word('RECORDTYPE') ?? (isFixed ? 'FIXED' : this.isFormatted ? 'VARIABLE' : 'SEGMENTED');
  }

  /** Text with ordinary lines needs nothing stored. Under the HOST target that is what a formatted file is by default. */
  private attributes(RFM: RecordFormat): Attributes {
    const { given, isFormatted, size, call } = this;
    const usual = isFormatted ? (given.word('CCDEFAULT') ?? (call.target === 'VMS' ? 'FORTRAN' : 'LIST')) : 'NONE';
    const RAT = { FORTRAN: 'FTN', LIST: 'CR' }[given.word('CARRIAGECONTROL') ?? usual] ?? '';
    if (RFM === 'FIX')
      return { RFM, RAT, MRS: size, FRAMING: isFormatted && this.access !== 'DIRECT' ? 'FIXED_LINES' : 'FIXED' };
    if (RFM === 'VAR' && !isFormatted) return { RFM, RAT, FRAMING: 'COUNTED' };
    return RAT === 'CR' && (RFM === 'VAR' || RFM === 'STMLF') ? {} : { RFM, RAT };
  }

  private create(name: FileName): FileEntry {
    const { given, size, access } = this;
    const organization = (given.word('ORGANIZATION') ??
      (access === 'KEYED' ? 'INDEXED' : 'SEQUENTIAL')) as keyof typeof ORGANIZATIONS;
    const ORG = ORGANIZATIONS[organization];
    const RFM = RECORD_TYPES[this.recordType(organization)] as RecordFormat;
    const keys = keysOf(given);
    if (size === 0 ? RFM === 'FIX' || ORG === 'REL' : size > LONGEST_RECORD && (RFM === 'FIX' || ORG !== 'SEQ'))
      throw FOR.INCRECLEN;
    if (ORG === 'IDX' ? access === 'DIRECT' : access === 'KEYED') throw FOR.INCOPECLO;
    if (
      ORG === 'IDX' &&
      (keys.length === 0 || keys.some(({ segments }) => size && segments.some(([at, length]) => at + length > size)))
    )
      throw FOR.INVKEYSPE;
    const attributes = this.attributes(RFM);
    const draft = name.create();
    if (ORG === 'SEQ')
      draft.attributes = {
        ...draft.attributes,
        RFM: undefined,
        RAT: undefined,
        MRS: undefined,
        FRAMING: undefined,
        ...attributes,
      };
    const limit = ORG === 'REL' ? { MRN: given.number('MAXREC') || 2 ** 31 - 1 } : {};
    const structure = {
      attributes: { ORG, RFM, RAT: attributes.RAT ?? 'CR', MRS: size, ...limit },
      keys: ORG === 'IDX' ? keys : [],
      fdl: '',
    };
    const { records, commit } = createRecords(draft, {}, structure);
    try {
      return commit();
    } finally {
      records.close();
    }
  }

  private open(entry: FileEntry, isNew: boolean): Pick<Connection, 'file' | 'facts'> {
    const { given, access, isFormatted, isReadOnly } = this;
    const described = describeFile(entry);
    const { RFM, MRS = 0 } = recordAttributes(entry);
    const organization = `${described.ORGANIZATION}`;
    const isAppended = access === 'APPEND' || given.word('POSITION') === 'APPEND';
    if (
      (given.word('ORGANIZATION') ?? organization) !== organization ||
      (access === 'KEYED') > (organization === 'INDEXED')
    )
      throw FOR.INCFILORG;
    if (RFM === 'FIX' && this.size && MRS && Math.ceil(this.size / 4) !== Math.ceil(MRS / 4)) throw FOR.INCRECLEN;
    const RECL = RFM === 'FIX' || organization !== 'SEQUENTIAL' ? MRS || this.size : this.size;
    const facts: Facts = { ...described, ...this.common, RECL };
    if (organization !== 'SEQUENTIAL') {
      const file = new KeyedFile(entry, given.text('SHARED') ? 'WRITE' : isReadOnly ? 'READ' : 'NONE', !isReadOnly);
      if (isAppended) file.goToEnd();
      return { file, facts };
    }
    if (access === 'DIRECT' && !RECL) throw FOR.INCRECLEN;
    const isSegmented = RFM !== 'FIX' && !isFormatted && this.recordType(organization) === 'SEGMENTED';
    if (isSegmented || access === 'DIRECT') facts.RECORDTYPE = isSegmented ? 'SEGMENTED' : 'FIXED';
    if (isSegmented) facts.RECL = 0;
    const isHosts = isSegmented && !isNew && !entry.attributes.FRAMING && entry.status.size > 0;
    const size = access === 'DIRECT' ? RECL : RFM === 'UDF' && !isSegmented ? RECL || BLOCK_SIZE : 0;
    const records = new SequentialFile(entry, given.text('SHARED') ? 'WRITE' : undefined, size);
    const file = (isHosts && hostUnformattedFile(native(entry.path), records)) || records;
    return { file, facts: { ...facts, POSITION: (isAppended && file.count?.()) || 0 } };
  }
}

function describeFile(entry: FileEntry): Facts {
  const { ORG, RFM, RAT } = recordAttributes(entry);
  return {
    NAME: `${entry}`,
    ORGANIZATION: nameFor<string>(ORGANIZATIONS, ORG) ?? 'SEQUENTIAL',
    RECORDTYPE: nameFor(RECORD_TYPES, RFM) ?? 'UNKNOWN',
    CARRIAGECONTROL: RAT === 'FTN' ? 'FORTRAN' : RAT ? 'LIST' : 'NONE',
  };
}

export function inquire(call: Call, given: Specifiers): Facts {
  const name =
    given.text('FILE') === '' && !given.text('DEFAULTFILE') ? undefined : attempt(() => given.fileName(call));
  const isDevice = !!name && !!call.process.streams.device(name);
  const entry = name && !isDevice && !name.isWild ? attempt(() => name.first()) : undefined;
  if (!entry) return { EXIST: Number(isDevice), NAME: `${name ?? ''}`, NAMED: Number(!!name), SIZE: -1 };
  const facts = describeFile(entry);
  const yes = (isSo: boolean): string => (isSo ? 'YES' : 'NO');
  const isDirect =
    facts.ORGANIZATION === 'RELATIVE' || (facts.ORGANIZATION === 'SEQUENTIAL' && facts.RECORDTYPE === 'FIXED');
  const access = { SEQUENTIAL: 'YES', DIRECT: yes(isDirect), KEYED: yes(facts.ORGANIZATION === 'INDEXED') };
  return { ...facts, ...access, EXIST: 1, NAMED: 1, SIZE: entry.status.size, RECL: recordAttributes(entry).MRS ?? 0 };
}
