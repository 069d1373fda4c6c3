/** Access control entries as they are shown. */
import { readAcl } from '../../files/acl/file-acl.ts';
import type { Ace, Identifier } from '../../files/acl/translation.ts';
import type { FileEntry } from '../../files/entry.ts';
import { CATEGORIES } from '../../files/protection.ts';
import { formatNumericOwner, formatOwner } from '../../process/identity.ts';
import { groups } from '../../system/accounts.ts';
import { upcase } from '../../system/bytes.ts';

function formatIdentifier({ uid, gid, name }: Identifier): string {
  if (gid === undefined) return name ?? '[*,*]';
  const group = groups.find(gid)?.name;
  if (uid === undefined) return `[${upcase(group ?? gid.toString(8))},*]`;
  // The user's name alone would read back as another UIC, which has an account.
  return group === undefined ? formatNumericOwner({ uid, gid }) : formatOwner({ uid, gid });
}

/** What tells one entry of a list from the others: all but its access. */
export function aceIdentity({ type, identifiers, options }: Ace): string {
  return `${type} ${identifiers.map(formatIdentifier).sort()} ${options.includes('DEFAULT')}`;
}

export function formatAce({ type, identifiers, options, access, protection }: Ace): string {
  const names = identifiers.map(formatIdentifier).join('+');
  const fields = [
    type === 'IDENTIFIER' ? `${type}=${names}` : type === 'ALARM' || type === 'AUDIT' ? `${type}=SECURITY` : type,
    ...(options.length > 0 ? [`OPTIONS=${options.join('+')}`] : []),
    ...(type === 'SUBSYSTEM' && names ? [`IDENTIFIER=${names}`] : []),
    ...(protection?.map((letters, at) => `${upcase(CATEGORIES[at] ?? '')}:${letters}`) ?? []),
    ...(protection || type === 'SUBSYSTEM' ? [] : [`ACCESS=${access.join('+') || 'NONE'}`]),
  ];
  return `(${fields.join(',')})`;
}

/** A line for each entry of a file, and one more under each that the host does not enforce in full. */
export function aclLines(entry: FileEntry, indent = 10): string[] {
  const { aces, shortfalls } = readAcl(entry);
  const lines = aces.flatMap((ace) => {
    const reason = shortfalls.get(ace)?.reason;
    return [formatAce(ace), ...(reason ? [`  ! not enforced: ${reason}`] : [])];
  });
  return lines.map((line) => ' '.repeat(indent) + line);
}
