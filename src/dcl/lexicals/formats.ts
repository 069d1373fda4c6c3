/** Lexical functions that make text for people to read. */

import { SS } from '../../generated/messages/ss.ts';
import { formatIdentifier } from '../../process/identity.ts';
import { ALL_PARTS, type MessageParts } from '../../system/condition.ts';
import { type FaoArguments, FaoError, fao } from '../../system/fao.ts';
import { messageFor } from '../../system/messages/catalog.ts';
import { BYTES_IN, formatSize, type Unit } from '../../system/units.ts';
import { toInteger, toText, type Value } from '../../system/values.ts';
import { keyword, keywords, type Lexicals, lexical } from './lexical.ts';

const MAXIMUM_FAO_ARGUMENTS = 15;

export const FORMAT_LEXICALS: Lexicals = {
  F$FAO: lexical(['string', ...new Array<'value?'>(MAXIMUM_FAO_ARGUMENTS).fill('value?')], (_, control, ...values) => {
    try {
      return fao(control, new Values(values));
    } catch (error) {
      throw error instanceof FaoError ? SS.BADPARAM.at(control) : error;
    }
  }),
  F$MESSAGE: lexical(['integer', 'string?'], (process, status, parts) =>
    messageFor(status >>> 0, process.messageFile).formatLine(parts ? chosenParts(parts) : ALL_PARTS),
  ),
  F$CUNITS: lexical(['integer', 'string?', 'string?'], (_, count, from = 'BLOCKS', to = 'BYTES') =>
    formatSize((count >>> 0) * BYTES_IN[keyword(UNITS, from) ?? 'B'], keyword(UNITS, to)),
  ),
};

/** BYTES, as the unit to convert to, picks whichever fits. */
const UNITS: Record<string, Unit | undefined> = {
  BLOCKS: 'BLOCKS',
  BYTES: undefined,
  B: 'B',
  KB: 'KB',
  MB: 'MB',
  GB: 'GB',
  TB: 'TB',
};

/** A value of the wrong type is converted, where VMS would take it for an address. */
class Values implements FaoArguments {
  constructor(private readonly values: readonly (Value | undefined)[]) {}

  string(index: number): string {
    return toText(this.values[index] ?? '');
  }

  integer(index: number): number {
    return toInteger(this.values[index] ?? 0);
  }

  /** A procedure has no binary time to point to, so only 0, for the present, will do. */
  time(index: number): undefined {
    if (this.integer(index) !== 0) throw new FaoError('no such time');
  }

  identifier(value: number): string {
    return formatIdentifier(value);
  }
}

const PARTS: Record<string, keyof MessageParts> = {
  FACILITY: 'facility',
  SEVERITY: 'severity',
  IDENT: 'identification',
  TEXT: 'text',
};

function chosenParts(list: string): MessageParts {
  const parts = { facility: false, severity: false, identification: false, text: false };
  for (const part of keywords(PARTS, list)) parts[part] = true;
  return parts;
}
