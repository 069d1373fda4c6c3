/** A mounted disk image is read-only. Its files are unpacked below a folder of this name, where nothing may then change. */
import { RMS } from '../generated/messages/rms.ts';

export const VOLUMES = 'mounted.volumes';

const beingFilled = new Set<string>();

export function refuseIfWriteLocked(path: string): void {
  if (!path.includes(`/${VOLUMES}/`)) return;
  if (![...beingFilled].some((top) => `${path}/`.startsWith(`${top}/`))) throw RMS.WLK;
}

export async function fillingVolume(top: string, fill: () => Promise<void>): Promise<void> {
  beingFilled.add(top);
  try {
    await fill();
  } finally {
    beingFilled.delete(top);
  }
}
