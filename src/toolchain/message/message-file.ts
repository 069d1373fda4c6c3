/** A process's own message file, which SET MESSAGE names. */

import { MessageSet, readMessageModules } from '../../image/message-section.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { defineFacility, ERROR, type MessageFile } from '../../system/condition.ts';
import { SHR } from '../../system/messages/shared.ts';
import { MESSAGE } from './messages.ts';

const { OPENIN } = defineFacility('SET', 119, { OPENIN: SHR.OPENIN.as(ERROR) });

export function openMessageFile(process: Process, spec: string): MessageFile {
  const name = process.streams.parse(spec, { default: '.EXE' }, OPENIN);
  return explainFailure(OPENIN, name, () => {
    const modules = readMessageModules(name.find());
    if (modules.every(({ messages }) => messages.length === 0)) throw MESSAGE.NOTMSG;
    return new MessageSet(modules).find;
  });
}
