/** Puts all that a container holds below a host folder. Run again, it passes over what is there already. */
import { closeSync, openSync } from 'node:fs';
import { fileCondition } from '../files/host-errors.ts';
import type { Folder } from '../files/names/folder.ts';
import { joinPath } from '../files/names/names.ts';
import { fileStatus, linkStatus, namesIn } from '../files/status.ts';
import { Draft } from '../files/versions/draft.ts';
import { isDraftName, sweepDraft } from '../files/versions/draft-name.ts';
import { Versions } from '../files/versions/versions.ts';
import { IMPORT } from '../generated/messages/import.ts';
import { RMS } from '../generated/messages/rms.ts';
import type { Process } from '../process/process.ts';
import { Condition, succeeded } from '../system/condition.ts';
import { native } from '../system/host.ts';
import { fillDraft, folderBelow, hostNameOf, refuseLink, settleFolder } from './landing.ts';
import { differences, filePieces } from './pieces.ts';
import { type Container, isDirectory, lostFile, type Member, type SavedFile } from './saved-file.ts';
import { type Preference, Unpacking } from './unpacking.ts';

export class Importer {
  imported = 0;
  present = 0;
  errors = 0;
  /** Told of each file that is in the folder by now. */
  onFile: (file: SavedFile) => void = () => {};
  /** Called before any message. */
  onMessage: () => void = () => {};
  /** By the names of their saved directories. */
  private readonly folders = new Map<string, Folder>();

  constructor(
    private readonly process: Process,
    private readonly top: Folder,
    private readonly preference: Preference,
  ) {}

  async take(container: Container): Promise<void> {
    for await (const member of container.members()) {
      if (member instanceof Condition) this.report(member);
      else await this.place(member).catch((thrown) => this.lose(member.file, fileCondition(thrown)));
      await this.process.interrupts.checkpoint();
    }
  }

  report(condition: Condition): void {
    this.onMessage();
    if (!succeeded(this.process.signal(condition))) this.errors++;
  }

  /** On a full disk all the rest would be lost too. */
  private lose(file: SavedFile, cause: Condition): void {
    if (cause.is(RMS.FUL)) throw lostFile(file, cause);
    this.report(lostFile(file, cause));
  }

  private async place(member: Member): Promise<void> {
    const { file } = member;
    const folder = this.folderOf(file.directory);
    if (isDirectory(file)) {
      if (file.name !== '000000') folderBelow(folder, [file.name], (made) => settleFolder(made, file));
      return;
    }
    const spelling = hostNameOf(file);
    const hostName = linkStatus(joinPath(folder.path, spelling))?.isDirectory() ? `${spelling}.` : spelling;
    refuseLink(folder, hostName);
    const versions = new Versions(folder.path, hostName);
    const existing = file.version === undefined ? versions.list[0] : versions.numbered(file.version);
    if (existing) await this.expectSame(member, existing.path);
    else await this.create(member, new Draft(this.process.files, { folder, hostName, number: file.version ?? 1 }));
    this.onFile(file);
  }

  private folderOf(names: readonly string[]): Folder {
    const key = JSON.stringify(names);
    let folder = this.folders.get(key);
    if (!folder) {
      folder = folderBelow(this.top, names);
      this.folders.set(key, folder);
      // A run that was killed has left the file that it was writing.
      for (const name of namesIn(folder.path).filter(isDraftName)) sweepDraft(folder.path, name);
    }
    return folder;
  }

  private async create(member: Member, draft: Draft): Promise<void> {
    try {
      await fillDraft(this.process, draft, member, this.preference);
      draft.commit();
      this.imported++;
    } finally {
      draft.discard();
    }
  }

  private async expectSame({ file, contents }: Member, path: string): Promise<void> {
    if (!fileStatus(path)?.isFile()) throw IMPORT.DIFFERS;
    const descriptor = openSync(native(path), 'r');
    try {
      const wanted = new Unpacking(file.records, this.preference).pieces(contents());
      for await (const _ of differences(wanted, filePieces(descriptor))) throw IMPORT.DIFFERS;
      this.present++;
    } finally {
      closeSync(descriptor);
    }
  }
}
