import { closeSync, fstatSync, openSync, rmSync, type Stats } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import { native } from '../../system/host.ts';
import { settleNewVersion } from '../acl/file-acl.ts';
import { copyHostAcl, readHostAcl, setTrueMode, trueMode } from '../acl/posix.ts';
import { FileEntry, type NameStyle } from '../entry.ts';
import { unlessFailing } from '../host-errors.ts';
import type { Folder } from '../names/folder.ts';
import { changingFolder } from '../names/spellings.ts';
import {
  changedProtection,
  EXECUTE_BITS,
  fileProtection,
  modeOfProtection,
  type ProtectionChange,
  protectionAttribute,
} from '../protection.ts';
import { markAsCreating } from '../sharing.ts';
import { fileStatus, makeLike } from '../status.ts';
import { isBeingWritten } from '../writers.ts';
import type { Attributes } from './attributes.ts';
import { draftPath } from './draft-name.ts';
import { copyExtendedAttributes } from './extended-attributes.ts';
import { type Numbering, Versions } from './versions.ts';

/** Where a new version goes. */
export interface Destination extends Numbering {
  readonly folder: Folder;
  readonly hostName: string;
}

/**
 * A new version in the making. Write to `descriptor`, or have a host program write `path`; nobody sees it until
 * `commit`. A log that others should see growing is committed first and written afterwards. Until the
 * descriptor is closed, the version cannot be deleted.
 */
export class Draft {
  readonly path: string;
  readonly descriptor: number;
  /** The version before, whose owner and protection it takes. */
  readonly predecessor: Stats | undefined;
  /** What it will be committed with. */
  attributes: Attributes = {};
  /** What it has become. */
  committed: FileEntry | undefined;
  private isOpen = true;

  constructor(
    private readonly style: NameStyle,
    private readonly destination: Destination,
  ) {
    const { folder, hostName, number, supersedes } = destination;
    const versions = new Versions(folder.path, hostName);
    const { target } = versions;
    const superseded = number === undefined ? undefined : versions.numbered(number);
    if (superseded && !supersedes) throw RMS.FEX;
    if (superseded && isBeingWritten(versions.dataPath(superseded))) throw RMS.FLK;
    const model = fileStatus(target) ? target : versions.list[0]?.path;
    this.predecessor = model === undefined ? undefined : fileStatus(model);
    if (this.predecessor && !this.predecessor.isFile()) throw RMS.FEX;
    this.path = draftPath(target);
    // Nobody else may open it before it has its predecessor's ACL.
    const mode = this.predecessor && this.predecessor.mode & 0o700;
    this.descriptor = changingFolder(folder.path, '', () => openSync(native(this.path), 'wx+', mode));
    markAsCreating(this.descriptor);
    if (!this.predecessor || model === undefined) return;
    // An ACL sets the mode too, and may have had to be narrowed.
    const hasAcl = copyHostAcl(model, this.path, this.predecessor.mode);
    makeLike(this.path, this.predecessor, (hasAcl ? fstatSync(this.descriptor) : this.predecessor).mode & 0o777);
    copyExtendedAttributes(model, this.path);
    const { PRO, ACL } = versions.newestAttributes;
    this.attributes = { PRO, ACL };
  }

  get mode(): number {
    return trueMode(this.path, fstatSync(this.descriptor)) & 0o777;
  }

  /** A file system without modes has its way. */
  set mode(bits: number) {
    unlessFailing(() => setTrueMode(this.path, bits));
  }

  protect(change: ProtectionChange, isProgram = (this.mode & EXECUTE_BITS) !== 0): void {
    const protection = changedProtection(fileProtection(this.mode, this.attributes.PRO), change);
    this.mode = modeOfProtection(protection, isProgram);
    this.attributes = { ...this.attributes, PRO: protectionAttribute(protection, this.mode) };
  }

  commit(): FileEntry {
    const { folder, hostName } = this.destination;
    try {
      return Versions.change(folder.path, hostName, (versions) => {
        const version = versions.add(this.path, this.destination, this.attributes);
        const entry = new FileEntry(this.style, folder, hostName, versions, version);
        this.committed = entry;
        if (this.predecessor && (this.attributes.ACL || readHostAcl(entry.path))) settleNewVersion(entry);
        return entry;
      });
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** Closes the descriptor, and removes the file unless it was committed. Safe in a `finally`. */
  discard(): void {
    if (this.isOpen) closeSync(this.descriptor);
    this.isOpen = false;
    if (this.committed) return;
    changingFolder(this.destination.folder.path, '', () => rmSync(native(this.path), { force: true }));
  }
}
