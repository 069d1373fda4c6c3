/** Says what a file is, for the message when it is not what was wanted. */
import { isTextLibrary } from '../../rms/library.ts';
import { SANITY_IDS } from '../../rms/native/library.ts';
import { TARGETS, type Target } from '../target.ts';
import { FileType, HEADER_SIZE } from './format.ts';
import { layoutFor } from './layout.ts';

export const ARCHIVE_MAGIC = '!<arch>\n';

const ELF_MAGIC = 0x464c457f;
const OPENVMS_ABI = 13;
const MACHINES: Record<number, string> = { 3: 'x86', 40: 'ARM', 50: 'I64', 62: 'x86-64', 183: 'ARM64' };

export function isElf(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readUInt32LE(0) === ELF_MAGIC;
}

/** Undefined unless the bytes begin an ELF file that this host can link or run. */
export function targetOf(bytes: Buffer): Target | undefined {
  if (bytes.length < HEADER_SIZE || !isElf(bytes) || bytes[5] !== 1 || bytes[7] === OPENVMS_ABI) return undefined;
  return TARGETS.find((target) => bytes[4] === layoutFor(target).class && bytes.readUInt16LE(18) === target.machine);
}

export function isNativeElf(bytes: Buffer): boolean {
  return targetOf(bytes) !== undefined;
}

export function isArchive(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, ARCHIVE_MAGIC.length) === ARCHIVE_MAGIC;
}

/** An object, library or image from a real OpenVMS system. */
export function isVmsFile(bytes: Buffer): boolean {
  return isElf(bytes) ? bytes[7] === OPENVMS_ABI : describeVmsFile(bytes) !== undefined;
}

/** Completes the words "file is". */
export function describeFile(bytes: Buffer): string {
  if (bytes.length === 0) return 'empty';
  if (isElf(bytes)) return describeElf(bytes);
  if (isArchive(bytes)) return 'an object library';
  if (isTextLibrary(bytes)) return 'a text, help or macro library';
  const vms = describeVmsFile(bytes);
  if (vms) return `${vms}, which must be built again from its sources`;
  return /[\0-\x06]/.test(bytes.toString('latin1', 0, 4096)) ? 'binary data of no known kind' : 'a text file';
}

function describeElf(bytes: Buffer): string {
  if (bytes.length < HEADER_SIZE) return 'an ELF file that is truncated or damaged';
  const isObject = bytes.readUInt16LE(16) === FileType.OBJECT;
  if (isNativeElf(bytes)) {
    if (isObject) return 'an object file';
    return bytes.readUInt16LE(16) === FileType.SHARED ? 'a shareable image or host program' : 'an executable image';
  }
  const machine = MACHINES[bytes.readUInt16LE(18)] ?? 'another machine';
  const kind = isObject ? 'object' : 'image';
  if (bytes[7] !== OPENVMS_ABI && machine !== 'I64') return `an ELF ${kind} for ${machine}`;
  return `an OpenVMS ${machine} ${kind}, which must be built again from its sources`;
}

/** A library's header has one of these at offset 4. */

/** An object is variable-length records, which a copy may hold with or without their lengths. */
function describeVmsFile(bytes: Buffer): string | undefined {
  if (bytes.length < 12) return undefined;
  if (SANITY_IDS.includes(bytes.readUInt32LE(4))) return 'an OpenVMS library';
  if (bytes.readUInt32LE(0) === 3 && bytes.readUInt32LE(4) === 0) return 'an OpenVMS Alpha image';
  if (bytes[1] === 0 && bytes.toString('latin1', 12, 16) === '0205') return 'an OpenVMS VAX image';
  for (const start of [0, 2]) {
    // The module header: on Alpha record type 8, its size and subtype 0; on VAX three zeros, a size and the name.
    if (bytes.readUInt16LE(start) === 8 && bytes.readUInt16LE(start + 4) === 0) return 'an OpenVMS Alpha object';
    if (/^\0\0\0..[\x01-\x27][\w$.]/s.test(bytes.toString('latin1', start, start + 7))) return 'an OpenVMS VAX object';
  }
  return undefined;
}
