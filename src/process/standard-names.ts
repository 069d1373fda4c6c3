/** The logical names that every system and every job starts with. */

import { unlessFailing } from '../files/host-errors.ts';
import { upcaseWhereSafe } from '../files/names/file-system.ts';
import { DISK, formatDirectory, hostDirectory, TERMINAL_NAME } from '../files/names/spec.ts';
import { environment, homeFolder, makeFolders, productFolder, stateFolder } from '../system/host.ts';
import { defineSystemDirectory, LogicalNames, SYSTEM_TABLE } from '../system/logicals/names.ts';
import { SharedStore } from '../system/logicals/shared-store.ts';
import { type Equivalence, EXECUTIVE, type LogicalName } from '../system/logicals/table.ts';
import { nodeName, userName } from './identity.ts';

const SYSTEM_DIRECTORIES = {
  SYS$SYSTEM: 'SYSEXE',
  SYS$LIBRARY: 'SYSLIB',
  SYS$SHARE: 'SYSLIB',
  SYS$MANAGER: 'SYSMGR',
  SYS$STARTUP: 'SYS$STARTUP',
  SYS$HELP: 'SYSHLP',
  SYS$MESSAGE: 'SYSMSG',
  SYS$UPDATE: 'SYSUPD',
};

/** A name whose value is worked out when it is first wanted, which keeps start-up short. */
function standard(name: string, find: () => Equivalence[]): LogicalName {
  let found: Equivalence[] | undefined;
  return {
    name,
    mode: EXECUTIVE,
    get equivalences() {
      found ??= find();
      return found;
    },
  };
}

function namesOf(path: string): string[] {
  return upcaseWhereSafe({ root: [], directory: hostDirectory(path).names });
}

function directory(path: string): Equivalence {
  return { text: `${DISK}:${formatDirectory(namesOf(path))}` };
}

function root(path: string): Equivalence {
  return { text: `${DISK}:${formatDirectory(namesOf(path), true)}`, concealed: true, terminal: true };
}

/** The user's own part of the system directories, where installation procedures may put things. */
function ownRoot(): Equivalence {
  const path = `${stateFolder()}/system`;
  for (const name of Object.values(SYSTEM_DIRECTORIES)) {
    unlessFailing(() => makeFolders(`${path}/${name.toLowerCase()}`, 0o700));
  }
  return root(path);
}

function loginDevice(): Equivalence {
  return { text: `${DISK}:`, home: { userName: userName(), names: namesOf(homeFolder()) } };
}

function hostPath(): Equivalence[] {
  const folders = environment('PATH')?.split(':') ?? [];
  const usable = [...new Set(folders)].filter((folder) => folder.startsWith('/'));
  return (usable.length > 0 ? usable : ['/usr/bin']).map(directory);
}

/** The names of a new job, over the shared tables in DCL_HOME. */
export function createJobNames(): LogicalNames {
  const store = new SharedStore(stateFolder());
  defineSystemDirectory(store);
  const shipped = (): string => `${productFolder()}/procedures`;
  for (const logical of [
    standard('SYS$SYSDEVICE', () => [{ text: `${DISK}:`, concealed: true, terminal: true }]),
    standard('SYS$SPECIFIC', () => [ownRoot()]),
    standard('SYS$COMMON', () => [ownRoot(), root(shipped())]),
    standard('SYS$SYSROOT', () => [ownRoot(), root(shipped())]),
    standard('SYS$EXAMPLES', () => [directory(shipped())]),
    standard('ATG$EDT', () => [directory(`${shipped()}/atg_edt`)]),
    standard('SYS$NODE', () => [{ text: `${nodeName()}::`, terminal: true }]),
    ...Object.entries(SYSTEM_DIRECTORIES).map(([name, where]) =>
      standard(name, () => [{ text: `SYS$SYSROOT:[${where}]` }]),
    ),
  ]) {
    store.provide(SYSTEM_TABLE, logical);
  }
  const names = new LogicalNames(store);
  names.job.put(standard('SYS$LOGIN', () => [directory(homeFolder())]));
  names.job.put(standard('SYS$LOGIN_DEVICE', () => [loginDevice()]));
  names.job.put(standard('SYS$SCRATCH', () => [directory(homeFolder())]));
  names.job.put(standard('HOST$PATH', hostPath));
  names.process.put(standard('TT', () => [{ text: `_${TERMINAL_NAME}:`, terminal: true }]));
  return names;
}
