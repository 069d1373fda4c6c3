/** Logical names. Unlike DCL's commands, these routines take a name exactly as it is spelt. */

import { LIB } from '../../generated/messages/lib.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import { FILE_DEV, type Translation } from '../../system/logicals/names.ts';
import { type Equivalence, SUPERVISOR, USER } from '../../system/logicals/table.ts';
import { bytesOf, type Call } from '../call.ts';
import { LNM_ATTRIBUTES as ATTRIBUTE, LNM_ITEMS as ITEM } from '../definitions/logicals.ts';
import {
  answerItem,
  BYTE,
  ITEMS,
  type Item,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  WORD_RESULT,
} from '../routine.ts';

const MAXIMUM_LENGTH = 255;
const MAXIMUM_INDEX = 127;
const PROCESS = 'LNM$PROCESS';
const NAME_ATTRIBUTES = ATTRIBUTE.NO_ALIAS | ATTRIBUTE.CONFINE;
const TRANSLATION_ATTRIBUTES = ATTRIBUTE.CONCEALED | ATTRIBUTE.TERMINAL;

function checkName(name: string): void {
  if (name === '' || name.length > MAXIMUM_LENGTH) throw SS.IVLOGNAM;
}

function checkTable({ logicals }: Process, table: string, failure: Condition): void {
  checkName(table);
  if (table !== upcase(table) || logicals.tables(table).length === 0) throw failure;
}

function equivalence(text: string, attributes: number): Equivalence {
  checkName(text);
  return { text, concealed: !!(attributes & ATTRIBUTE.CONCEALED), terminal: !!(attributes & ATTRIBUTE.TERMINAL) };
}

function equivalencesIn(call: Call, items: readonly Item[]): Equivalence[] {
  let attributes = 0;
  return items.flatMap(({ code, buffer, size }) => {
    if (code === ITEM.STRING) return equivalence(call.read(buffer, size), attributes);
    if (code === ITEM.ATTRIBUTES) attributes = call.number(buffer, 4);
    else if (code !== ITEM.TABLE) throw SS.BADPARAM;
    if (attributes & ~TRANSLATION_ATTRIBUTES) throw SS.BADPARAM;
    return [];
  });
}

interface Definition {
  table: string;
  name: string;
  mode: number;
  attributes: number;
  equivalences: Equivalence[];
}

function define(process: Process, { table, attributes, ...logical }: Definition): Condition {
  checkName(logical.name);
  checkTable(process, table, SS.NOLOGTAB);
  if (attributes & ~NAME_ATTRIBUTES) throw SS.BADPARAM;
  const flags = { confine: !!(attributes & ATTRIBUTE.CONFINE), noAlias: !!(attributes & ATTRIBUTE.NO_ALIAS) };
  return process.logicals.define({ ...logical, ...flags }, table) ? SS.SUPERSEDE : SS.NORMAL;
}

function deassign(process: Process, table: string, name: string | undefined, mode: number): void {
  if (name !== undefined) checkName(name);
  checkTable(process, table, SS.NOLOGTAB);
  if (process.logicals.deassign(name, mode, table).length === 0 && name !== undefined) throw SS.NOLOGNAM;
}

function translate(process: Process, table: string, name: string, isCaseBlind: boolean, mode = USER): Translation {
  checkName(name);
  checkTable(process, isCaseBlind ? upcase(table) : table, SS.NOLOGNAM);
  const translation = process.logicals.translate(name, { table, mode, caseSensitive: !isCaseBlind });
  if (!translation) throw SS.NOLOGNAM;
  return translation;
}

function attributesOf({ logical }: Translation, index: number): number {
  const { concealed, terminal, text } = logical.equivalences[index] ?? {};
  const flags = [
    logical.noAlias && ATTRIBUTE.NO_ALIAS,
    logical.confine && ATTRIBUTE.CONFINE,
    logical.table && ATTRIBUTE.TABLE,
    concealed && ATTRIBUTE.CONCEALED,
    terminal && ATTRIBUTE.TERMINAL,
    text !== undefined && ATTRIBUTE.EXISTS,
  ];
  return flags.reduce<number>((all, flag) => all | (flag || 0), 0);
}

