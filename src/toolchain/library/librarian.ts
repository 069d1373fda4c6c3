/** LIBRARY, for object, text, help and macro libraries. */
import type { Command } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { LBR } from '../../generated/messages/lbr.ts';
import { LIBRAR } from '../../generated/messages/librar.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { ARCHIVE_MAGIC, describeFile, isArchive } from '../../image/elf/identify.ts';
import { ObjectModule } from '../../image/module.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { addModules, typeForAdditions } from '../../rms/library-additions.ts';
import { upcase } from '../../system/bytes.ts';
import { type Condition, type Status, SUCCESS, shown, worse } from '../../system/condition.ts';
import { readStart } from '../../system/descriptors.ts';
import { now } from '../../system/time.ts';
import { hasWildcard, matchesWildcard } from '../../system/wildcard.ts';
import {
  attempt,
  changeInPlace,
  nameOf,
  outputName,
  readBytes,
  readText,
  writeOutput,
} from '../../utility/whole-files.ts';
import { FileList } from '../file-list.ts';
import {
  type Contents,
  decodeContents,
  encodeContents,
  FILE_TYPES,
  type LibraryType,
  type Module,
  modulesIn,
} from './contents.ts';
import { formatCrossReference, formatDirectory } from './listing.ts';
import { shareableStub } from './shareable-stub.ts';

interface Arrival {
  readonly file: string;
  readonly module: Module;
}

const TYPES = ['OBJECT', 'TEXT', 'HELP', 'MACRO'] as const;
const CHANGES = ['FILES', 'DELETE', 'REMOVE'];
const OPERATIONS = [...CHANGES, 'CREATE', 'EXTRACT', 'COMPRESS', 'DATA', 'LIST', 'CROSS_REFERENCE'];
const MAXIMUM_NAME = 128;
const USUAL_HELP_KEY = 31;

export const library: Utility = (command, process) => new Librarian(command, process).run();

function noMatch(pattern: string): Condition {
  return LIBRAR.NOMTCHFOU.with(pattern);
}

class Librarian {
  private readonly name: FileName;
  private readonly givenType: LibraryType | undefined;
  private status: Status = SUCCESS;
  /** What /LOG will say, once the library has been written and so has a name. */
  private readonly log: [message: Condition, module: string][] = [];

  constructor(
    private readonly command: Command,
    private readonly process: Process,
  ) {
    this.givenType = TYPES.find((type) => command.has(type));
    const type = FILE_TYPES[this.givenType ?? 'OBJECT'].library;
    this.name = process.streams.parse(command.required('LIBRARY'), { default: `.${type}` }, LIBRAR.OPENIN);
  }

  async run(): Promise<Status> {
    const { command } = this;
    if (!OPERATIONS.some((label) => command.has(label))) throw LIBRAR.NOINPUT;
    let file = command.has('CREATE') ? await this.create() : await this.update();
    if (command.has('COMPRESS') || command.has('DATA')) file = this.compress(file);
    for (const [message, module] of command.has('LOG') ? this.log : [])
      this.process.signal(message.with(module, `${file}`));
    if (command.has('EXTRACT')) this.extract(file);
    if (command.has('LIST')) this.list(file);
    if (command.has('CROSS_REFERENCE')) this.crossReference(file);
    return shown(this.status);
  }

  private async create(): Promise<FileEntry> {
    const named = TYPES.find((type) => FILE_TYPES[type].library === upcase(this.name.spec.type));
    const contents: Contents = {
      type: this.givenType ?? named ?? 'OBJECT',
      created: now(),
      revised: now(),
      modules: new Map(),
    };
    this.insert(contents, await this.arrivals(contents.type), `${this.name}`);
    return this.find(
      this.process.files.parse(writeOutput(this.process, this.name, encodeContents(contents), LIBRAR.OPENOUT)),
    );
  }

  private async update(): Promise<FileEntry> {
    const { command } = this;
    const file = this.find(this.name);
    if (!CHANGES.some((label) => command.has(label))) return file;
    const textType = explainFailure(LIBRAR.OPENIN, `${file}`, () => typeForAdditions(file));
    const isAdding =
      textType && textType === (this.givenType ?? textType) && !command.has('DELETE') && !command.has('REMOVE');
    const arrivals = await this.arrivals(isAdding ? textType : this.typeOf(file));
    if (isAdding && explainFailure(LIBRAR.OPENOUT, `${file}`, () => this.add(file, arrivals)))
      return this.find(this.name);
    explainFailure(LIBRAR.OPENOUT, `${file}`, () =>
      changeInPlace(file, () => {
        const contents = this.read(file);
        this.remove(contents, file);
        this.insert(contents, arrivals, `${file}`);
        return encodeContents({ ...contents, revised: now() });
      }),
    );
    return this.find(this.name);
  }

