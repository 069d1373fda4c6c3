/** What grammar.peggy makes of nokeypad commands. */

import { parse } from '../../generated/edt/nokeypad/grammar.ts';
import type { Strings } from '../line/syntax.ts';
import type { Direction } from '../search.ts';

/** Either may be written before a command, and again before its entity. */
export interface Prefix {
  sign?: Direction;
  count?: number;
}

export type Unit = 'W' | 'L' | 'SEN' | 'PAR' | 'PAGE';

/** B is back to the beginning of a unit, and E on to its end. */
export type EntityName = `${'' | 'B' | 'E'}${Unit}` | 'C' | 'NL' | 'BR' | 'ER' | 'SR' | 'V' | 'string';

export interface Entity extends Prefix {
  name: EntityName;
  /** Of a string. */
  text?: string;
}

export type EntityVerb = 'move' | 'APPEND' | 'CHGC' | 'CHGL' | 'CHGU' | 'CUT' | 'D' | 'FILL' | 'TADJ';

// biome-ignore format: a list
export type SimpleName =
  | 'ADV' | 'ASC' | 'BACK' | 'BELL' | 'CLSS' | 'DATE' | 'DEFK' | 'DESEL' | 'DLWC' | 'DMOV' | 'DUPC' | 'EX' | 'HELP' | 'KS'
  | 'QUIT' | 'REF' | 'SEL' | 'SHL' | 'SHR' | 'SN' | 'TAB' | 'TC' | 'TD' | 'TGSEL' | 'TI' | 'TOP' | 'UNDC' | 'UNDL' | 'UNDW';

export type NokeypadCommand = Prefix &
  (
    | { kind: 'simple'; name: SimpleName }
    | { kind: 'entity'; verb: EntityVerb; entity: Entity; buffer?: string }
    /** I, or R with its entity. The text is open if no Ctrl/Z ended it. */
    | { kind: 'insert'; entity?: Entity; text: string; isOpen: boolean }
    | { kind: 'control' | 'EXT' | 'SSEL' | 'XLATE'; text: string }
    | { kind: 'PASTE'; buffer: string }
    | { kind: 'S'; strings: Strings }
    | { kind: 'group'; commands: NokeypadCommand[] }
    | { kind: 'invalid'; message: string }
  );

export function parseNokeypad(text: string): NokeypadCommand[] {
  return parse(text, {}) as NokeypadCommand[];
}
