/** SET and SHOW PROTECTION, and SET and SHOW SECURITY for files. */

import { chownSync } from 'node:fs';
import type { Command } from '../../cld/command.ts';
import { keepingAcl } from '../../files/acl/file-acl.ts';
import type { FileEntry } from '../../files/entry.ts';
import { unlessFailing } from '../../files/host-errors.ts';
import {
  CATEGORIES,
  changedProtection,
  describeProtection,
  EXECUTE_BITS,
  formatProtection,
  type Protection,
  type ProtectionChange,
  parseProtection,
} from '../../files/protection.ts';
import { refuseIfWriteLocked } from '../../files/write-lock.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SET } from '../../generated/messages/set.ts';
import { SHOW } from '../../generated/messages/show.ts';
import { formatOwner } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { type Condition, FATAL } from '../../system/condition.ts';
import { readStart } from '../../system/descriptors.ts';
import { native } from '../../system/host.ts';
import { Selection } from '../../utility/selection.ts';
import { aclChange, modelOf } from '../acl/change.ts';
import { aclLines } from '../acl/text.ts';
import { ownerFor } from './attributes.ts';
import { QUIET_SUCCESS } from './messages.ts';

export function filesToSet(command: Command, process: Process, notFound: Condition): Selection {
  const question = (input: object): string => `Modify ${input} ?`;
  return new Selection(command, process, { notFound, question, diskOnly: true, skipsDirectories: false });
}

export function changeProtection(entry: FileEntry, change: ProtectionChange): Protection {
  const protection = changedProtection(entry.protection, change);
  keepingAcl(entry, () => entry.protect(protection, isProgram(entry)));
  return protection;
}

/** Executable already, or fit to be: an ELF file or a script. */
function isProgram({ path, status, mode }: FileEntry): boolean {
  if (mode & EXECUTE_BITS) return true;
  const head = status.isFile() ? unlessFailing(() => readStart(path, 18).toString('latin1')) : undefined;
  // Of ELF files, only types 2 and 3 can be run.
  return /^(#!|\x7fELF.{12}[\x02\x03]\0)/s.test(head ?? '');
}

export const setProtection: Utility = async (command, process) => {
  const { files } = process;
  const codes = command.values('OPTION.PROTECTION');
  if (command.has('DEFAULT')) {
    files.chosenProtection =
      codes.length > 0 ? changedProtection(files.defaultProtection, parseProtection(codes)) : undefined;
    return CLI.NORMAL.status;
  }
  if (!command.has('INPUT')) throw CLI.INSFPRM;
  const common = codes.length > 0 ? parseProtection(codes) : files.defaultProtection;
  const selection = filesToSet(command, process, SET.SEARCHFAIL);
  for await (const { file, item } of selection) {
    const change = item?.has('CODE') ? parseProtection(item.values('CODE')) : common;
    await selection.attempt(SET.PRONOTCHG, file, () => {
      const parts = changeProtection(file, change).map((access, index) => `${CATEGORIES[index]?.charAt(0)}:${access}`);
      if (command.has('LOG')) process.signal(SET.PROTECTED.with(`${file}`, parts.join()));
    });
  }
  return selection.status ?? QUIET_SUCCESS;
};

export const showProtection: Utility = (_, process) => {
  process.print(`  ${formatProtection(process.files.defaultProtection, '=NO ACCESS')}`);
  return CLI.NORMAL.status;
};

export const setSecurity: Utility = async (command, process) => {
  const protection = command.has('PROTECTION') ? parseProtection(command.values('PROTECTION')) : undefined;
  const owner = ownerFor(command, 'OWNER');
  const changeAcl = aclChange(command, process);
  const like = modelOf(command, process);
  const selection = filesToSet(command, process, SET.OPENOUT);
  for await (const { file } of selection) {
    await selection.attempt(SET.WRITEERR.as(FATAL), file, () => {
      refuseIfWriteLocked(file.path);
      const wanted = owner?.(file.versions?.plainPath ?? file.path);
      if (wanted) chownSync(native(file.path), wanted.uid, wanted.gid);
      if (like) changeProtection(file, like.protection);
      if (command.has('DEFAULT') && !file.isDirectory) changeProtection(file, process.files.defaultProtection);
      if (protection) changeProtection(file, protection);
      changeAcl?.(file, selection);
      if (command.has('LOG')) process.signal(SET.MODIFIED.with(`${file}`));
    });
  }
  return selection.status ?? QUIET_SUCCESS;
};

export const showSecurity: Utility = async (command, process) => {
  const selection = filesToSet(command, process, SHOW.OPENIN);
  for await (const { file } of selection) {
    process.print();
    process.print(`${file} object of class FILE`);
    process.print(`     Owner: ${formatOwner(file.status)}`);
    process.print(`     Protection: (${describeProtection(file.protection)})`);
    const entries = aclLines(file);
    process.print(`     Access Control List:${entries.length > 0 ? '' : ' <empty>'}`);
    for (const line of entries) process.print(line);
  }
  return selection.status ?? QUIET_SUCCESS;
};
