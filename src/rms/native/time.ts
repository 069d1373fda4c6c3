/** Times as they lie in files from VMS: quadwords that count tenths of microseconds from 17-NOV-1858. */
import { BASE_TIME, type Time } from '../../system/time.ts';

const TICKS_IN_HUNDREDTH = 100_000n;
const LATEST = Date.UTC(9999, 11, 30);

/** Undefined for zero, which means that there is none, and for what is no date. */
export function readTime(bytes: Buffer | undefined, offset = 0): Time | undefined {
  if (!bytes || offset + 8 > bytes.length) return undefined;
  const time = Number(bytes.readBigInt64LE(offset) / TICKS_IN_HUNDREDTH) * 10 + BASE_TIME;
  return time > BASE_TIME && time < LATEST ? time : undefined;
}

export function timeBytes(time: Time | undefined): Buffer {
  const bytes = Buffer.alloc(8);
  if (time !== undefined) bytes.writeBigInt64LE(BigInt(Math.floor((time - BASE_TIME) / 10)) * TICKS_IN_HUNDREDTH);
  return bytes;
}
