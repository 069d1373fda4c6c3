/**
 * VMS protection over the host's permission bits. Owner, group and world have their r and w. Since R implies E on VMS,
 * E touches the x bit only for a directory or a program, and a text file does not become executable by the way. The
 * host has nothing for the system category or for D: they are remembered, and guard nothing.
 */

import { CLI } from '../generated/messages/cli.ts';
import { trim, upcase } from '../system/bytes.ts';

/** The access of each of CATEGORIES, as letters of RWED in that order. */
export type Protection = readonly string[];

/** Undefined for a category that is to stay as it is. */
export type ProtectionChange = readonly (string | undefined)[];

export const CATEGORIES = ['System', 'Owner', 'Group', 'World'];
export const EXECUTE_BITS = 0o111;

const ALL_ACCESS = 'RWED';

export function protectionOfMode(mode: number, isProgram = (mode & EXECUTE_BITS) !== 0): Protection {
  const access = (shift: number): string => {
    const bits = mode >> shift;
    const granted = [bits & 4, bits & 2, bits & (isProgram ? 1 : 4), bits & 2];
    return [...ALL_ACCESS].filter((_, index) => granted[index]).join('');
  };
  return [ALL_ACCESS, access(6), access(3), access(0)];
}

export function modeOfProtection(protection: Protection, isProgram: boolean): number {
  return protection.slice(1).reduce((mode, access) => {
    const bit = (letter: string, value: number): number => (access.includes(letter) ? value : 0);
    return (mode << 3) | bit('R', 4) | bit('W', 2) | bit('E', isProgram ? 1 : 0);
  }, 0);
}

/** A directory that may be read may be entered too, as on VMS. */
export function directoryMode(protection: Protection): number {
  const mode = modeOfProtection(protection, true);
  return mode | ((mode & 0o444) >> 2);
}

/** What to remember of a protection, as the attribute PRO. Undefined if the mode says it all. */
export function protectionAttribute(protection: Protection, mode: number): string | undefined {
  return protection.join() === protectionOfMode(mode).join() ? undefined : protection.join();
}

/** What was remembered counts only while it agrees with the mode, which a host tool may have changed. */
export function fileProtection(mode: number, attribute: string | number | undefined): Protection {
  const remembered = `${attribute}`.split(',');
  const agrees = modeOfProtection(remembered, (mode & EXECUTE_BITS) !== 0) === (mode & 0o777);
  return remembered.length === CATEGORIES.length && agrees ? remembered : protectionOfMode(mode);
}

/** Codes such as `S:RWED`, `GROUP=RE` and `W`. The last may also be written `WORLD=NO ACCESS`. */
export function parseProtection(codes: readonly string[], kinds = ALL_ACCESS): ProtectionChange {
  const change: (string | undefined)[] = CATEGORIES.map(() => undefined);
  for (const code of codes.flatMap((list) => upcase(list).split(','))) {
    const [, word, letters = ''] = /^([A-Z]+)[ \t]*(?:[:=][ \t]*(?:NO ACCESS|([A-Z]*)))?$/.exec(trim(code)) ?? [];
    const index = CATEGORIES.findIndex((category) => word !== undefined && upcase(category).startsWith(word));
    if (index < 0 || [...letters].some((letter) => !kinds.includes(letter))) throw CLI.IVPROT.at(trim(code));
    change[index] = [...kinds].filter((letter) => letters.includes(letter)).join('');
  }
  return change;
}

export function changedProtection(protection: Protection, change: ProtectionChange): Protection {
  return protection.map((access, index) => change[index] ?? access);
}

/** `System: RWED, Owner: RWED, Group: RE, World`, as SHOW SECURITY gives it. */
export function describeProtection(protection: Protection): string {
  return protection.map((access, index) => CATEGORIES[index] + (access && `: ${access}`)).join(', ');
}

/** `SYSTEM=RWED, OWNER=RWED, GROUP=RE, WORLD`, as the lexical functions give it. `none` follows a category without access. */
export function formatProtection(protection: Protection, none = ''): string {
  return CATEGORIES.map((name, index) => upcase(name) + (protection[index] ? `=${protection[index]}` : none)).join(
    ', ',
  );
}
