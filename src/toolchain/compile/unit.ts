/** A compilation unit: the files that plus signs join, and the qualifiers that apply to them. */

import type { Command, Item } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { findFolder } from '../../files/names/folder.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { describeFile } from '../../image/elf/identify.ts';
import { currentTarget, type Target } from '../../image/target.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { decodeLibrary, isTextLibrary, type TextLibrary } from '../../rms/library.ts';
import { upcase } from '../../system/bytes.ts';
import { attempt, nameOf, outputName, readBytes, readText } from '../../utility/whole-files.ts';
import { FileList } from '../file-list.ts';
import type { CompilerMessages } from './messages.ts';
import { readSource, type Source } from './source.ts';

interface UnitFile {
  readonly item: Item;
  readonly name: FileName;
}

/** Splits the parameter at its commas. Of the default types, the first for which there is a file is taken. */
export function unitsOf(
  command: Command,
  process: Process,
  types: readonly string[],
  messages: CompilerMessages,
  target?: Target,
): Unit[] {
  const groups: UnitFile[][] = [[]];
  // Each default type has a list of its own, so that the same directory sticks in all.
  const lists = types.map(() => new FileList(process, messages.OPENIN));
  for (const item of command.items('FILES')) {
    const names = item.has('LIBRARY')
      ? [process.streams.parse(item.text, { default: '.TLB' }, messages.OPENIN)]
      : lists.map((list, index) => list.add(item.text, `.${types[index]}`).name);
    const name = (names.length > 1 ? names.find((each) => each.first()) : undefined) ?? (names[0] as FileName);
    groups.at(-1)?.push({ item, name });
    if (item.separator === ',') groups.push([]);
  }
  return groups.map((files) => new Unit(process, files, messages, target));
}

export class Unit {
  readonly target: Target;

  constructor(
    readonly process: Process,
    private readonly files: readonly UnitFile[],
    readonly messages: CompilerMessages,
    target?: Target,
  ) {
    this.target = target ?? currentTarget(process);
  }

  get isPreprocessing(): boolean {
    return this.defines('PREPROCESS_ONLY') && this.has('PREPROCESS_ONLY');
  }

  has(path: string): boolean {
    return this.itemFor(path).has(path);
  }

  flag(path: string): boolean | undefined {
    return this.itemFor(path).flag(path);
  }

  values(path: string): string[] {
    return this.itemFor(path).values(path);
  }

  value(path: string): string | undefined {
    return this.values(path)[0];
  }

  integer(path: string): number | undefined {
    return this.itemFor(path).integer(path);
  }

  defines(label: string): boolean {
    return this.itemFor(label).defines(label);
  }

  /** The file that a qualifier asks for; undefined if it is absent. */
  output(label: string, type: string): FileName | undefined {
    if (!this.has(label)) return undefined;
    const first = this.files.find(({ item }) => !item.has('LIBRARY')) ?? (this.files[0] as UnitFile);
    return outputName(this.process, this.value(label), type, nameOf(first.name), this.messages.OPENOUT);
  }

  async sources(): Promise<[Source, ...Source[]]> {
    const { process, messages } = this;
    const sources: Source[] = [];
    for (const { item, name } of this.files.filter((file) => !file.item.has('LIBRARY'))) {
      const source = process.streams.device(name)
        ? { name: upcase(item.text), text: await readText(process, name, messages.OPENIN), isClean: false }
        : explainFailure(messages.OPENIN, name, () => readSource(name.find()));
      if (source.text.includes('\0')) {
        throw messages.NOTSOURCE.with(source.name).because(
          TOOL.CONTENT.with(describeFile(Buffer.from(source.text, 'latin1'))),
        );
      }
      sources.push(source);
    }
    const [first, ...rest] = sources;
    if (!first) throw messages.NOTSOURCE.with(`${this.files[0]?.name}`);
    return [first, ...rest];
  }

  /** The files marked /LIBRARY, as they were written. */
  get librarySpecs(): string[] {
    return this.files.filter(({ item }) => item.has('LIBRARY')).map(({ item }) => item.text);
  }

  /** Those marked /LIBRARY, and then the one that a logical name such as FORT$LIBRARY gives. */
  libraries(logical: string): TextLibrary[] {
    const { files, logicals } = this.process;
    const names = this.files.filter(({ item }) => item.has('LIBRARY')).map(({ name }) => name);
    if (logicals.translate(logical)) names.push(files.parse(logical, { default: '.TLB' }));
    // The system's own definitions are header files here.
    const isSystem = (name: FileName): boolean => /^(SYS\$|DECC\$RTLDEF$|FORSYSDEF$)/i.test(name.spec.name);
    return names.filter((name) => name.first() || !isSystem(name)).map((name) => this.library(name));
  }

  library(name: FileName): TextLibrary {
    const bytes = explainFailure(this.messages.OPENIN, name, () => readBytes(name.find()));
    if (isTextLibrary(bytes)) return decodeLibrary(bytes, `${name}`);
    throw this.messages.NOTLIB.with(`${name}`).because(TOOL.CONTENT.with(describeFile(bytes)));
  }

  /** The host folders that exist among those that places name: directories, logical names or UNIX-style paths. */
  folders(places: readonly string[]): string[] {
    return places.flatMap((place) => {
      const plain = place.replaceAll('"', '');
      const forms = place.startsWith('"') && !/[:[<]/.test(plain) ? [`./${plain}/`, asVmsPath(`${plain}/`)] : [place];
      if (plain.startsWith('/')) forms[0] = `${plain}/`;
      return plain === '' ? [] : (forms.map((form) => this.foldersAt(form)).find((paths) => paths.length > 0) ?? []);
    });
  }

  private foldersAt(spec: string): string[] {
    // The compilers pass over a place that cannot be searched.
    const places = attempt(() => this.process.files.parse(spec).elements) ?? [];
    return places
      .filter(({ given }) => given.device || given.directory)
      .flatMap((place) => attempt(() => findFolder(place))?.path ?? []);
  }

  /** The first file with the qualifier written after it, or else the first of all. */
  private itemFor(path: string): Item {
    const { files } = this;
    const label = path.replace(/\..*/, '');
    return (files.find(({ item }) => item.isLocal(label)) ?? (files[0] as UnitFile)).item;
  }
}

/** `top/sub/file.h` as `top:[sub]file.h`, for when `top` is a logical name. */
export function asVmsPath(path: string): string {
  const [device, ...folders] = path.replace(/^\//, '').split('/');
  const file = folders.pop() ?? '';
  return `${device}:${folders.length > 0 ? `[${folders.join('.')}]` : ''}${file}`;
}
