/** Reads linker options files. */

import { LINK } from '../../generated/messages/link.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { SyntaxError as GrammarError, parse } from '../../generated/toolchain/link/options.ts';
import { describeFile } from '../../image/elf/identify.ts';
import { MATCH_CONTROLS } from '../../image/header.ts';
import type { Process } from '../../process/process.ts';
import { abbreviated } from '../../system/abbreviation.ts';
import { trim, upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import { FileList } from '../file-list.ts';
import { ALIGNMENTS, ATTRIBUTES } from './psects.ts';
import { DEFAULT_CLUSTER, kindOf, type LinkRequest } from './request.ts';

interface FileNode {
  readonly spec: string;
  readonly qualifiers: readonly { word: string; values: string[] | null }[];
}

/** What each start rule of the grammar gives. */
interface Rules {
  Files: FileNode[];
  Cluster: { name: string; files: FileNode[] };
  Collect: { cluster: string; psects: string[] };
  GsMatch: { control: string; major: bigint; minor: bigint };
  IoSegment: unknown;
  NameList: string[];
  OneNumber: bigint;
  OneText: string;
  Psect: { name: string; attributes: string[] };
  Symbol: { name: string; value: bigint };
  SymbolVector: ({ alias: string | null; name: string; type: string } | null)[];
  Word: string;
}

const FILE_QUALIFIERS = ['INCLUDE', 'LIBRARY', 'SELECTIVE_SEARCH', 'SHAREABLE'];
const ENTRY_TYPES = ['PROCEDURE', 'DATA', 'PSECT', 'PRIVATE_PROCEDURE', 'PRIVATE_DATA'];
const ONE_FILE = /^[\w$.:[\]-]+$/;
const MAXIMUM_IDENT = 15;
const MAXIMUM_NAME = 39;
/** How much of a long line an error shows, before and after the fault. */
const CONTEXT = 200;

/** Lines without their comments, and with their continuations, each with the number of its first record. */
export function* joinLines(records: readonly string[]): Generator<{ line: string; number: number }> {
  let open = '';
  let number = 0;
  for (const [index, record] of records.entries()) {
    const line = trim(/[!\f]/.test(record) ? record.replace(/("[^"]*"?)|!.*|\f/gs, '$1') : record);
    if (line === '' && record.includes('!')) continue;
    if (open === '') number = index + 1;
    open += line.endsWith('-') ? line.slice(0, -1) : line;
    if (line.endsWith('-') || open === '') continue;
    yield { line: open, number };
    open = '';
  }
  if (open !== '') yield { line: open, number };
}

export class OptionsFile {
  private line = '';
  /** Where the option's value starts in the line. */
  private start = 0;
  private keepsCase = false;
  private readonly files: FileList;

  constructor(
    process: Process,
    private readonly request: LinkRequest,
    private readonly fileName: string,
  ) {
    this.files = new FileList(process, LINK.OPENIN);
  }

  read(text: string): void {
    if (text.includes('\0')) {
      throw LINK.OPTSYNERR.with(this.fileName).because(TOOL.CONTENT.with(describeFile(Buffer.from(text, 'latin1'))));
    }
    const records = text.replace(/\n$/, '').split('\n');
    for (const record of records) this.request.optionLines.push(record);
    for (const { line } of joinLines(records)) this.readLine(line);
  }

  readLine(line: string): void {
    const [prefix = '', word] = /^([\w$]+)[ \t]*=/.exec(line) ?? [];
    this.line = line;
    this.start = 0;
    const option = word && this.options[this.keyword(word, Object.keys(this.options))];
    this.start = prefix.length;
    if (option) option();
    // Most lines of a long file are one name, which needs no parsing.
    else this.addFiles(ONE_FILE.test(line) ? [{ spec: line, qualifiers: [] }] : this.parse('Files'), DEFAULT_CLUSTER);
  }

  /** Those that only check their syntax have no meaning on this host. */
  private readonly options: Record<string, () => unknown> = {
    BASE: () => (this.request.base = Number(this.parse('OneNumber'))),
    CASE_SENSITIVE: () => (this.keepsCase = this.yes()),
    CLUSTER: () => this.cluster(),
    COLLECT: () => this.collect(),
    DZRO_MIN: () => this.parse('OneNumber'),
    GSMATCH: () => this.gsMatch(),
    IDENTIFICATION: () => (this.request.ident = this.text(MAXIMUM_IDENT)),
    IOSEGMENT: () => this.parse('IoSegment'),
    ISD_MAX: () => this.parse('OneNumber'),
    NAME: () => (this.request.name = this.text(MAXIMUM_NAME)),
    PROTECT: () => this.protect(),
    PSECT_ATTRIBUTES: () => this.psect(),
    RMS_RELATED_CONTEXT: () => (this.files.isSticky = this.yes()),
    STACK: () => (this.request.stackPagelets = this.within('STACK', this.parse('OneNumber'), 2 ** 32 - 1)),
    SYMBOL: () => this.symbol(),
    SYMBOL_TABLE: () =>
      (this.request.tablesGlobals = this.keyword(this.parse('Word'), ['GLOBALS', 'UNIVERSALS']) === 'GLOBALS'),
    SYMBOL_VECTOR: () => this.symbolVector(),
    UNIVERSAL: () => this.parse('NameList').map((name) => this.addUniversal(name, null, false)),
    UNSUPPORTED: () => this.parse('OneNumber'),
  };

  private addFiles(files: readonly FileNode[], cluster: string): void {
    for (const { spec, qualifiers } of files) {
      const given = new Map(qualifiers.map(({ word, values }) => [this.keyword(word, FILE_QUALIFIERS), values]));
      const nature = kindOf((qualifier) => given.has(qualifier));
      if (!nature || given.get('INCLUDE') === null) throw this.syntaxError(spec);
      this.request.inputs.push({
        file: this.files.add(spec, nature.type),
        kind: nature.kind,
        isSearched: given.has('LIBRARY'),
        modules: given.get('INCLUDE') ?? [],
        isSelective: given.has('SELECTIVE_SEARCH'),
        cluster,
      });
    }
  }

  private cluster(): void {
    const { name, files } = this.parse('Cluster');
    this.request.clusters.add(this.cased(name));
    this.addFiles(files, this.cased(name));
  }

  private collect(): void {
    const { cluster, psects } = this.parse('Collect');
    this.request.clusters.add(this.cased(cluster));
    for (const psect of psects) this.request.collected.set(upcase(psect), this.cased(cluster));
  }

  private gsMatch(): void {
    const { control, major, minor } = this.parse('GsMatch');
    this.request.match = {
      control: this.keyword(control, MATCH_CONTROLS),
      major: this.within('GSMATCH', major, 2 ** 31 - 1),
      minor: this.within('GSMATCH', minor, 2 ** 32 - 1),
    };
  }

  private protect(): void {
    if (this.yes()) throw LINK.OPTUNSUP.with('PROTECT=YES', this.fileName);
  }

  private psect(): void {
    const { name, attributes } = this.parse('Psect');
    const words = attributes.map((word) =>
      /^\d+$/.test(word)
        ? `${this.within('PSECT_ATTRIBUTE', BigInt(word), 16)}`
        : this.keyword(word, [...ATTRIBUTES, ...Object.keys(ALIGNMENTS)]),
    );
    // The last mention of a word is the one that counts.
    const earlier = this.request.attributes.get(upcase(name))?.filter((word) => !words.includes(word)) ?? [];
    this.request.attributes.set(upcase(name), [...earlier, ...words]);
  }

  private symbol(): void {
    const { name, value } = this.parse('Symbol');
    if (value >= 2n ** 64n || value < -(2n ** 63n))
      throw this.syntaxError(this.line.slice(this.line.lastIndexOf(',') + 1));
    this.request.constants.set(this.symbolName(name), value);
  }

  private symbolVector(): void {
    for (const entry of this.parse('SymbolVector')) {
      if (entry)
        this.addUniversal(entry.name, entry.alias, this.keyword(entry.type, ENTRY_TYPES).startsWith('PRIVATE'));
    }
  }

  private addUniversal(name: string, alias: string | null, isPrivate: boolean): void {
    this.request.keepsCase ||= this.keepsCase;
    this.request.universals.push({
      name: this.symbolName(name),
      alias: alias ? this.symbolName(alias) : undefined,
      isPrivate,
    });
  }

  /** A symbol's name goes into scripts for the host's linker. */
  private symbolName(name: string): string {
    if (!/^[\w$.]+$/.test(name)) throw this.syntaxError(name);
    return this.cased(name);
  }

  private text(maximum: number): string {
    const text = this.parse('OneText');
    if (text.length > maximum) throw this.syntaxError(text);
    return this.line.includes('"') ? text : this.cased(text);
  }

  private yes(): boolean {
    return this.keyword(this.parse('Word'), ['YES', 'NO']) === 'YES';
  }

  private cased(name: string): string {
    return this.keepsCase ? name : upcase(name);
  }

  private keyword<Keyword extends string>(word: string, keywords: readonly Keyword[]): Keyword {
    const [keyword, other] = abbreviated(upcase(word), keywords);
    if (!keyword || other) throw this.syntaxError(word);
    return keyword as Keyword;
  }

  private within(option: string, value: bigint, maximum: number): number {
    if (value >= 0 && value <= maximum) return Number(value);
    const text = `${value}`.slice(0, CONTEXT);
    throw LINK.OPTVALERR.with(option, text, 0, maximum, this.fileName).because(this.marked(text));
  }

  private parse<Rule extends keyof Rules>(startRule: Rule): Rules[Rule] {
    try {
      return parse(this.line.slice(this.start), { startRule }) as Rules[Rule];
    } catch (thrown) {
      if (!(thrown instanceof GrammarError)) throw thrown;
      this.start += (thrown as unknown as { location: { start: { offset: number } } }).location.start.offset;
      throw this.syntaxError(/^[\w$]+|^.?/.exec(this.line.slice(this.start))?.[0] ?? '');
    }
  }

  private syntaxError(word: string): Condition {
    return LINK.OPTSYNERR.with(this.fileName).because(this.marked(word));
  }

  /** The line, with apostrophes around the word at fault. */
  private marked(word: string): Condition {
    const { line } = this;
    const at = line.indexOf(word, this.start);
    if (at < 0) return LINK.OPTLIN.with(line.slice(0, 2 * CONTEXT));
    const end = at + word.length;
    return LINK.OPTLIN.with(
      `${line.slice(Math.max(at - CONTEXT, 0), at)}'${word.slice(0, CONTEXT)}'${line.slice(end, end + CONTEXT)}`,
    );
  }
}
