/** A process's own message file, which SET MESSAGE names. */

import { MESSAGE } from '../../generated/messages/message.ts';
import { SET } from '../../generated/messages/set.ts';
import { MessageSet, readMessageModules } from '../../image/message-section.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { MessageFile } from '../../system/condition.ts';

const { OPENIN } = SET;

export function openMessageFile(process: Process, spec: string): MessageFile {
  const name = process.streams.parse(spec, { default: '.EXE' }, OPENIN);
  return explainFailure(OPENIN, name, () => {
    const modules = readMessageModules(name.find());
    if (modules.every(({ messages }) => messages.length === 0)) throw MESSAGE.NOTMSG;
    return new MessageSet(modules).find;
  });
}
