const SUMMED = 510;

/** A file header, a home block and a block of an RMS prolog each end with the sum of their other words. */
export function hasChecksum(block: Buffer): boolean {
  if (block.length < SUMMED + 2) return false;
  let sum = 0;
  for (let at = 0; at < SUMMED; at += 2) sum += block.readUInt16LE(at);
  return (sum & 0xffff) === block.readUInt16LE(SUMMED);
}
