import { RMS } from '../../generated/messages/rms.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import type { FileEntry } from '../entry.ts';
import { DIRECTORY_NOT_FOUND, fileCondition } from '../host-errors.ts';
import { type Destination, Draft } from '../versions/draft.ts';
import type { Numbering } from '../versions/versions.ts';
import type { ExpandedSpec } from './expand.ts';
import type { FileSystem } from './file-system.ts';
import { type Folder, findFolder, findSubfolder, isWildDirectory, matchFolders } from './folder.ts';
import { isWild, splitVersionSuffix, unescapeName } from './names.ts';
import { recallFiles } from './recent.ts';
import { findVersions, searchFolder } from './search.ts';
import { DISK } from './spec.ts';

/** Of the reasons why several places gave no file, the one that says most is reported. */
function weight(failure: Condition): number {
  if (failure.is(RMS.DNF) || failure.is(RMS.DEV)) return 0;
  return failure.is(RMS.FNF) ? 1 : 2;
}

type FailureHandler = (spec: string, cause: Condition) => void;

/** A parsed specification: what RMS keeps in a NAM block. Its methods throw RMS conditions, or the host's errors. */
export class FileName {
  /** The first element, which is where a new file goes. */
  readonly spec: ExpandedSpec;

  /** `elements` has more than one for a search list. */
  constructor(
    private readonly files: FileSystem,
    readonly elements: readonly ExpandedSpec[],
  ) {
    this.spec = elements[0] as ExpandedSpec;
  }

  get isWild(): boolean {
    return this.elements.some(
      ({ directory, name, type, version }) => isWildDirectory(directory) || isWild(name + type) || version === '*',
    );
  }

  /** False for the terminal, NL:, a process-permanent file, or a device that does not exist. */
  get isOnDisk(): boolean {
    return this.spec.device === DISK && !this.spec.file;
  }

  /** The expanded text, for messages. A failed search ends at the last element, and VMS names that one. */
  toString(): string {
    return this.files.format(this.elements.at(-1) as ExpandedSpec);
  }

  /**
   * Every match, in VMS's order. If there is none it throws the reason: FNF, DNF, DEV or PRV. A directory that a
   * wildcard leads to but that cannot be read is passed over, and given to `onUnreadable`.
   */
  *search(onUnreadable?: FailureHandler): Generator<FileEntry> {
    let failure: Condition | undefined;
    let found = false;
    for (const element of this.elements) {
      for (const result of this.searchElement(element, onUnreadable)) {
        if ('ident' in result) {
          if (!failure || weight(result) >= weight(failure)) failure = result;
        } else {
          found = true;
          yield result;
        }
      }
    }
    if (!found) throw failure ?? RMS.FNF;
  }

  /** The one file that a specification without wildcards names. */
  find(): FileEntry {
    if (this.isWild) throw RMS.WLD;
    return this.search().next().value as FileEntry;
  }

  /** The first match, or undefined whatever the reason. */
  first(): FileEntry | undefined {
    try {
      return this.search().next().value as FileEntry;
    } catch (thrown) {
      fileCondition(thrown);
      return undefined;
    }
  }

  /** The first element's directory. */
  folder(): Folder {
    const folder = isWildDirectory(this.spec.directory) ? undefined : findFolder(this.spec);
    if (!folder) throw DIRECTORY_NOT_FOUND;
    return folder;
  }

  /** Where a file of this name goes: the host's spelling if there are versions already, and the number asked for. */
  destination(): Destination {
    const { spec } = this;
    if (isWildDirectory(spec.directory) || isWild(spec.name + spec.type)) throw RMS.WLD;
    const folder = this.folder();
    const hostName = findVersions(folder.path, spec)?.hostName ?? spec.newHostName;
    if (/^\.{0,2}$/.test(hostName) || upcase(hostName) === '.DCL' || splitVersionSuffix(hostName)) throw RMS.FNM;
    return { folder, hostName, number: Number(spec.version) > 0 ? Number(spec.version) : undefined };
  }

  /** Starts a new version. */
  create(numbering: Numbering = {}): Draft {
    const { files, spec } = this;
    const destination = { ...this.destination(), ...numbering };
    if (upcase(spec.type) === 'DIR' && findSubfolder(destination.folder.path, unescapeName(spec.name))) throw RMS.FEX;
    const draft = new Draft(files, destination);
    if (!draft.predecessor && files.chosenProtection) draft.protect(files.chosenProtection);
    return draft;
  }

  /** Matches, and the reasons for which a place gave none. */
  private *searchElement(element: ExpandedSpec, onUnreadable?: FailureHandler): Generator<FileEntry | Condition> {
    let outcome = DIRECTORY_NOT_FOUND;
    try {
      const recalled = recallFiles(this.files, element);
      if (recalled) return yield* [...recalled, RMS.FNF];
      for (const folder of matchFolders(element)) {
        outcome = RMS.FNF;
        try {
          yield* searchFolder(this.files, folder, element);
        } catch (thrown) {
          const cause = fileCondition(thrown);
          const isReported = onUnreadable && isWildDirectory(element.directory) && !cause.is(RMS.FNF);
          if (isReported) onUnreadable(this.files.format({ ...element, ...folder }), cause);
          else yield cause;
        }
      }
    } catch (thrown) {
      outcome = fileCondition(thrown);
    }
    yield outcome;
  }
}
