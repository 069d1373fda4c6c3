import { RMS } from '../../generated/messages/rms.ts';
import { upcase } from '../../system/bytes.ts';
import { host } from '../../system/host.ts';
import type { LogicalNames } from '../../system/logicals/names.ts';
import { EXECUTIVE } from '../../system/logicals/table.ts';
import type { NameStyle } from '../entry.ts';
import { DIRECTORY_NOT_FOUND } from '../host-errors.ts';
import { type Protection, protectionOfMode } from '../protection.ts';
import { type ExpandedSpec, type ExpansionContext, expand, isBareName, type Place } from './expand.ts';
import { FileName } from './file-name.ts';
import { type Folder, findFolder, isShadowed, isWildDirectory } from './folder.ts';
import { joinPath, unescapeName } from './names.ts';
import {
  DISK,
  type FileSpec,
  formatDirectory,
  hostDirectory,
  isMailboxName,
  NULL_DEVICE_NAME,
  parseSpec,
  TERMINAL_NAME,
} from './spec.ts';

export interface FileDefaults {
  /** Fills in what the specification leaves out, as `.COM` or `SYS$SYSTEM:.EXE` does. */
  default?: string | FileSpec | undefined;
  /** Fills in what is then still missing, but for the version: the previous file of a list, or an output's input. */
  related?: string | FileSpec | undefined;
  /** For an output file: a `*` as name or type stands for the related file's. */
  isOutput?: boolean;
}

/** The fields of a complete specification, each with its punctuation. */
export type SpecFields = Record<'node' | 'device' | 'directory' | 'name' | 'type' | 'version', string>;

/** One process's way to files: its default directory, logical names and parse style. */
export class FileSystem implements ExpansionContext, NameStyle {
  extended = false;
  /** SET PROTECTION/DEFAULT. Undefined leaves it to the umask. */
  chosenProtection: Protection | undefined;
  defaultDirectory: readonly string[] = [];
  private lastFolder = { key: '', text: '' };

  constructor(readonly logicals: LogicalNames) {}

  parse(text: string | FileSpec, defaults: FileDefaults = {}): FileName {
    let primary = this.parseSyntax(text);
    const related = defaults.related === undefined ? undefined : this.parseSyntax(defaults.related);
    if (defaults.isOutput && related) {
      const { name, type } = primary;
      primary = { ...primary, name: name === '*' ? undefined : name, type: type === '*' ? undefined : type };
    }
    const fallbacks = defaults.default === undefined ? [] : [this.parseSyntax(defaults.default)];
    if (related) fallbacks.push({ ...related, version: undefined });
    return new FileName(
      this,
      this.logicals.atOneMoment(() => expand(this, primary, fallbacks)),
    );
  }

  /** The fields as written, with no translation and no defaults. */
  parseSyntax(text: string | FileSpec): FileSpec {
    return typeof text === 'string' ? parseSpec(text, this.hostDefault) : text;
  }

  get defaultProtection(): Protection {
    return this.chosenProtection ?? protectionOfMode(~host.umask(), true);
  }

  /** The default directory as a host path. */
  readonly hostDefault = (): string => {
    const folder = this.defaultFolder();
    if (!folder) throw DIRECTORY_NOT_FOUND;
    return folder.path;
  };

  /** Undefined if the default directory does not exist. */
  defaultFolder(): Folder | undefined {
    for (const element of this.parse({}).elements) {
      const folder = element.device === DISK ? findFolder(element) : undefined;
      if (folder) return folder;
    }
    return undefined;
  }

  /** The default as SHOW DEFAULT gives it. */
  get defaultText(): string {
    const disk = this.logicals.value('SYS$DISK') ?? `${DISK}:`;
    const { spec, elements } = this.parse({});
    const isByName = elements.length > 1 || spec.device !== DISK || this.isNameOfDisk(this.diskName);
    return isByName ? disk + this.directoryText : this.formatPlace(spec);
  }

  /** The default directory without its device, as F$DIRECTORY gives it. */
  get directoryText(): string {
    const { spec, elements } = this.parse({});
    return elements.length > 1 ? this.cased(formatDirectory(this.defaultDirectory)) : this.fields(spec).directory;
  }

  /** As on VMS, the directory need not exist. */
  setDefault(text: string): void {
    const written = this.parseSyntax(text);
    const { spec, elements } = this.parse(written);
    const { name, type, version } = spec.given;
    if ((name ?? type ?? version) !== undefined || isWildDirectory(spec.directory)) throw RMS.DIR;
    if (spec.file || spec.device === NULL_DEVICE_NAME || spec.device === TERMINAL_NAME) throw RMS.DEV;
    const named = isBareName(written) ? upcase(written.name ?? '') : written.device;
    const isOnePlace = elements.every((other) => other.concealedAs && other.concealedAs === spec.concealedAs);
    if (elements.length > 1 && !isOnePlace) {
      // A search list stays one. Its elements bring their own directories, unless one was written.
      if (named && named !== 'SYS$DISK') this.setDisk(`${named}:`);
      if (written.directory) this.defaultDirectory = spec.directory;
      return;
    }
    const place = (spec.device === DISK && spec.node === undefined && findFolder(spec)) || spec;
    const disk = named ?? this.diskName;
    const device = written.directory && this.isNameOfDisk(disk) ? upcase(disk) : (place.concealedAs ?? place.device);
    this.setDisk(`${place.node ? `${place.node}::` : ''}${device}:`);
    this.defaultDirectory = place.concealedAs ? place.directory : [...place.root, ...place.directory];
  }

