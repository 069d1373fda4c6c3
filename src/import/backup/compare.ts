import type { FileEntry } from '../../files/entry.ts';
import { BACKUP } from '../../generated/messages/backup.ts';
import { differences } from '../pieces.ts';
import { Characteristic, type Member, type Pieces } from '../saved-file.ts';
import { Unpacking } from '../unpacking.ts';
import { pack } from './packing.ts';
import type { Session } from './session.ts';

/** The same records may lie in different bytes, with other padding, so both sides are brought to one form. */
function comparable({ file, contents }: Member): Pieces {
  return new Unpacking(file.records, 'records').pieces(contents());
}

/** Reports each block that differs, and tells whether none did. */
export async function compareMember(session: Session, member: Member, entry: FileEntry): Promise<boolean> {
  const isHeaderOnly = member.file.characteristics & Characteristic.NOBACKUP && !session.command.has('IGNORE.NOBACKUP');
  const packed = pack(entry);
  let isSame = true;
  try {
    for await (const block of isHeaderOnly ? [] : differences(comparable(member), comparable(packed))) {
      isSame = false;
      session.report(block > 0 ? BACKUP.VERIFYERR.with(block, `${entry}`) : BACKUP.EOFMISMATCH.with(`${entry}`));
      await session.process.interrupts.checkpoint();
    }
  } finally {
    packed.close();
  }
  session.log(BACKUP.COMPARED.with(`${entry}`));
  return isSame;
}
