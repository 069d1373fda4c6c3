/** The file names that pass through a FAB and its NAM or NAML. */
import type { Stats } from 'node:fs';
import type { FileEntry } from '../../../files/entry.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import type { SpecFields } from '../../../files/names/file-system.ts';
import { isWildDirectory } from '../../../files/names/folder.ts';
import { isWild } from '../../../files/names/names.ts';
import { DISK } from '../../../files/names/spec.ts';
import { fileStatus } from '../../../files/status.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { formatFileId } from '../../../rms/header.ts';
import { Condition } from '../../../system/condition.ts';
import { type Address, bytesOf, type Call } from '../../call.ts';
import { FNB, FOP, NAM, NAME_PARTS, NAML, NAML_INPUT, NAML_OUTPUT, NOP } from '../../definitions/rms.ts';
import type { ImageContext } from '../../image.ts';
import { parseName } from '../files.ts';
import { Block } from './blocks.ts';

const NO_IDENTIFIER = '\0'.repeat(6);
const MAXIMUM_KNOWN = 100_000;
const DEEPEST_LEVEL = 7;

/** The host cannot find a file by its number, so the name behind each identifier that a program was given is kept. */
export const identifiedFiles = (_: ImageContext): Map<string, string> => new Map();

/** The same for directories, to their host paths. */
export const identifiedFolders = (_: ImageContext): Map<string, string> => new Map();

export function identifierOf(status: Stats | undefined): string {
  const [number = 0, sequence = 0] = status ? formatFileId(status).slice(1, -1).split(',').map(Number) : [];
  return bytesOf(number, 2) + bytesOf(sequence, 2) + bytesOf((number >> 16) << 8, 2);
}

function nameBlock(call: Call, address: Address | undefined): Block | undefined {
  if (!address) return undefined;
  try {
    return new Block(call, call.number(address, 1) === NAML.options.initial?.bid ? NAML : NAM, address);
  } catch (thrown) {
    throw thrown instanceof Condition ? RMS.NAM : thrown;
  }
}

function resultantOf(nam: Block): string {
  return (nam.layout === NAML && nam.text('long_result', 'long_result_size')) || nam.text('rsa', 'rsl');
}

function expandedOf(nam: Block): string {
  return (nam.layout === NAML && nam.text('long_expand', 'long_expand_size')) || nam.text('esa', 'esl');
}

/** A FAB with the names that it leads to. */
export class FileRequest {
  readonly nam: Block | undefined;
  private readonly specs: [spec: string, defaults: string, related: string | undefined];
  private readonly resultant: string;

  /** For use within `call.reading`. For a file that is open, the names that opened it may be gone, and are not read. */
  constructor(
    readonly fab: Block,
    isOpen = false,
  ) {
    const { call } = fab;
    const nam = nameBlock(call, fab.get('nam'));
    const related = isOpen ? undefined : nameBlock(call, nam?.get('rlf'));
    const given = (field: string, size: string, long: string): string => {
      const isLong = nam?.layout === NAML && /^\xff+$/.test(fab.raw(field));
      return isOpen ? '' : isLong ? nam.text(long, `${long}_size`) : fab.text(field, size);
    };
    this.nam = nam;
    this.specs = [
      given('fna', 'fns', 'long_filename'),
      given('dna', 'dns', 'long_defname'),
      related && (resultantOf(related) || expandedOf(related)),
    ];
    const isIdentified = nam && !isOpen && fab.get('fop') & FOP.NAM;
    this.resultant = isIdentified ? (this.identified ?? resultantOf(nam)) : '';
  }

  /** The name of the file whose identifier is in the NAM block. */
  get identified(): string | undefined {
    return this.nam && this.fab.call.image.state(identifiedFiles).get(this.nam.raw('fid'));
  }

  /** Fills in the NAM block's expanded string. With FAB$M_NAM, the name is that of the file that a search found. */
  parse(takesResultant = false): FileName {
    const { fab, nam } = this;
    const { call } = fab;
    if (takesResultant && this.resultant !== '') return parseName(call, this.resultant);
    const name = parseName(call, ...this.specs, !!(fab.get('fop') & FOP.OFP));
    if (!nam) return name;
    nam.setAll({ fnb: nameStatus(name), rsl: 0, fid: NO_IDENTIFIER, did: NO_IDENTIFIER });
    if (nam.layout === NAML) nam.set('long_result_size', 0);
    this.describe('es', call.process.files.fields(name.spec, !(nam.get('nop') & NOP.NOCONCEAL)));
    return name;
  }

