/** The qualifiers that give a file an owner, a version limit or record attributes. */
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Entities } from '../../cld/command.ts';
import { MAXIMUM_VERSION } from '../../files/names/names.ts';
import type { Attributes } from '../../files/versions/attributes.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { currentOwner, type Owner, parseOwner } from '../../process/identity.ts';
import { native } from '../../system/host.ts';
import { formatTime } from '../../system/time.ts';

/** Gives the owner for a host path: a UIC, PARENT for its directory's, or with no value, this user. */
export function ownerFor(qualifiers: Entities, label: string): ((path: string) => Owner) | undefined {
  if (!qualifiers.has(label)) return undefined;
  const text = qualifiers.value(label);
  if (text === 'PARENT') return (path) => statSync(native(dirname(path)));
  const owner = text === undefined || text === 'DEFAULT' ? currentOwner() : parseOwner(text);
  return () => owner;
}

/** 0 for no limit; undefined if the qualifier was left out. */
export function versionLimitOf(qualifiers: Entities): number | undefined {
  if (qualifiers.flag('VERSION_LIMIT') === undefined) return undefined;
  const limit = qualifiers.integer('VERSION_LIMIT') ?? 0;
  if (limit < 0 || limit > MAXIMUM_VERSION) throw CLI.IVVALU.at(`${limit}`);
  return limit % MAXIMUM_VERSION;
}

const WORD_ITEMS = ['ORG', 'RFM', 'RAT'];
const NUMBER_ITEMS = ['BKS', 'DEQ', 'FSZ', 'GBC', 'LRL', 'MRS'];
const DATE_ITEMS = { CREDATE: 'CDT', EXPDATE: 'EDT', BAKDATE: 'BDT' };

/** What SET FILE's qualifiers store. An item that is to be taken away is there, and undefined. */
export function attributesOf(qualifiers: Entities): Attributes {
  const attributes: Record<string, string | number | undefined> = {};
  const isSet = (keyword: string): boolean => qualifiers.has(`ATTRIBUTES.${keyword}`);
  const date = (path: string): string | undefined => {
    const time = qualifiers.time(path);
    return time === undefined ? undefined : formatTime(time);
  };
  for (const item of WORD_ITEMS.filter(isSet))
    attributes[item] = qualifiers.required(`ATTRIBUTES.${item}`).replace('NONE', '');
  for (const item of NUMBER_ITEMS.filter(isSet)) {
    const value = qualifiers.integer(`ATTRIBUTES.${item}`) ?? 0;
    if (value < 0 || value > 0xffff) throw CLI.IVVALU.at(`${value}`);
    attributes[item] = value;
  }
  for (const [keyword, item] of Object.entries(DATE_ITEMS)) {
    if (isSet(keyword)) attributes[item] = date(`ATTRIBUTES.${keyword}`);
  }
  if (qualifiers.flag('EXPIRATION_DATE') !== undefined) attributes.EDT = date('EXPIRATION_DATE');
  if (qualifiers.flag('ERASE_ON_DELETE') !== undefined)
    attributes.ERASE = qualifiers.has('ERASE_ON_DELETE') ? 'TRUE' : undefined;
  if (qualifiers.flag('SAVED') !== undefined) attributes.NOBACKUP = qualifiers.has('SAVED') ? undefined : 'TRUE';
  return attributes;
}
