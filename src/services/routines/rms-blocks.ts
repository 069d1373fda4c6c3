/** A program's FAB, NAM or RAB, and the file names that pass through them. */
import type { FileEntry } from '../../files/entry.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { SpecFields } from '../../files/names/file-system.ts';
import { isWildDirectory } from '../../files/names/folder.ts';
import { isWild } from '../../files/names/names.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { Condition } from '../../system/condition.ts';
import { type Address, bytesOf, type Call, numberAt } from '../call.ts';
import { FNB, FOP, NAM, NOP } from '../definitions/rms.ts';
import type { Layout } from '../layout.ts';
import { parseName } from './files.ts';

/** Reads the block as it was when the call began. */
export class Block {
  private readonly bytes: string;

  /** For use within `call.reading`. */
  constructor(
    readonly call: Call,
    private readonly layout: Layout,
    readonly address: Address,
  ) {
    const failure = (): Condition => RMS[layout.name as 'FAB' | 'NAM' | 'RAB'];
    try {
      this.bytes = call.read(address, layout.on(call.target).size);
    } catch (thrown) {
      throw thrown instanceof Condition ? failure() : thrown;
    }
    if (this.get('bid') !== layout.options.initial?.bid) throw failure();
  }

  get(name: string): number {
    const { offset, size } = this.layout.field(this.call.target, name);
    return numberAt(this.bytes, offset, size);
  }

  set(name: string, value: number): void {
    const { offset, size } = this.layout.field(this.call.target, name);
    this.call.store(this.address + offset, bytesOf(value, size));
  }

  /** The string that two fields give the address and size of. For use within `call.reading`. */
  text(address: string, size: string): string {
    return this.call.read(this.get(address), this.get(size));
  }
}

/** A FAB with all that it leads to. */
export class FileRequest {
  readonly fab: Block;
  readonly nam: Block | undefined;
  private readonly specs: [spec: string, defaults: string, related: string | undefined];
  private readonly resultant: string;

  /** For use within `call.reading`. */
  constructor(fab: Block) {
    const block = (address: Address | undefined): Block | undefined =>
      address ? new Block(fab.call, NAM, address) : undefined;
    this.fab = fab;
    this.nam = block(fab.get('nam'));
    const related = block(this.nam?.get('rlf'));
    const relatedText = related && (related.text('rsa', 'rsl') || related.text('esa', 'esl'));
    this.specs = [fab.text('fna', 'fns'), fab.text('dna', 'dns'), relatedText];
    this.resultant = this.nam && fab.get('fop') & FOP.NAM ? this.nam.text('rsa', 'rsl') : '';
  }

  /** Fills in the NAM block's expanded string. With FAB$M_NAM, the name is that of the file that a search found. */
  parse(takesResultant = false): FileName {
    const { call } = this.fab;
    if (takesResultant && this.resultant !== '') return parseName(call, this.resultant);
    const name = parseName(call, ...this.specs, !!(this.fab.get('fop') & FOP.OFP));
    const conceals = !((this.nam?.get('nop') ?? 0) & NOP.NOCONCEAL);
    this.nam?.set('fnb', nameStatus(name));
    this.nam?.set('rsl', 0);
    this.describe('es', call.process.files.fields(name.spec, conceals));
    return name;
  }

  /** Fills in the NAM block's resultant string. */
  found(entry: FileEntry): void {
    const [, device = '', directory = ''] = /^([^:]*:)(.*)$/s.exec(entry.folderName) ?? [];
    const [, name = '', type = '', version = ''] = /^(.*)(\.(?:\^.|[^.^])*)(;\d+)$/s.exec(entry.fileName) ?? [];
    this.describe('rs', { node: '', device, directory, name, type, version });
  }

  private describe(string: 'es' | 'rs', fields: SpecFields): void {
    const { nam } = this;
    const text = Object.values(fields).join('');
    let address = nam?.get(`${string}a`);
    if (!nam || !address || nam.get(`${string}s`) === 0) return;
    if (text.length > nam.get(`${string}s`)) throw string === 'es' ? RMS.ESS : RMS.RSS;
    nam.call.store(address, text);
    nam.set(`${string}l`, text.length);
    for (const [index, part] of Object.values(fields).entries()) {
      const field = ['node', 'dev', 'dir', 'name', 'type', 'ver'][index] as string;
      nam.set(field, part.length);
      nam.set(`${field}Address`, address);
      address += part.length;
    }
  }
}

function nameStatus(name: FileName): number {
  const { spec } = name;
  const { given } = spec;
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
  ];
  return flags.reduce<number>((all, flag) => all | (flag || 0), 0);
}
