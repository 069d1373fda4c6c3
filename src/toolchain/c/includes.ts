/**
 * Finds a C unit's include files as DEC C does: through logical names, in text libraries, and without regard to case.
 *
 * gcc can do none of that, so the include lines are followed here first. Nearly always gcc would find the same files
 * and can read them, and it is then given the source itself. Otherwise it gets copies, in which the include lines name
 * one another by full path and a line marker keeps the name of each original.
 */

import { resolve } from 'node:path';
import type { FileEntry } from '../../files/entry.ts';
import { DISK, hostDirectory } from '../../files/names/spec.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { TextLibrary } from '../../rms/library.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { lazy } from '../../system/lazy.ts';
import {
  findIncluded,
  findModule,
  lineMarker,
  pathOf,
  readIncluded,
  type Source,
  type Sources,
  standIn,
} from '../compile/source.ts';
import { asVmsPath, type Unit } from '../compile/unit.ts';
import { SHIPPED_LIBRARY } from '../starlet.ts';
import { hostHeader, isHeader, withoutUnknownFolder } from './host-headers.ts';
import { type Dialect, SourceText } from './source-text.ts';
import type { Directive } from './syntax/lexer.ts';

/** As in gcc, which is left to refuse what lies deeper. */
const MAXIMUM_NESTING = 200;
const WRAPPERS = ['__DECC_INCLUDE_PROLOGUE.H', '__DECC_INCLUDE_EPILOGUE.H'];

interface Copy {
  readonly source: Source;
  readonly path: string;
  readonly text: SourceText;
  /** What the include lines before and after it name. */
  wrappers: (string | undefined)[];
}

/** An include line without quotation marks or brackets. */
interface WordLine {
  readonly word: string;
  readonly target: string | undefined;
  /** What gcc is to report if there is no such module. */
  readonly missing: string;
  replace(target: string): void;
}

function includeLine(target: string | undefined): string {
  return target ? `#include ${target}\n` : '';
}

export class IncludeTree {
  readonly macros = new Map<string, string>();
  /** By host path, or by name for a library's module. */
  private readonly copies = new Map<string, Copy>();
  private readonly quotedFolders: string[];
  private readonly angledFolders: string[];
  private readonly libraries: TextLibrary[];
  private readonly nesting: string;
  private readonly wrappers = new Map<string, (FileEntry | undefined)[]>();
  private readonly words: WordLine[] = [];
  /** These alone are no reason to make copies. */
  private readonly replacements: (() => void)[] = [];
  /** For when all the files have been read. */
  private readonly ownMacros = lazy(() => {
    const given = this.unit.values('DEFINE').map((text) => text.trim().replace(/[^\w$].*/, ''));
    return new Set([...given, ...this.files.flatMap(({ text }) => text.macros)]);
  });
  private needsCopies: boolean;
  private depth = 0;

  constructor(
    private readonly unit: Unit,
    private readonly sources: Sources,
    private readonly scratch: Scratch,
    private readonly dialect: Dialect,
  ) {
    const defined = (...names: string[]): string[] =>
      unit.folders(names.filter((name) => unit.process.logicals.translate(name)).map((name) => `${name}:`));
    const given = unit.folders(unit.values('INCLUDE_DIRECTORY'));
    this.nesting = unit.value('NESTED_INCLUDE_DIRECTORY') ?? 'INCLUDE_FILE';
    const primary = this.nesting === 'NONE' ? [] : sources.flatMap(({ entry }) => entry?.folder.path ?? []);
    const user = defined('DECC$USER_INCLUDE', 'C$INCLUDE');
    const system = defined('DECC$SYSTEM_INCLUDE', 'VAXC$INCLUDE', 'DECC$LIBRARY_INCLUDE', 'SYS$LIBRARY');
    this.angledFolders = [...new Set([...given, ...system])].filter((folder) => folder !== SHIPPED_LIBRARY);
    this.quotedFolders = [...new Set([...primary, ...given, ...defined('SYS$DISK'), ...user])];
    this.libraries = unit.libraries('DECC$TEXT_LIBRARY');
    const [first, second] = sources;
    // Node can pass only UTF-8 as an argument.
    const isPlain = first.isClean && !second && !unit.has('FIRST_INCLUDE') && /^[ -~]*$/.test(pathOf(first));
    this.needsCopies = !isPlain || this.nesting !== 'INCLUDE_FILE';
  }