  /** An object library tells its type by its first bytes. */
  private typeOf(file: FileEntry): LibraryType {
    const start = file.status.isFile() ? attempt(() => readStart(file.path, ARCHIVE_MAGIC.length)) : undefined;
    return start && isArchive(start) && (this.givenType ?? 'OBJECT') === 'OBJECT' ? 'OBJECT' : this.read(file).type;
  }

  /** Adds to a library without reading its modules, if it allows that. */
  private add(file: FileEntry, arrivals: readonly Arrival[]): boolean {
    const names = arrivals.map(({ module }) => module.name);
    return addModules(file, names, (present) => {
      const standIn: Module = { name: '', inserted: 0, bytes: Buffer.alloc(0), symbols: [], isSelective: false };
      const modules = new Map([...present].map((key) => [key, standIn]));
      this.insert({ modules }, arrivals, `${file}`);
      return [...modules.values()].filter((module) => module !== standIn);
    });
  }

  private async arrivals(type: LibraryType): Promise<Arrival[]> {
    const { command, process } = this;
    const arrivals: Arrival[] = [];
    const list = new FileList(process, LIBRAR.OPENIN);
    for (const item of command.items('FILES')) {
      const { name } = list.add(item.text, command.has('SHARE') ? '.EXE' : `.${FILE_TYPES[type].input}`);
      const entries = process.streams.device(name)
        ? [undefined]
        : explainFailure(LIBRAR.OPENIN, name, () => [...name.search()]);
      for (const entry of entries) {
        const file = `${entry ?? name}`;
        const source =
          type === 'OBJECT'
            ? explainFailure(LIBRAR.OPENIN, file, () => readBytes(entry ?? name.find()))
            : await readText(process, entry ? process.files.parse(file) : name, LIBRAR.OPENIN);
        const moduleName = item.value('MODULE') ?? upcase(entry?.nameAndType.name ?? '');
        for (const module of this.modulesOf(type, source, moduleName, file)) arrivals.push({ file, module });
        await process.interrupts.checkpoint();
      }
    }
    return arrivals;
  }

  private modulesOf(type: LibraryType, source: Buffer | string, name: string, file: string): Module[] {
    try {
      const isImage = this.command.has('SHARE') && typeof source !== 'string';
      const modules = modulesIn(
        type,
        isImage ? shareableStub(source, name) : source,
        name,
        this.command.has('SQUEEZE'),
      );
      if (modules.length === 0) this.report(LIBRAR.NOMODS.with(file));
      const fitting = type === 'HELP' ? modules.filter((module) => this.hasGoodKeys(module, file)) : modules;
      return fitting.map((module) => ({
        ...module,
        isSelective: this.command.has('SELECTIVE_SEARCH'),
        symbols: this.command.has('GLOBALS') ? module.symbols : [],
      }));
    } catch (thrown) {
      this.report(LIBRAR.NOTOBJ.with(file).because(fileCondition(thrown)));
      return [];
    }
  }

  /** Reports the first key that is too long or skips a level. A library keeps no key size, so only /CREATE has one. */
  private hasGoodKeys({ name, bytes }: Module, file: string): boolean {
    const size = /\bK\w*[:=](\d+)/i.exec(this.command.values('CREATE').join())?.[1] ?? USUAL_HELP_KEY;
    if (this.command.has('CREATE') && name.length > Number(size)) {
      this.report(LIBRAR.KEYNAMLNG.with(name, file));
      return false;
    }
    let previous = 0;
    for (const [, level, key = ''] of bytes.toString('latin1').matchAll(/^([1-9])[ \t]+([^ \t\n]+)/gm)) {
      if (Number(level) > previous + 1) {
        this.report(LIBRAR.ILLKEYLVL.with(Number(level), key, file, previous));
        return false;
      }
      previous = Number(level);
    }
    return true;
  }

  private insert({ modules }: Pick<Contents, 'modules'>, arrivals: readonly Arrival[], libraryName: string): void {
    const owners = new Map([...modules].flatMap(([key, { symbols }]) => symbols.map((name) => [name, key] as const)));
    for (const { file, module } of arrivals) {
      const key = upcase(module.name);
      const old = modules.get(key);
      const isTaken = (name: string): boolean => (owners.get(name) ?? key) !== key;
      const duplicate = module.strongSymbols?.find((name) => module.symbols.length > 0 && isTaken(name));
      if (key === '' || key.length > MAXIMUM_NAME)
        this.report(LIBRAR.MODNAMLNG.with(key.slice(0, MAXIMUM_NAME), key.length));
      else if (old && this.command.has('INSERT')) this.report(LIBRAR.DUPMODULE.with(module.name, file, libraryName));
      else if (duplicate)
        this.report(LIBRAR.DUPGLOBAL.with(new ObjectModule(module.bytes, key).shown(duplicate), file, libraryName));
      else {
        for (const name of old?.symbols ?? []) owners.delete(name);
        for (const name of module.strongSymbols ?? []) owners.set(name, key);
        modules.set(key, module);
        this.log.push([old ? LIBRAR.REPLACED : LIBRAR.INSERTED, module.name]);
      }
    }
  }

