/** Lexical functions about symbolic links, which all else sees through. */
import { readlinkSync, type Stats } from 'node:fs';
import { BLOCK_SIZE } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import { formatProtection, protectionOfMode } from '../../files/protection.ts';
import { linkStatus } from '../../files/status.ts';
import { formatOwner } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import { formatFileId } from '../../rms/header.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { formatTime, fromHostTime } from '../../system/time.ts';
import type { Value } from '../../system/values.ts';
import { fileAttribute } from './file-attributes.ts';
import { type Lexicals, lexical } from './lexical.ts';

export const LINK_LEXICALS: Lexicals = {
  F$READLINK: lexical(['string'], (process, spec) => findLink(process, spec)?.contents ?? ''),
  F$SYMLINK_ATTRIBUTES: lexical(['string', 'string'], (process, spec, word) => {
    const link = findLink(process, spec);
    const item = upcase(trim(word));
    if (item === 'CONTENTS') return link?.contents ?? '';
    const own = link ? ownAttributes(link.status) : {};
    return own[item] ?? fileAttribute(process, spec, item);
  }),
};

function findLink({ files }: Process, spec: string): { status: Stats; contents: string } | undefined {
  try {
    const { path } = files.parse(spec).find();
    const status = linkStatus(path);
    return status?.isSymbolicLink() ? { status, contents: readlinkSync(native(path), 'latin1') } : undefined;
  } catch (thrown) {
    fileCondition(thrown);
    return undefined;
  }
}

/** Those in which a link differs from the file that it leads to. */
function ownAttributes(status: Stats): Record<string, Value> {
  const time = formatTime(fromHostTime(status.mtimeMs));
  const blocks = Math.ceil(status.size / BLOCK_SIZE);
  return {
    ALQ: blocks,
    EOF: blocks,
    FFB: status.size % BLOCK_SIZE,
    CDT: time,
    RDT: time,
    DIRECTORY: 'FALSE',
    FID: formatFileId(status),
    GRP: status.gid,
    MBM: status.uid,
    UIC: formatOwner(status),
    PRO: formatProtection(protectionOfMode(status.mode)),
  };
}