  private get searchOptions(): string[] {
    return [
      ...this.quotedFolders.flatMap((folder) => ['-iquote', folder]),
      ...this.angledFolders.flatMap((folder) => ['-I', folder]),
      ...(this.unit.target.name === 'VMS' ? ['-isystem', `${SHIPPED_LIBRARY}/decc`] : []),
      ...['-isystem', SHIPPED_LIBRARY],
    ];
  }

  get included(): Source[] {
    return [...this.copies.values()].map(({ source }) => source).filter((source) => !this.sources.includes(source));
  }

  /** Each file of the unit, and its tokens. */
  get files(): { source: Source; text: SourceText }[] {
    return [...this.copies.values()];
  }

  /** Follows the include lines, and gives gcc's options for finding files, ending with the file to compile. */
  prepare(): string[] {
    const { unit, sources, scratch } = this;
    const [first] = sources;
    const forced = unit.values('FIRST_INCLUDE').map((file) => file.replaceAll('"', ''));
    const start = forced.map((file) => this.find(file, first) ?? `"${file}"`);
    const own = sources.map((source) => `"${this.add(source).path}"`);
    this.settleWords();
    this.needsCopies ||= [...this.copies.values()].some(
      ({ source, text, wrappers }) => !text.edits.isEmpty || !source.isClean || wrappers.some(Boolean),
    );
    for (const [head, text] of this.files.flatMap(({ text }) => [...text.callMacros])) {
      // A name that the program makes a macro of itself is left to it.
      if (!this.ownMacros().has(head.replace(/\(.*/, ''))) this.macros.set(head, text);
    }
    // The host's errno is no variable. With this, its old declaration declares the routine that stands for it.
    if (this.files.some(({ text }) => text.declaresErrno)) this.macros.set('errno', '(*__errno_location ())');
    if (!this.needsCopies) return [...this.searchOptions, pathOf(first)];
    for (const replace of this.replacements) replace();
    for (const { path, source, text, wrappers } of this.copies.values()) {
      const [prologue, epilogue] = wrappers.map(includeLine);
      scratch.writeAt(path, `${prologue ?? ''}${lineMarker(1, source)}${text.edits}\n${epilogue ?? ''}`);
    }
    return [...this.searchOptions, ...standIn(scratch, first, [...start, ...own].map(includeLine).join(''))];
  }

  private add(source: Source): Copy {
    const key = source.entry?.path ?? source.name;
    const known = this.copies.get(key);
    if (known) return known;
    const text = new SourceText(source.text, this.dialect);
    const copy: Copy = { source, path: this.scratch.path('h'), text, wrappers: [] };
    this.copies.set(key, copy);
    if (!this.sources.includes(source)) copy.wrappers = this.wrappersOf(source);
    if (++this.depth <= MAXIMUM_NESTING) for (const directive of text.directives) this.follow(directive, copy);
    this.depth--;
    return copy;
  }

  /** The files that are read before and after each header of a directory. */
  private wrappersOf({ entry }: Source): (string | undefined)[] {
    if (!entry || WRAPPERS.includes(upcase(entry.hostName))) return [];
    const folder = entry.folder.path;
    const entries =
      this.wrappers.get(folder) ?? WRAPPERS.map((name) => findIncluded(this.unit.process, resolve(folder, name)));
    this.wrappers.set(folder, entries);
    return entries.map((each) => {
      const source = each && this.read(each);
      return source && `"${this.add(source).path}"`;
    });
  }

  private read(entry: FileEntry): Source | undefined {
    return this.copies.get(entry.path)?.source ?? readIncluded(entry);
  }

  /** A line that leads nowhere is left for gcc, as it may never be reached. */
  private follow({ tokens, end }: Directive, { source, text }: Copy): void {
    const [directive, first, second] = tokens;
    if (directive?.text === 'pragma' && first?.text === 'include_directory' && second?.kind === 'string') {
      const folders = this.unit.folders([/[:[<]/.test(second.text) ? second.text.slice(1, -1) : second.text]);
      this.angledFolders.push(...folders);
    }
    if (directive?.text !== 'include' || !first) return;
    const written = text.text.slice(first.start, end);
    const replace = (target: string): void => text.edits.replaceRange(first.start, end, ` ${target}`);
    const [, quoted, angled] = /^(?:"([^"]+)"|<([^>]+)>)/.exec(written) ?? [];
    const name = (quoted ?? angled)?.replace(/^\s+|\s+(?=\.|$)/g, '');
    if (name !== undefined) {
      const target = this.find(name, quoted ? source : undefined);
      if (name !== (quoted ?? angled)) replace(target ?? `<${name}>`);
      else if (target) this.replacements.push(() => replace(target));
    } else if (first.kind === 'word' && second?.text !== '(') {
      const spec = written.replace(/\s.*/s, '');
      const isWord = spec === first.text;
      const target = isWord ? this.findWord(spec) : this.find(spec, source);
      this.words.push({ word: first.text, target, replace, missing: `<${lowercase(spec)}${isWord ? '.h' : ''}>` });
    }
  }

  /** `#include stdio` names a module of a text library. */
  private findWord(word: string): string | undefined {
    const module = findModule(this.libraries, word);
    if (module) return `"${this.add(module).path}"`;
    const file = `${lowercase(word)}.h`;
    return isHeader(file) ? `<${hostHeader(file, this.dialect.isCxx)}>` : this.find(file, undefined);
  }

  /** A word that names no module may be a macro, which is known only when all the files have been read. */
  private settleWords(): void {
    for (const { word, target, missing, replace } of this.words) {
      if (target || !this.ownMacros().has(word)) replace(target ?? missing);
    }
  }

  /** `includer` is given for the quoted form. */
  private find(name: string, includer: Source | undefined): string | undefined {
    const nearest = this.nesting === 'INCLUDE_FILE' ? includer?.entry?.folder.path : undefined;
    const folders = includer ? [nearest ?? [], this.quotedFolders, this.angledFolders].flat() : this.angledFolders;
    const entry = this.findFile(name, [...new Set(folders)]);
    if (entry?.folder.path === SHIPPED_LIBRARY) return `<${entry.hostName}>`;
    const source = entry ? this.read(entry) : findModule(this.libraries, name.replace(/^.*[/:\]]|\..*$/g, ''));
    if (source) return `"${this.add(source).path}"`;
    const hostName = hostHeader(
      this.unit.target.name === 'VMS' ? withoutUnknownFolder(name) : name,
      this.dialect.isCxx,
    );
    this.needsCopies ||= hostName !== name;
    return hostName === name ? undefined : `<${hostName}>`;
  }

  private findFile(name: string, folders: readonly string[]): FileEntry | undefined {
    const { process } = this.unit;
    const isPath = name.includes('/');
    const isHostName = isPath || /^[^:[;]*\.[^:[;]*$/.test(name);
    for (const folder of folders) {
      const place = { device: DISK, directory: hostDirectory(folder) };
      const entry = isHostName
        ? findIncluded(process, resolve(folder, name))
        : (findIncluded(process, name, { default: { ...place, type: 'H' } }) ??
          findIncluded(process, name, { default: place }));
      if (!entry) continue;
      this.needsCopies ||= entry.path !== resolve(folder, name);
      return entry;
    }
    const isLogical = isPath && process.logicals.translate(name.replace(/^\/|\/.*$/g, ''));
    const entry = isLogical ? findIncluded(process, asVmsPath(name)) : undefined;
    this.needsCopies ||= entry !== undefined;
    return entry;
  }
}