  setHostDefault(path: string): void {
    this.setDisk(`${DISK}:`);
    this.defaultDirectory = hostDirectory(path).names;
  }

  /** Takes over another process's default and settings. */
  inherit(parent: FileSystem): void {
    this.setDisk(parent.logicals.value('SYS$DISK') ?? `${DISK}:`);
    this.defaultDirectory = parent.defaultDirectory;
    this.chosenProtection = parent.chosenProtection;
    this.extended = parent.extended;
  }

  format(spec: ExpandedSpec, conceal = true): string {
    return Object.values(this.fields(spec, conceal)).join('');
  }

  fields(spec: ExpandedSpec, conceal = true): SpecFields {
    const { node, device, directory } = this.placeFields(spec, conceal);
    const hasNoFolders =
      isMailboxName(spec.device) || spec.device === NULL_DEVICE_NAME || spec.device === TERMINAL_NAME;
    return {
      node,
      device,
      directory: spec.file ? '' : hasNoFolders ? '[]' : directory,
      name: this.field(spec, 'name'),
      type: this.field(spec, 'type'),
      version: this.field(spec, 'version'),
    };
  }

  /** One field. Those of the file itself are known without a look at the host's folders. */
  field(spec: ExpandedSpec, field: keyof SpecFields, conceal = true): string {
    if (field === 'name') return this.cased(spec.name);
    if (field === 'type') return `.${this.cased(spec.type)}`;
    if (field === 'version') return `;${spec.version}`;
    return field === 'directory' ? this.fields(spec, conceal).directory : deviceFields(spec, conceal)[field];
  }

  /** `DEVICE:[DIRECTORY]` */
  formatPlace(place: Place, conceal = true): string {
    return Object.values(this.placeFields(place, conceal)).join('');
  }

  formatFolder(folder: Folder): string {
    const key = `${this.extended} ${folder.concealedAs} ${folder.root.length} ${folder.path}`;
    if (key !== this.lastFolder.key) this.lastFolder = { key, text: this.formatPlace(folder) };
    return this.lastFolder.text;
  }

  private placeFields(place: Place, conceal: boolean): Pick<SpecFields, 'node' | 'device' | 'directory'> {
    const hidden = conceal ? place.concealedAs : undefined;
    const directory = this.extended ? [...place.root, ...place.directory] : upcaseWhereSafe(place);
    const root = directory.splice(0, place.root.length);
    const { node, device } = deviceFields(place, conceal);
    return {
      node,
      device,
      directory: (root.length > 0 && !hidden ? formatDirectory(root, true) : '') + formatDirectory(directory),
    };
  }

  private cased(text: string): string {
    return this.extended ? text : upcase(text);
  }

  /** What SYS$DISK says, without its colon. */
  private get diskName(): string {
    return this.logicals.value('SYS$DISK')?.replace(/:$/, '') ?? DISK;
  }

  /** A logical name for the bare disk stays in the default, as in `SET DEFAULT USER_DISK:[SMITH]`. */
  private isNameOfDisk(name: string): boolean {
    const [only, other] = this.logicals.translate(name)?.logical.equivalences ?? [];
    const isPlain = only !== undefined && other === undefined && only.home === undefined;
    return isPlain && upcase(name) !== 'SYS$DISK' && upcase(only.text).replace(/^_/, '') === `${DISK}:`;
  }

  private setDisk(text: string): void {
    this.logicals.deassign('SYS$DISK', EXECUTIVE);
    this.logicals.define({ name: 'SYS$DISK', mode: EXECUTIVE, equivalences: [{ text }] });
  }
}

function deviceFields({ node, device, concealedAs }: Place, conceal: boolean): Pick<SpecFields, 'node' | 'device'> {
  return { node: node ? `${node}::` : '', device: `${(conceal ? concealedAs : undefined) ?? device}:` };
}

/** A name stays as it is where upper case would lead to another folder: any name shown can be typed. */
export function upcaseWhereSafe({ root, directory }: Pick<Place, 'root' | 'directory'>): string[] {
  let parent = '/';
  return [...root, ...directory].map((name) => {
    const hostName = unescapeName(name);
    const shown = isShadowed(parent, hostName) ? name : upcase(name);
    parent = joinPath(parent, hostName);
    return shown;
  });
}
