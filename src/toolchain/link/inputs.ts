/** The first pass: opens the inputs in the order of their clusters, and takes from libraries what is needed. */

import { constants, readFileSync } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { unlessFailing } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { LINK } from '../../generated/messages/link.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { FileType } from '../../image/elf/format.ts';
import { describeFile, targetOf } from '../../image/elf/identify.ts';
import { Elf } from '../../image/elf/reader.ts';
import { inspectImage } from '../../image/header.ts';
import { ObjectModule } from '../../image/module.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import { now } from '../../system/time.ts';
import { readBytes } from '../../utility/whole-files.ts';
import { decodeArchive, type Member } from '../library/archive.ts';
import { Library, type LinkModule, type Shareable } from './modules.ts';
import { DEFAULT_CLUSTER, type Input, type LinkRequest } from './request.ts';
import type { SymbolTable } from './symbols.ts';
import { isSystemLibrary, type SystemLibraries } from './system-libraries.ts';
import type { LinkTarget } from './target.ts';

/** In case a file is a named pipe. */
const NEVER_WAITING = { flag: (constants.O_RDONLY | constants.O_NONBLOCK) as unknown as string };
const MAXIMUM_USER_LIBRARY = 999;

export class Inputs {
  readonly modules: LinkModule[] = [];
  readonly shareables: Shareable[] = [];
  fileCount = 0;

  constructor(
    private readonly process: Process,
    private readonly target: LinkTarget,
    private readonly symbols: SymbolTable,
    private readonly system: SystemLibraries,
    private readonly report: (condition: Condition) => void,
  ) {}

  /** A shareable image is a cluster of its own, and so comes before the default one. */
  async read({ inputs, clusters }: LinkRequest): Promise<void> {
    const order = [...clusters].filter((name) => name !== DEFAULT_CLUSTER);
    const place = ({ kind, cluster }: Input): number =>
      cluster === DEFAULT_CLUSTER ? order.length + (kind === 'shareable' ? 0 : 1) : order.indexOf(cluster);
    for (const input of inputs.toSorted((a, b) => place(a) - place(b))) {
      if (input.kind === 'object') this.readObjects(input);
      else if (!isSystemLibrary(input.file.name.spec.name) || input.file.name.first()) this.readCollection(input);
      const turn = this.process.interrupts.checkpoint();
      if (turn) await turn;
    }
  }

  /** LNK$LIBRARY, LNK$LIBRARY_1 and so on up to the first gap, in each of these tables. */
  searchUserLibraries(tables: readonly string[]): void {
    const { logicals, streams } = this.process;
    for (const table of tables) {
      for (let number = 0; number <= MAXIMUM_USER_LIBRARY; number++) {
        const logical = logicals.translate(number === 0 ? 'LNK$LIBRARY' : `LNK$LIBRARY_${number}`, { table })?.logical;
        if (!logical) break;
        const name = streams.parse(logical.equivalences[0]?.text ?? '', { default: '.OLB' }, LINK.OPENIN);
        if (!isSystemLibrary(name.spec.name) || name.first()) this.search(this.openLibrary(name), DEFAULT_CLUSTER);
      }
    }
  }

  search(library: Library, cluster: string): void {
    for (const member of this.symbols.neededFrom(library)) this.take(library, member, cluster);
  }

  private readCollection(input: Input): void {
    if (input.kind === 'shareable') {
      this.readShareable(input.file.name, input.isSelective);
      return;
    }
    const library = this.openLibrary(input.file.name);
    for (const name of input.modules) {
      const member = library.archive.members.find((each) => each.name === upcase(name));
      if (!member) this.report(LINK.NOSUCHMOD.with(library.file, upcase(name)));
      else if (!library.taken.has(member)) this.take(library, member, input.cluster);
    }
    if (input.isSearched) this.search(library, input.cluster);
  }

