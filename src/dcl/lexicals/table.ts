import { CLI } from '../../generated/messages/cli.ts';
import { abbreviated } from '../../system/abbreviation.ts';
import { DEVICE_LEXICALS } from './devices.ts';
import { ENVIRONMENT_LEXICALS } from './environment.ts';
import { FILE_ATTRIBUTE_LEXICALS } from './file-attributes.ts';
import { FILE_LEXICALS } from './files.ts';
import { FORMAT_LEXICALS } from './formats.ts';
import type { Lexical, Lexicals } from './lexical.ts';
import { LINK_LEXICALS } from './links.ts';
import { LOGICAL_LEXICALS } from './logicals.ts';
import { PROCESS_LEXICALS } from './processes.ts';
import { STRING_LEXICALS } from './strings.ts';
import { SYSTEM_LEXICALS } from './system.ts';
import { TIME_LEXICALS } from './times.ts';

export const LEXICALS: Lexicals = {
  ...STRING_LEXICALS,
  ...FORMAT_LEXICALS,
  ...TIME_LEXICALS,
  ...ENVIRONMENT_LEXICALS,
  ...SYSTEM_LEXICALS,
  ...PROCESS_LEXICALS,
  ...DEVICE_LEXICALS,
  ...LINK_LEXICALS,
  ...FILE_LEXICALS,
  ...FILE_ATTRIBUTE_LEXICALS,
  ...LOGICAL_LEXICALS,
};

export function findLexical(name: string): Lexical {
  if (Object.hasOwn(LEXICALS, name)) return LEXICALS[name] as Lexical;
  const [match, other] = abbreviated(name, Object.keys(LEXICALS));
  if (match === undefined || other) throw (other ? CLI.ABFNAM : CLI.IVFNAM).at(`${name}(`);
  return LEXICALS[match] as Lexical;
}
