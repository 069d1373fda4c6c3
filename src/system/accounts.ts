/** The host's users and groups. */

import { readFileSync } from 'node:fs';
import { lowercase, toUnicode, upcase } from './bytes.ts';
import { host } from './host.ts';
import { libc } from './libc.ts';

export interface Account {
  readonly name: string;
  readonly id: number;
  /** A user's primary group; a group's own number. */
  readonly gid: number;
  /** A user's full name, home folder and shell. */
  readonly details: readonly string[];
}

/** One of the host's databases: the file in /etc, and for what that lacks, the name service (LDAP and the like). */
class Accounts {
  private listed: Account[] | undefined;
  private readonly found = new Map<number | string, Account | undefined>();

  constructor(private readonly database: 'passwd' | 'group') {}

  /** By number, or by name in any case. */
  find(key: number | string): Account | undefined {
    if (!this.found.has(key)) this.found.set(key, this.lookUp(key));
    return this.found.get(key);
  }

  /** Those in the file. */
  all(): Account[] {
    this.listed ??= this.parse(this.readFile());
    return this.listed;
  }

  private lookUp(key: number | string): Account | undefined {
    const matches = ({ id, name }: Account): boolean =>
      typeof key === 'number' ? id === key : upcase(name) === upcase(key);
    const listed = this.all().find(matches);
    // The name service would take a name of digits for a number.
    if (listed || (typeof key === 'string' && /^\d+$/.test(key))) return listed;
    return this.parse(this.askNameService(lowercase(`${key}`))).find(matches);
  }

  private readFile(): string {
    try {
      return readFileSync(`/etc/${this.database}`, 'latin1');
    } catch {
      return '';
    }
  }

  private askNameService(key: string): string {
    if (!/^\w[^\0]*$/.test(key)) return '';
    const { spawnSync } = host.getBuiltinModule('node:child_process');
    return spawnSync('getent', [this.database, toUnicode(key)], { encoding: 'latin1', timeout: 5000 }).stdout ?? '';
  }

  private parse(text: string): Account[] {
    return text.split('\n').flatMap((line) => {
      const [name, , id, gid, ...details] = line.split(':');
      return name && id ? [{ name, id: Number(id), gid: Number(this.database === 'group' ? id : gid), details }] : [];
    });
  }
}

export const users = new Accounts('passwd');
export const groups = new Accounts('group');

const getgrouplist = libc<[Buffer, number, Uint32Array, Int32Array]>(
  'int getgrouplist(void *, uint32_t, _Out_ void *, _Inout_ void *)',
);

/** The numbers of all the groups that a user is in; none for a number without an account. */
export function groupsOfUser(uid: number): number[] {
  const user = users.find(uid);
  if (!user) return [];
  const list = new Uint32Array(1 << 12);
  const count = getgrouplist(Buffer.from(`${user.name}\0`, 'latin1'), user.gid, list, Int32Array.of(list.length));
  return [...list.subarray(0, count < 0 ? list.length : count)];
}
