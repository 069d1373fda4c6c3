import { refreshFolder, withFolderLock } from '../../system/lock.ts';
import { joinPath } from '../names/names.ts';
import { changingFolder } from '../names/spellings.ts';
import { STORE } from './history.ts';

/** Runs a change to a name's versions under the folder's lock, with all that other machines have done in view. */
export function changingHistory<Result>(folder: string, hostName: string, change: () => Result): Result {
  const locked = (isRemote: boolean): Result => {
    const stale = isRemote ? [STORE, `${STORE}/names`, `${STORE}/names/${hostName}`] : [];
    for (const name of stale) refreshFolder(joinPath(folder, name));
    return changingFolder(folder, hostName, change);
  };
  return withFolderLock(folder, locked, (step) => changingFolder(folder, '', step));
}