  /** Fills in the NAM block's device and directory identifiers. */
  locate(folder: string): void {
    const device = `_${DISK.replace(/:$/, '')}`;
    const did = identifierOf(fileStatus(folder));
    if (this.nam) this.fab.call.image.state(identifiedFolders).set(did, folder);
    this.nam?.setAll({
      dvi: (String.fromCharCode(device.length) + device).padEnd(16, '\0'),
      did,
    });
  }

  /** Fills in the NAM block's resultant string and identifiers. */
  found(entry: FileEntry): void {
    const { nam } = this;
    if (!nam) return;
    const [, device = '', directory = ''] = /^([^:]*:)(.*)$/s.exec(entry.folderName) ?? [];
    const [, name = '', type = '', version = ''] = /^(.*)(\.(?:\^.|[^.^])*)(;\d+)$/s.exec(entry.fileName) ?? [];
    const known = nam.call.image.state(identifiedFiles);
    const identifier = identifierOf(fileStatus(entry.path));
    if (known.size >= MAXIMUM_KNOWN) known.delete(known.keys().next().value as string);
    if (identifier !== NO_IDENTIFIER) known.set(identifier, `${entry}`);
    nam.set('fid', identifier);
    this.locate(entry.folder.path);
    this.describe('rs', { node: '', device, directory, name, type, version });
  }

  private describe(string: 'es' | 'rs', fields: SpecFields): void {
    const nam = this.nam as Block;
    const parts = Object.values(fields);
    const text = parts.join('');
    const long = string === 'es' ? 'long_expand' : 'long_result';
    const overflow = string === 'es' ? RMS.ESS : RMS.RSS;
    const place = (start: Address, namesOf: (part: string) => [address: string, size: string]): void => {
      let address = start;
      nam.call.store(start, text);
      for (const [index, part] of parts.entries()) {
        const [addressField, sizeField] = namesOf(NAME_PARTS[index] as string);
        nam.setAll({ [addressField]: address, [sizeField]: part.length });
        address += part.length;
      }
    };
    if (nam.layout === NAML && nam.get(long) && nam.get(`${long}_alloc`)) {
      if (text.length > nam.get(`${long}_alloc`)) throw overflow;
      place(nam.get(long), (part) => [`long_${part}`, `long_${part}_size`]);
      nam.setAll({
        [`${long}_size`]: text.length,
        output_flags: text.includes('^') ? NAML_OUTPUT.LONG_RESULT_ESCAPE : 0,
      });
    }
    if (nam.layout === NAML && nam.get('input_flags') & NAML_INPUT.NO_SHORT_OUTPUT) return;
    if (!nam.get(`${string}a`) || nam.get(`${string}s`) === 0) return;
    if (text.length > nam.get(`${string}s`)) throw overflow;
    place(nam.get(`${string}a`), (part) => [`${part}Address`, part]);
    nam.set(`${string}l`, text.length);
  }
}

function nameStatus(name: FileName): number {
  const { spec } = name;
  const { given } = spec;
  const levels = Math.max(0, spec.directory.length - 1);
  const flags = [
    given.version !== undefined && FNB.EXP_VER,
    given.type !== undefined && FNB.EXP_TYPE,
    given.name !== undefined && FNB.EXP_NAME,
    given.directory !== undefined && FNB.EXP_DIR,
    given.device !== undefined && FNB.EXP_DEV,
    spec.version === '*' && FNB.WILD_VER,
    isWild(spec.type) && FNB.WILD_TYPE,
    isWild(spec.name) && FNB.WILD_NAME,
    isWildDirectory(spec.directory) && FNB.WILD_DIR,
    name.isWild && FNB.WILDCARD,
    name.elements.length > 1 && FNB.SEARCH_LIST,
    spec.concealedAs !== undefined && FNB.CNCL_DEV,
    spec.root.length > 0 && FNB.ROOT_DIR,
    spec.file !== undefined && FNB.PPF,
    spec.node !== undefined && FNB.NODE,
    levels > DEEPEST_LEVEL && FNB.DIR_LVLS_G7,
    name.isOnDisk && Math.min(levels, DEEPEST_LEVEL) * (FNB.DIR_LVLS / DEEPEST_LEVEL),
  ];
  return flags.reduce<number>((all, flag) => all | (flag || 0), 0);
}
