/** What host tools have noted on a file goes on to its next version, as it would if the file were changed in place. */
import { chmodSync, statSync } from 'node:fs';
import { native } from '../../system/host.ts';
import { libc } from '../../system/libc.ts';
import { unlessFailing } from '../host-errors.ts';

const listxattr = libc<[Buffer, Buffer, number]>('long listxattr(void *, _Out_ void *, size_t)');
const getxattr = libc<[Buffer, Buffer, Buffer, number]>('long getxattr(void *, void *, _Out_ void *, size_t)');
const setxattr = libc<[Buffer, Buffer, Buffer, number, number]>('int setxattr(void *, void *, void *, size_t, int)');

/** Capabilities and signatures vouch for the old contents, and POSIX ACLs have their own module. */
const CARRIED = /^(user\.|security\.selinux$|system\.nfs4_acl$)/;
const OWNER_WRITES = 0o200;

let scratch: Buffer | undefined;

const cString = (text: string): Buffer => Buffer.from(`${text}\0`, 'latin1');

/** One that the host refuses is left behind. */
export function copyExtendedAttributes(model: string, path: string): void {
  scratch ??= Buffer.allocUnsafeSlow(1 << 16);
  const listSize = Number(listxattr(cString(model), scratch, scratch.length));
  if (listSize <= 0) return;
  const names = scratch.toString('latin1', 0, listSize).split('\0');
  const { mode } = statSync(native(path));
  // Only a file that may be written takes a user's attribute.
  const isReadOnly = (mode & OWNER_WRITES) === 0;
  if (isReadOnly) unlessFailing(() => chmodSync(native(path), mode | OWNER_WRITES));
  for (const name of names.filter((each) => CARRIED.test(each))) {
    const size = Number(getxattr(cString(model), cString(name), scratch, scratch.length));
    if (size >= 0) setxattr(cString(path), cString(name), scratch, size, 0);
  }
  if (isReadOnly) unlessFailing(() => chmodSync(native(path), mode));
}
