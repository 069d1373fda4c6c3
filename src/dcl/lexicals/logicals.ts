/** F$TRNLNM, and F$LOGICAL, which it replaced. */
import { DCL_LOGICAL, type Translation } from '../../system/logicals/names.ts';
import { accessMode, type Equivalence, MODE_NAMES, USER } from '../../system/logicals/table.ts';
import { truth, type Value } from '../../system/values.ts';
import { keyword, keywords, type Lexicals, lexical } from './lexical.ts';

const MODES = Object.fromEntries(MODE_NAMES.map((name, mode) => [name, mode]));
const IS_CASE_SENSITIVE = { CASE_BLIND: false, CASE_SENSITIVE: true, INTERLOCKED: false, NONINTERLOCKED: false };

/** On VMS the value of a name for an open file starts with an escape, a zero and the file's number, which DCL hides. */
const FILE_HEADER = 4;

const ITEMS: Record<string, (found: Translation, equivalence: Equivalence | undefined) => Value> = {
  ACCESS_MODE: ({ logical }) => MODE_NAMES[accessMode(logical)] ?? '',
  CLUSTERWIDE: ({ table }) => truth(table.name === 'LNM$SYSCLUSTER_TABLE'),
  CONCEALED: (_, equivalence) => truth(equivalence?.concealed === true),
  CONFINE: ({ logical }) => truth(logical.confine === true),
  CRELOG: () => truth(false),
  LENGTH: ({ logical }, equivalence) => (equivalence ? equivalence.text.length + (logical.file ? FILE_HEADER : 0) : 0),
  MAX_INDEX: ({ logical }) => logical.equivalences.length - 1,
  NO_ALIAS: ({ logical }) => truth(logical.noAlias === true),
  TABLE: ({ logical }) => truth(logical.table !== undefined),
  TABLE_NAME: ({ table }) => table.name,
  TERMINAL: (_, equivalence) => truth(equivalence?.terminal === true),
  VALUE: (_, equivalence) => equivalence?.text ?? '',
};

export const LOGICAL_LEXICALS: Lexicals = {
  F$TRNLNM: lexical(
    ['string', 'string?', 'integer?', 'string?', 'string?', 'string?'],
    ({ logicals }, name, table, index = 0, mode, options, item) => {
      const answer = item ? keyword(ITEMS, item) : ITEMS.VALUE;
      const found = logicals.translate(name, {
        table: table || DCL_LOGICAL,
        mode: mode ? keyword(MODES, mode) : USER,
        caseSensitive: keywords(IS_CASE_SENSITIVE, options).includes(true),
      });
      return (found && answer?.(found, found.logical.equivalences[index])) ?? '';
    },
  ),
  F$LOGICAL: lexical(['string'], ({ logicals }, name) => logicals.value(name) ?? ''),
};
