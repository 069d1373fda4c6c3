import type { FileEntry } from '../../files/entry.ts';
import type { ExpandedSpec, Place } from '../../files/names/expand.ts';
import { FileName } from '../../files/names/file-name.ts';
import { isWildDirectory, matchesDirectory } from '../../files/names/folder.ts';
import type { FileSpec } from '../../files/names/spec.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import type { Input } from '../../utility/selection.ts';

/**
 * The output parameter of COPY, APPEND, RENAME and BACKUP. A name or type that is left out or is `*` comes from the
 * input file. So does the rest of a directory after a wildcard: `[.A...]` to `[.B...]` puts [.A.X]'s files in [.B.X].
 */
export class OutputName {
  /** Without any input's fields. */
  readonly spec: ExpandedSpec;
  /** Inputs that had a namesake in another case, which RENAME may have taken away since. In upper case. */
  private readonly namesakes = new Set<string>();

  constructor(
    private readonly process: Process,
    private readonly text: string,
    failure: Condition,
  ) {
    this.spec = process.streams.parse(text, {}, failure).spec;
  }

  /** What was written, or came from logical names. */
  get given(): FileSpec {
    return this.spec.given;
  }

  /** The directory up to its first wildcard. */
  get top(): Place {
    return { ...this.spec, directory: fixedPart(this.spec.directory) };
  }

  get isTree(): boolean {
    return isWildDirectory(this.spec.directory);
  }

  /** Whether no part of the name or type is its own. */
  get keepsName(): boolean {
    const { name = '*', type = '*' } = this.given;
    return name === '*' && type === '*';
  }

  /** Whether each input gets an output of its own, rather than all going into one. */
  get isForEach(): boolean {
    const { name, type, version } = this.given;
    return this.isTree || [name, type, version].includes('*') || (name ?? type ?? version) === undefined;
  }

  /** `stays`: without a device or directory of its own, it takes the input's. */
  for({ entry, name }: Input, stays = false): FileName {
    const { files } = this.process;
    const device = stays ? entry?.folder.concealedAs : undefined;
    const parsed = files.parse(this.text, { related: { ...entry?.nameAndType, device }, isOutput: true });
    if (!entry || !parsed.isOnDisk) return parsed;
    const { spec } = parsed;
    const version = spec.version === '*' ? `${entry.version}` : spec.version;
    const hasPlace = (this.given.device ?? this.given.root ?? this.given.directory) !== undefined;
    const place = stays && !hasPlace ? entry.folder : { directory: this.directoryFor(entry, name) };
    const isExact = this.needsExactName(entry);
    return new FileName(files, [{ ...spec, ...place, version, isExact }, ...(stays ? [] : parsed.elements.slice(1))]);
  }

  /** `Makefile` and `makefile` are two files, and must not become two versions of one. */
  private needsExactName({ folder, hostName, showsCase }: FileEntry): boolean {
    const { name = '*', type = '*' } = this.given;
    const key = `${folder.path}/${upcase(hostName)}`;
    if (showsCase) this.namesakes.add(key);
    return (name === '*' || type === '*') && this.namesakes.has(key);
  }

  private directoryFor({ folder }: FileEntry, input: FileName): readonly string[] {
    const top = this.top.directory;
    if (!this.isTree) return top;
    const pattern = input.elements.find(({ directory }) => matchesDirectory(folder.directory, directory));
    const skipped = top.length === 0 ? 0 : fixedPart(pattern?.directory ?? folder.directory).length;
    return [...top, ...folder.directory.slice(skipped)];
  }
}

function fixedPart(directory: readonly string[]): readonly string[] {
  const firstWild = directory.findIndex((name) => isWildDirectory([name]));
  return firstWild < 0 ? directory : directory.slice(0, firstWild);
}

/** What a command has made so far. Its own wildcards may come upon those, and must pass them by. */
export class Products {
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();

  readonly addFolder = (path: string): void => void this.folders.add(path);

  add(entry: FileEntry): void {
    if (entry.isDirectory) this.addFolder(entry.path);
    else this.files.add(keyOf(entry));
  }

  has(entry: FileEntry): boolean {
    return this.files.has(keyOf(entry)) || this.folders.has(entry.isDirectory ? entry.path : entry.folder.path);
  }
}

function keyOf({ folder, hostName, version }: FileEntry): string {
  return `${folder.path}/${hostName};${version}`;
}
