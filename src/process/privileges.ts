/**
 * Privileges. The user is authorized for all of them, and they guard nothing: only the host's permissions do. A process
 * still keeps track of which are turned on, since procedures set them, test them and put them back.
 */

import { CLI } from '../generated/messages/cli.ts';
import { trim, upcase } from '../system/bytes.ts';
import { perProcess } from './process.ts';

/** In the order of their bits. */
export const PRIVILEGES = `CMKRNL CMEXEC SYSNAM GRPNAM ALLSPOOL IMPERSONATE DIAGNOSE LOG_IO GROUP ACNT PRMCEB PRMMBX
  PSWAPM ALTPRI SETPRV TMPMBX WORLD MOUNT OPER EXQUOTA NETMBX VOLPRO PHY_IO BUGCHK PRMGBL SYSGBL PFNMAP SHMEM SYSPRV
  BYPASS SYSLCK SHARE UPGRADE DOWNGRADE GRPPRV READALL IMPORT AUDIT SECURITY`.split(/\s+/);

const FORMER_NAMES: Record<string, string> = { DETACH: 'IMPERSONATE', SETPRI: 'ALTPRI' };

export interface PrivilegeState {
  readonly name: string;
  readonly isOn: boolean;
}

/** Those that are turned on. */
export const privilegesOf = perProcess(() => new Set(PRIVILEGES), { copy: (held) => new Set(held) });

/** Takes words such as OPER, NOSYSPRV and ALL, which may be abbreviated. */
export function parsePrivileges(words: readonly string[]): PrivilegeState[] {
  return words.flatMap((given) => {
    const word = upcase(trim(given));
    const isOn = !word.startsWith('NO');
    const name = fullName(isOn ? word : word.slice(2), word);
    return (name === 'ALL' ? PRIVILEGES : [FORMER_NAMES[name] ?? name]).map((each) => ({ name: each, isOn }));
  });
}

function fullName(start: string, word: string): string {
  const names = ['ALL', ...PRIVILEGES, ...Object.keys(FORMER_NAMES)];
  const [name, other] = names.includes(start) ? [start] : names.filter((each) => start && each.startsWith(start));
  if (name === undefined || other) throw (other ? CLI.ABKEYW : CLI.IVKEYW).at(word);
  return name;
}

export function changePrivileges(held: Set<string>, states: readonly PrivilegeState[]): void {
  for (const { name, isOn } of states) {
    if (isOn) held.add(name);
    else held.delete(name);
  }
}
