/** Lexical functions about devices. */

import { SS } from '../../generated/messages/ss.ts';
import {
  allDevices,
  type Device,
  deviceItems,
  deviceType,
  findDevice,
} from '../../process/information/device-items.ts';
import { each } from '../../process/information/items.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { item, keyword, type Lexicals, lexical } from './lexical.ts';

export const DEVICE_LEXICALS: Lexicals = {
  F$GETDVI: lexical(['string', 'string', 'string?'], (process, name, word) => {
    const answer = item(deviceItems(), word);
    if (upcase(trim(word)) === 'EXISTS' && !findDevice(process, name)) return 'FALSE';
    return answer(requireDevice(process, name));
  }),
  F$DEVICE: lexical(['string?', 'string?', 'string?', 'integer?'], nextDevice),
  // No device has more than one path.
  F$MULTIPATH: lexical(['string', 'string', 'symbol'], (process, name, word) => {
    keyword({ MP_PATHNAME: true }, word);
    requireDevice(process, name);
    return '';
  }),
};

function requireDevice(process: Process, name: string): Device {
  const device = findDevice(process, name);
  if (!device) throw trim(name) === '' ? SS.IVDEVNAM : SS.NOSUCHDEV.at(upcase(trim(name)));
  return device;
}

const CLASSES = `ANY DISK TAPE SCOM CARD TERM LP WORKSTATION REALTIME DECVOICE AUDIO VIDEO BUS MAILBOX REMCSL_STORAGE MISC`;

/** For each stream: what it is looking for, and how many devices it has given. */
const searchesOf = perProcess(() => new Map<number, { wanted: string; given: number }>());

function nextDevice(process: Process, name = '', className = '', typeName = '', stream = 0): string {
  const [pattern = '', kind = '', type = ''] = [name, className, typeName].map((text) => upcase(trim(text)));
  if (kind) keyword(each(CLASSES, undefined), kind);
  const found = allDevices(process).filter(
    (device) =>
      matchesWildcard(device.name, pattern.replace(/^_|:$/g, '') || '*') &&
      ['', 'ANY', device.kind].includes(kind) &&
      ['', 'ANY', deviceType(device).name].includes(type),
  );
  const searches = searchesOf(process);
  const wanted = `${pattern} ${kind} ${type}`;
  const search = searches.get(stream);
  const given = search?.wanted === wanted ? search.given : 0;
  const device = found[given];
  if (device) searches.set(stream, { wanted, given: given + 1 });
  else searches.delete(stream);
  return device ? `_${device.name}:` : '';
}