function itemValue(translation: Translation, code: number, index: number): string {
  const { logical, table } = translation;
  const text = logical.equivalences[index]?.text ?? '';
  if (code === ITEM.STRING) return text;
  if (code === ITEM.TABLE) return table.name;
  if (code === ITEM.ACMODE) return bytesOf(logical.mode, 1);
  if (code === ITEM.LENGTH) return bytesOf(text.length, 4);
  if (code === ITEM.MAX_INDEX) return bytesOf(logical.equivalences.length - 1, 4);
  if (code === ITEM.ATTRIBUTES) return bytesOf(attributesOf(translation, index), 4);
  throw SS.BADPARAM;
}

function itemValues(call: Call, translation: Translation, items: readonly Item[]): [Item, string][] {
  let index = 0;
  return items.flatMap((item): [Item, string][] => {
    if (item.code !== ITEM.INDEX) return [[item, itemValue(translation, item.code, index)]];
    index = call.number(item.buffer, 4);
    if (index > MAXIMUM_INDEX) throw SS.BADPARAM;
    return [];
  });
}

export const LOGICAL_ROUTINES: Routines = {
  SYS$TRNLNM: routine(
    'attr, tabnam, lognam, acmode, itmlst',
    'Translates a logical name.',
    [optional(LONGWORD), STRING, STRING, optional(BYTE), optional(ITEMS)],
    async (call, attributes = 0, table, name, mode, items = []) => {
      const translation = translate(call.process, table, name, !!(attributes & ATTRIBUTE.CASE_BLIND), mode);
      const values = await call.reading(() => itemValues(call, translation, items));
      const fitted = values.map(([item, value]) => answerItem(call, item, value));
      return fitted.includes(false) ? SS.BUFFEROVF : SS.NORMAL;
    },
  ),

  SYS$CRELNM: routine(
    'attr, tabnam, lognam, acmode, itmlst',
    'Creates a logical name.',
    [optional(LONGWORD), STRING, STRING, optional(BYTE), optional(ITEMS)],
    async (call, attributes = 0, table, name, mode = USER, items = []) => {
      const { process } = call;
      const equivalences = await call.reading(() => equivalencesIn(call, items));
      const outcome = define(process, { table, name, mode: mode & USER, attributes, equivalences });
      for (const item of items.filter(({ code }) => code === ITEM.TABLE))
        answerItem(call, item, process.logicals.tables(table)[0]?.name ?? '');
      return outcome;
    },
  ),

  SYS$DELLNM: routine(
    'tabnam, lognam, acmode',
    'Deletes a logical name, or all those of a table.',
    [STRING, optional(STRING), optional(BYTE)],
    ({ process }, table, name, mode = USER) => deassign(process, table, name, mode & USER),
  ),

  LIB$SET_LOGICAL: routine(
    'logical_name, value_string, table, attributes, item_list',
    'Creates a logical name that outlasts the image.',
    [STRING, optional(STRING), optional(STRING), optional(LONGWORD), optional(ITEMS)],
    async (call, name, value, table = PROCESS, given = 0, items) => {
      if (!items && value === undefined) throw LIB.WRONUMARG;
      const equivalences = items
        ? await call.reading(() => equivalencesIn(call, items))
        : [equivalence(value ?? '', given)];
      const attributes = items ? given : given & ~TRANSLATION_ATTRIBUTES;
      return define(call.process, { table, name, mode: SUPERVISOR, attributes, equivalences });
    },
  ),

  LIB$DELETE_LOGICAL: routine(
    'logical_name, table_name',
    'Deletes a logical name of supervisor mode.',
    [STRING, optional(STRING)],
    ({ process }, name, table = PROCESS) => deassign(process, table, name, SUPERVISOR),
  ),

  LIB$GET_LOGICAL: routine(
    'logical_name, resultant_string, resultant_length, table_name, max_index, index, acmode, flags',
    'Translates a logical name.',
    [
      STRING,
      optional(RESULT),
      optional(WORD_RESULT),
      optional(STRING),
      optional(LONGWORD_RESULT),
      optional(LONGWORD),
      optional(BYTE),
      optional(LONGWORD),
    ],
    ({ process }, name, result, length, table = FILE_DEV, lastIndex, index = 0, mode, flags = 0) => {
      const { equivalences } = translate(process, table, name, !!(flags & ATTRIBUTE.CASE_BLIND), mode).logical;
      lastIndex?.(equivalences.length - 1);
      return result?.set(equivalences[index]?.text ?? '', length);
    },
  ),
};
