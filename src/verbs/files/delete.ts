/** DELETE and PURGE. */

import { closeSync, constants, fstatSync, fsyncSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { unlessFailing } from '../../files/host-errors.ts';
import { FileName } from '../../files/names/file-name.ts';
import { ELLIPSIS } from '../../files/names/spec.ts';
import { claimFile } from '../../files/sharing.ts';
import { isWritable, linkStatus } from '../../files/status.ts';
import { isBeingWritten } from '../../files/writers.ts';
import { DELETE } from '../../generated/messages/delete.ts';
import { PURGE } from '../../generated/messages/purge.ts';
import { RMS } from '../../generated/messages/rms.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import type { Condition, Status } from '../../system/condition.ts';
import { writeAll } from '../../system/descriptors.ts';
import { native } from '../../system/host.ts';
import { Selection, type SelectionOptions } from '../../utility/selection.ts';
import { QUIET_SUCCESS } from './messages.ts';

export const deleteFiles: Utility = async (command, process) => {
  const isTree = command.has('TREE');
  const deletion = new Deletion(command, process, [DELETE.FILDEL, DELETE.FILNOTDEL, DELETE.TOTAL], {
    notFound: DELETE.SEARCHFAIL,
    prepare(name) {
      if (name.spec.given.version === undefined) throw DELETE.DELVER;
      return isTree && name.spec.name === '*' ? withSubdirectories(process, name) : name;
    },
  });
  const directories: FileEntry[] = [];
  for await (const inputs of deletion.selection.byName()) {
    const entries = inputs.map((input) => input.file);
    if (isTree && entries[0]?.isDirectory) directories.push(entries[0]);
    else await deletion.remove(entries);
  }
  for (const directory of directories.reverse()) await deletion.remove([directory]);
  return deletion.finish();
};

function withSubdirectories({ files }: Process, { elements }: FileName): FileName {
  const deepened = elements.map((element) => ({
    ...element,
    directory: element.directory.at(-1) === ELLIPSIS ? element.directory : [...element.directory, ELLIPSIS],
  }));
  return new FileName(files, deepened);
}

export const purge: Utility = async (command, process) => {
  const keep = command.integer('KEEP') ?? 1;
  if (keep < 1) throw PURGE.INVQUAVAL.with(command.required('KEEP'), 'KEEP');
  const deletion = new Deletion(command, process, [PURGE.FILPURG, PURGE.FILNOTPUR, PURGE.TOTAL], {
    notFound: PURGE.SEARCHFAIL,
    default: '*.*;*',
    prepare({ spec, elements }) {
      if (!['', '*'].includes(spec.version)) throw PURGE.PURGEVER;
      return new FileName(
        process.files,
        elements.map((element) => ({ ...element, version: '*' })),
      );
    },
    accept: ({ version, versions }) => version < (versions?.list[keep - 1]?.number ?? 0),
  });
  for await (const inputs of deletion.selection.byName()) await deletion.remove(inputs.map((input) => input.file));
  const isIdle = deletion.files === 0;
  if (isIdle && (command.has('LOG') || command.has('GRAND_TOTAL'))) process.signal(PURGE.NOFILPURG);
  return deletion.finish();
};

/** Gives the versions that are left because they are open for writing. */
function removeClosed(first: FileEntry, entries: readonly FileEntry[]): number[] {
  if (!first.isDirectory) return first.change((versions) => versions.removeClosed(entries.map((each) => each.version)));
  first.delete();
  return [];
}

class Deletion {
  readonly selection: Selection;
  files = 0;
  private blocks = 0;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
    private readonly messages: [deleted: Condition, failed: Condition, total: Condition],
    options: SelectionOptions,
  ) {
    const question = (input: object): string => `DELETE ${input} ?`;
    this.selection = new Selection(command, process, { ...options, question, diskOnly: true, skipsDirectories: false });
  }

  /** Deletes versions of one name in one step, which keeps a long history from being read once for each. */
  async remove(entries: readonly FileEntry[]): Promise<void> {
    const [deleted, failed] = this.messages;
    const going: FileEntry[] = [];
    for (const entry of entries) {
      const erases = this.command.has('ERASE') || entry.attributes.ERASE;
      if (!erases || (await this.selection.attempt(failed, entry, () => this.erase(entry)))) going.push(entry);
    }
    const [first] = going;
    if (!first) return;
    await this.selection.attempt(failed, first, () => {
      const logs = this.command.has('LOG');
      const isCounted = logs || this.command.has('GRAND_TOTAL');
      const sizes = going.map((entry) => (isCounted && !entry.isSymbolicLink ? entry.allocatedBlocks : 0));
      const names = logs ? going.map(String) : [];
      const open = new Set(removeClosed(first, going));
      for (const [index, entry] of going.entries()) {
        if (open.has(entry.version)) {
          this.selection.report(failed.with(`${entry}`).because(RMS.FLK));
          continue;
        }
        if (logs) this.process.signal(deleted.with(names[index] ?? '', sizes[index] ?? 0));
        this.files++;
        this.blocks += sizes[index] ?? 0;
      }
    });
  }

  finish(): Status {
    const { command, files, blocks } = this;
    const hasTotal = command.has('GRAND_TOTAL') ? files > 0 : command.has('LOG') && files > 1;
    if (hasTotal) this.process.signal(this.messages[2].with(files, blocks));
    return this.selection.status ?? QUIET_SUCCESS;
  }

  /** Data that has another name, or lies at the far end of a link, is not this file's to destroy. */
  private async erase(entry: FileEntry): Promise<void> {
    const path = entry.isDirectory ? undefined : entry.change((versions) => versions.numbered(entry.version)?.path);
    const status = path === undefined ? undefined : linkStatus(path);
    if (path === undefined || !status?.isFile() || status.nlink > 1) return;
    if (!isWritable(dirname(path))) throw RMS.PRV;
    if (isBeingWritten(path)) throw RMS.FLK;
    const open = (access: number): number => openSync(native(path), access | constants.O_NOFOLLOW);
    const descriptor = unlessFailing(() => open(constants.O_RDWR)) ?? open(constants.O_WRONLY);
    try {
      // Even a reader is in the way, as it would be given zeros.
      claimFile(descriptor, true, 'NONE');
      const zeros = Buffer.alloc(1 << 16);
      for (let left = fstatSync(descriptor).size; left > 0; left -= zeros.length) {
        writeAll(descriptor, zeros.subarray(0, left));
        await this.process.interrupts.checkpoint();
      }
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }
}
