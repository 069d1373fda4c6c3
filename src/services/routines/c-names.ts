/** What DEC's own routines of the C library ask about files. src/services/syslib/services/decc.c is the other end. */
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { unlessFailing } from '../../files/host-errors.ts';
import { type Attributes, parseAttributes } from '../../files/versions/attributes.ts';
import { SS } from '../../generated/messages/ss.ts';
import { temporaryFolder } from '../../process/host/scratch.ts';
import { openRecords } from '../../rms/open.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { type Address, bytesOf, type Call } from '../call.ts';
import type { ImageContext } from '../image.ts';
import { ADDRESS, ASCIZ, CSource, internal, type Routines, VALUE } from '../routine.ts';
import { parseEither } from './c-library.ts';

const LONGEST_NAME = 255;
const FOR_GETCWD = 1;
const RECORD_FORMATS = ['UDF', 'FIX', 'VAR', 'VFC', 'STM', 'STMLF', 'STMCR'];
const CARRIAGE_CONTROL: Record<string, number> = { FTN: 1, CR: 2, PRN: 4 };
const BUFFER_SIZE = 1 << 16;

/** Copies of record files as lines, and their originals. The image deletes each as it opens it. */
function copies(image: ImageContext): { folder: string; originals: FileEntry[] } {
  const folder = mkdtempSync(`${temporaryFolder()}/dcl-lines-`);
  image.onRunDown(() => rmSync(folder, { recursive: true, force: true }));
  return { folder, originals: [] };
}

function entryAt(call: Call, path: string): FileEntry | undefined {
  const [, copy] = /\/dcl-lines-\w+\/(\d+) \(deleted\)$/.exec(path) ?? [];
  if (copy) return call.image.state(copies).originals[Number(copy)];
  return unlessFailing(() => parseEither(call, path).first());
}

/** Gives the path of a copy, unless the file's own bytes are what a C program expects. */
function copyAsLines(call: Call, entry: FileEntry): string | undefined {
  const records = openRecords(entry);
  try {
    if (!records.isKeyed && records.framing?.name !== 'COUNTED') return undefined;
    const { folder, originals } = call.image.state(copies);
    const path = `${folder}/${originals.push(entry) - 1}`;
    const end = entry.attributes.RAT === '' ? '' : '\n';
    const descriptor = openSync(path, 'w');
    try {
      let text = '';
      for (let record = records.read(); record !== null; record = records.read()) {
        text += record + end;
        if (text.length < BUFFER_SIZE) continue;
        writeSync(descriptor, text, null, 'latin1');
        text = '';
      }
      writeSync(descriptor, text, null, 'latin1');
    } finally {
      closeSync(descriptor);
    }
    return path;
  } finally {
    records.close();
  }
}

function give(call: Call, result: Address, name: string | undefined): void {
  if (!name || name.length > LONGEST_NAME) throw SS.NOSUCHFILE;
  call.store(result, `${name}\0`);
}

/** `DEV:[A.B]C.D` is `/dev/a/b/c.d`, and `[-.B]C` is `../b/c`. */
function asUnixPath(spec: string): string {
  const [, device, directory, file = ''] = /^(?:([^:[<]*):)?(?:[[<](.*)[\]>])?([^;]*)/s.exec(lowercase(spec)) ?? [];
  const isRelative = directory === undefined || /^(?:$|[.-])/.test(directory);
  const folders = (directory ?? '').split('.').filter((name) => name !== '' && name !== '000000');
  const steps = folders.flatMap((name) => (/^-+$/.test(name) ? [...name].map(() => '..') : name));
  const start = device ? ['', device] : isRelative ? [] : ['', 'sys$disk'];
  return [...start, ...steps, ...(file ? [file.replace(/\.$/, '')] : [])].join('/') || '.';
}

function asVmsSpec(call: Call, path: string): string {
  if (/[:[<]/.test(path) || !path.includes('/')) return path;
  const name = parseEither(call, path);
  return call.process.files.format(name.spec).replace(/\.?;$/, '');
}

/** From lines such as `rfm=fix`. */
function attributesOf(options: string): Attributes {
  const given = (keyword: string): string | undefined =>
    new RegExp(`^ *${keyword} *= *(.*)`, 'm').exec(upcase(options))?.[1]?.trim();
  const [format, control, size] = ['RFM', 'RAT', 'MRS'].map(given);
  return parseAttributes({
    ...(format && { RFM: format }),
    ...(control && { RAT: /CR|FTN|PRN/.exec(control)?.[0] ?? '' }),
    ...(size && { MRS: Number(size) }),
  });
}

/** The search that decc$to_vms or decc$from_vms is going through. */
const lastSearch = (): { spec?: string; found: FileEntry[] } => ({ found: [] });

export const C_NAME_ROUTINES: Routines = {
  DECC$$NAME: internal([ASCIZ, VALUE, ADDRESS], (call, path, use, result) =>
    give(call, result, use === FOR_GETCWD ? call.process.files.defaultText : entryAt(call, path)?.toString()),
  ),

  DECC$$CONVERT: internal([ASCIZ, VALUE, ADDRESS], (call, name, toVms, result) =>
    give(call, result, toVms ? asVmsSpec(call, name) : asUnixPath(name)),
  ),

  DECC$$MATCH: internal([ASCIZ, VALUE, ADDRESS, VALUE], (call, spec, toVms, result, place) => {
    const search = call.image.state(lastSearch);
    if (place === 0 || search.spec !== spec) search.found = [...parseEither(call, spec).search()];
    search.spec = spec;
    const entry = search.found[place];
    give(call, result, toVms ? entry?.toString() : entry?.path);
  }),

  DECC$$FORMAT: internal([ASCIZ, ADDRESS], (call, path, result) => {
    const { RFM = 'STMLF', RAT = 'CR', FSZ = 0, MRS = 0 } = entryAt(call, path)?.attributes ?? {};
    const bytes = String.fromCharCode(RECORD_FORMATS.indexOf(RFM), CARRIAGE_CONTROL[RAT] ?? 0, FSZ, 0);
    call.store(result, bytes + bytesOf(MRS, 4));
  }),

  DECC$$ATTRIBUTES: internal([ASCIZ, ASCIZ], (call, path, options) => {
    const attributes = attributesOf(options);
    if (Object.keys(attributes).length > 0) entryAt(call, path)?.setAttributes(attributes);
  }),

  DECC$$LINES: internal([ASCIZ, ADDRESS], (call, path, result) => {
    const entry = entryAt(call, path);
    give(call, result, entry && copyAsLines(call, entry));
  }),
};

export const DEC_C = new CSource('decc.c', {
  needs: ['files.c'],
  symbols: [
    'vaxc$errno',
    ...'getname fgetname fix_time translate_vms to_vms from_vms'.split(' ').map((name) => `decc$${name}`),
    ...'isapipe write_eof_to_mbx match_wild'.split(' ').map((name) => `decc$${name}`),
    ...'opendir style getcwd stat fstat lstat chmod execv execvp execl'.split(' ').map((name) => `decc$$${name}`),
  ],
});

export const FEATURES = new CSource('features.c', {
  needs: ['files.c'],
  symbols: 'get_index get_name get_value set_value get set'.split(' ').map((name) => `decc$feature_${name}`),
});

export const INITIALIZE = new CSource('lib/initialize.c', { symbols: ['lib$initialize'] });