  private readObjects({ file: listed, cluster, isSelective }: Input): void {
    const { entry, bytes } = this.openFound(listed.entry) ?? this.open(listed.name);
    const objects = explainFailure(LINK.NOTOBJ, entry, () => ObjectModule.readAll(bytes, entry.hostName));
    const path = objects.length === 1 ? entry.path : undefined;
    for (const object of objects) {
      this.add({ kind: 'module', object, origin: entry, path, cluster, isSelective, isSystem: false });
    }
  }

  private openLibrary(name: FileName): Library {
    const { entry, bytes } = this.open(name);
    return new Library(
      explainFailure(LINK.NOTLIB, `${entry}`, () => decodeArchive(bytes)),
      `${entry}`,
    );
  }

  private take(library: Library, member: Member, cluster: string): void {
    const { file, isSystem } = library;
    const object = explainFailure(
      LINK.NOTOBJ,
      `module ${member.name} of ${file}`,
      () => new ObjectModule(member.bytes, member.name),
    );
    const origin = { toString: () => file, revised: member.inserted };
    library.taken.add(member);
    if (object.header.isShareableStub) {
      this.readShareable(this.imageFor(object.name, file), true);
      return;
    }
    this.add({
      kind: 'module',
      object,
      origin,
      path: undefined,
      cluster,
      isSelective: member.isSelective,
      isSystem,
    });
  }

  /** An image that a library names is where its logical name says, or beside the library, or in SYS$SHARE. */
  private imageFor(module: string, library: string): FileName {
    const { streams } = this.process;
    const beside = streams.parse(module, { default: '.EXE', related: library }, LINK.OPENIN);
    return beside.first() ? beside : streams.parse(module, { default: 'SYS$SHARE:.EXE' }, LINK.OPENIN);
  }

  private add(module: LinkModule): void {
    this.target.check(module.object.elf.target, () => `module ${module.object.name} of ${module.origin}`);
    if (module.object.header.hadWarnings) this.report(LINK.COMPWARN.with(module.object.name, `${module.origin}`));
    this.modules.push(module);
    this.symbols.addModule(module);
  }

  private readShareable(name: FileName, isSelective: boolean): void {
    const counterpart = name.first() ? undefined : this.system.counterpart(name.spec.name);
    const { entry, bytes } = counterpart
      ? { entry: undefined, bytes: readFileSync(native(counterpart)) }
      : this.open(name);
    const path = entry?.path ?? (counterpart as string);
    const file = `${entry ?? path}`;
    if (this.shareables.some((image) => image.path === path)) return;
    this.target.check(targetOf(bytes) ?? this.target.target, () => file);
    const image = explainFailure(LINK.NOTSHR, file, (): Shareable => {
      const elf = new Elf(bytes);
      if (elf.type !== FileType.SHARED) throw TOOL.CONTENT.with(describeFile(bytes));
      const { header } = inspectImage(path);
      const hidden = new Set(header?.privateSymbols);
      const symbols = elf.exports().filter((symbol) => !hidden.has(symbol.name));
      const created = header?.linked ?? entry?.revised ?? now();
      return {
        kind: 'shareable',
        name: upcase(entry?.nameAndType.name ?? name.spec.name),
        file,
        path,
        created,
        header,
        symbols,
        isSelective,
      };
    });
    this.shareables.push(image);
    this.symbols.addShareable(image);
  }

  /** Any fault is left for `open` to meet again and explain. */
  private openFound(entry: FileEntry | undefined): { entry: FileEntry; bytes: Buffer } | undefined {
    const bytes = entry && unlessFailing(() => readFileSync(native(entry.path), NEVER_WAITING));
    if (bytes) this.fileCount++;
    return bytes && { entry, bytes };
  }

  private open(name: FileName): { entry: FileEntry; bytes: Buffer } {
    this.fileCount++;
    return explainFailure(LINK.OPENIN, name, () => {
      const entry = name.find();
      return { entry, bytes: readBytes(entry) };
    });
  }
}