  private remove(contents: Contents, file: FileEntry): void {
    const absent = (name: string): Condition =>
      hasWildcard(name) ? noMatch(name) : LIBRAR.LOOKUPERR.with(name, `${file}`).because(LBR.KEYNOTFND);
    for (const { name } of this.select(contents, 'DELETE', absent)) {
      contents.modules.delete(upcase(name));
      this.log.push([LIBRAR.DELETED, name]);
    }
    for (const pattern of this.command.values('REMOVE')) {
      const matches = (name: string): boolean => matchesWildcard(upcase(name), upcase(pattern));
      const owners = [...contents.modules].filter(([, { symbols }]) => symbols.some(matches));
      if (owners.length === 0) this.report(noMatch(pattern));
      for (const [key, module] of owners)
        contents.modules.set(key, { ...module, symbols: module.symbols.filter((name) => !matches(name)) });
    }
  }

  /** Our libraries keep no deleted space, so this is a copy as a new version. */
  private compress(file: FileEntry): FileEntry {
    const contents = this.read(file);
    const spec = this.command.value('OUTPUT');
    const written = this.write(
      spec,
      FILE_TYPES[contents.type].library,
      encodeContents({ ...contents, created: now(), revised: now() }),
    );
    for (const { name } of contents.modules.values()) this.log.push([LIBRAR.INSERTED, name]);
    return this.find(this.process.files.parse(written));
  }

  private extract(file: FileEntry): void {
    const contents = this.read(file);
    const modules = this.select(contents, 'EXTRACT');
    if (modules.length === 0) return;
    this.write(
      this.command.value('OUTPUT'),
      FILE_TYPES[contents.type].input,
      Buffer.concat(modules.map(({ bytes }) => bytes)),
    );
    for (const { name } of this.command.has('LOG') ? modules : [])
      this.process.signal(LIBRAR.EXTRACTED.with(name, `${file}`));
  }

  private list(file: FileEntry): void {
    const { command } = this;
    const contents = this.read(file, true);
    const [since = -Infinity, before = Infinity] = [command.time('SINCE'), command.time('BEFORE')];
    const chosen = command.has('ONLY') ? this.select(contents, 'ONLY') : [...contents.modules.values()];
    const modules = chosen.filter(({ inserted }) => inserted >= since && inserted < before);
    const text = explainFailure(LIBRAR.NOTLIB, file, () => formatDirectory(`${file}`, contents, modules, command));
    this.write(command.value('LIST') ?? 'SYS$OUTPUT:', 'LIS', text);
  }

  private crossReference(file: FileEntry): void {
    const contents = this.read(file);
    const text = explainFailure(LIBRAR.NOTLIB, file, () => formatCrossReference(contents));
    this.write(this.command.value('OUTPUT'), 'LIS', text);
  }

  /** The modules that a qualifier's patterns name, in the order of the patterns. */
  private select({ modules }: Contents, label: string, absent = noMatch): Module[] {
    const found = this.command.values(label).flatMap((pattern) => {
      const keys = [...modules.keys()].filter((key) => matchesWildcard(key, upcase(pattern))).sort();
      if (keys.length === 0) this.report(absent(pattern));
      return keys.map((key) => modules.get(key) as Module);
    });
    return [...new Set(found)];
  }

  private find(name: FileName): FileEntry {
    return explainFailure(LIBRAR.OPENIN, name, () => name.find());
  }

  private read(file: FileEntry, isOnlyListed = false): Contents {
    const bytes = explainFailure(LIBRAR.OPENIN, `${file}`, () => readBytes(file));
    const contents = explainFailure(LIBRAR.NOTLIB, `${file}`, () => decodeContents(bytes, file));
    if (this.givenType && this.givenType !== contents.type)
      throw LIBRAR.DIFTYP.with(`${file}`, contents.type, this.givenType);
    if (contents.native?.type === 'OBJECT' && !isOnlyListed)
      throw LIBRAR.NOTLIB.with(`${file}`).because(TOOL.CONTENT.with(describeFile(bytes)));
    return contents;
  }

  private write(spec: string | undefined, type: string, contents: Buffer | string): string {
    const name = outputName(this.process, spec, type, nameOf(this.name), LIBRAR.OPENOUT);
    return writeOutput(this.process, name, contents, LIBRAR.OPENOUT);
  }

  private report(condition: Condition): void {
    this.status = worse(this.status, this.process.signal(condition));
  }
}
