/** SMG$: key tables, and the names of keys. */
import { parseCommandLine } from '../../../cld/parser.ts';
import { SMG } from '../../../generated/messages/smg.ts';
import type { Process } from '../../../process/process.ts';
import { CommandFiles } from '../../../process/streams/command-files.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { namesByValue } from '../../definition.ts';
import { KEY_ATTRIBUTES, KEY_CODES } from '../../definitions/screens.ts';
import {
  LONGWORD_RESULT,
  type NumberResult,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  type StringResult,
  VARIABLE,
  WORD,
  WORD_RESULT,
} from '../../routine.ts';
import { type Definition, KeyTable, stateNamed } from '../../smg/key-table.ts';
import { KEY_TABLE, MASK, sessionOf } from '../../smg/session.ts';

const { KEY_NOECHO, KEY_TERMINATE, KEY_LOCK, KEY_PROTECTED, KEY_SETSTATE } = KEY_ATTRIBUTES;
const TEXT = optional(STRING);
const TEXT_OUT = optional(RESULT);
const DESCRIPTION = 'attributes, equivalence_string, state_string';
const KEY_NAMES = namesByValue(KEY_CODES);

function describe(key: Definition, attributes?: NumberResult, equivalence?: StringResult, state?: StringResult): void {
  const echoing = (key.echo ? 0 : KEY_NOECHO) | (key.terminate ? KEY_TERMINATE : 0);
  const stating = (key.lock ? KEY_LOCK : 0) | (key.setState ? KEY_SETSTATE : 0);
  attributes?.(echoing | stating | (key.isProtected ? KEY_PROTECTED : 0));
  equivalence?.set(key.equivalence);
  state?.set(key.setState ?? '');
}

function defineKey(process: Process, table: KeyTable, line: string): void {
  const command = parseCommandLine(process.commandTable, line);
  if (!command.defines('SET_STATE')) throw SMG.SYNERR;
  const setState = command.value('SET_STATE');
  const definition: Definition = {
    equivalence: command.required('EQUIVALENCE'),
    echo: command.has('ECHO'),
    terminate: command.has('TERMINATE'),
    erase: command.has('ERASE'),
    lock: command.has('LOCK_STATE'),
    setState: setState && stateNamed(setState),
  };
  const states = command.values('IF_STATE');
  for (const state of states.length > 0 ? states : [undefined])
    table.add(command.required('KEY_NAME'), state, definition);
}

export const SMG_KEY_ROUTINES: Routines = {
  SMG$CREATE_KEY_TABLE: routine(
    'key_table_id',
    'Makes an empty table of key definitions.',
    [LONGWORD_RESULT],
    (call, id) => id(sessionOf(call).keyTables.add(new KeyTable())),
  ),

  SMG$ADD_KEY_DEF: routine(
    `key_table_id, key_name, if_state, ${DESCRIPTION}`,
    'Defines a key.',
    [KEY_TABLE, STRING, TEXT, MASK, TEXT, TEXT],
    (_, table, key, state, attributes = 0, equivalence = '', setState = '') => {
      if (attributes >= 2 * KEY_SETSTATE) throw SMG.INVDEFATT;
      return table.add(key, state, {
        equivalence,
        echo: !(attributes & KEY_NOECHO),
        terminate: (attributes & KEY_TERMINATE) !== 0,
        erase: false,
        lock: (attributes & KEY_LOCK) !== 0,
        isProtected: (attributes & KEY_PROTECTED) !== 0,
        setState: trim(setState) ? stateNamed(setState) : undefined,
      });
    },
  ),

  SMG$DELETE_KEY_DEF: routine(
    'key_table_id, key_name, if_state',
    "Deletes a key's definition.",
    [KEY_TABLE, STRING, TEXT],
    (_, table, key, state) => table.delete(key, state),
  ),

  SMG$GET_KEY_DEF: routine(
    `key_table_id, key_name, if_state, ${DESCRIPTION}`,
    "Gives a key's definition.",
    [KEY_TABLE, STRING, TEXT, optional(LONGWORD_RESULT), TEXT_OUT, TEXT_OUT],
    (_, table, key, state, ...results) => {
      const definition = table.find(key, state);
      return definition ? describe(definition, ...results) : SMG.KEYNOTDEF;
    },
  ),

  SMG$LIST_KEY_DEFS: routine(
    `key_table_id, context, key_name, if_state, ${DESCRIPTION}`,
    "Gives the next of a table's definitions.",
    [KEY_TABLE, VARIABLE, TEXT_OUT, TEXT_OUT, optional(LONGWORD_RESULT), TEXT_OUT, TEXT_OUT],
    (_, table, context, key, state, ...results) => {
      const entry = table.list()[context.value];
      if (!entry) throw SMG.NOMOREKEYS;
      context.set(context.value + 1);
      key?.set(entry.key);
      state?.set(entry.state);
      describe(entry.definition, ...results);
    },
  ),

  SMG$DEFINE_KEY: routine(
    'key_table_id, command_string',
    'Defines a key by a DEFINE/KEY command.',
    [KEY_TABLE, STRING],
    ({ process }, table, line) => defineKey(process, table, trim(line)),
  ),

  SMG$LOAD_KEY_DEFS: routine(
    'key_table_id, filespec, default_filespec, flags',
    'Defines keys from a file of DEFINE/KEY commands. Flag 1 makes the name a logical one, which may be undefined.',
    [KEY_TABLE, STRING, TEXT, MASK],
    async ({ process, image }, table, spec, defaults = '', flags = 0) => {
      if (flags & 1 && !process.logicals.translate(upcase(trim(spec)))) return;
      image.refreshFiles();
      const files = new CommandFiles(process);
      const file = files.input(trim(spec), trim(defaults));
      try {
        let line = '';
        for (let record = await file.read(); record !== null; record = await file.read()) {
          line += trim(/^(?:[^"!]|"[^"]*"?)*/.exec(record)?.[0] ?? '');
          if (line.endsWith('-')) line = line.slice(0, -1);
          else if (line !== '') {
            defineKey(process, table, line.replace(/^\$\s*/, ''));
            line = '';
          }
        }
      } finally {
        files.close();
      }
    },
  ),

  SMG$SET_DEFAULT_STATE: routine(
    'key_table_id, new_state, old_state',
    "Gives and sets a table's state.",
    [KEY_TABLE, TEXT, TEXT_OUT],
    (_, { keys }, state = keys.state, old) => {
      old?.set(keys.state);
      keys.state = stateNamed(state);
    },
  ),

  SMG$KEYCODE_TO_NAME: routine(
    'key_code, key_name',
    'Gives the name of the key that has a code.',
    [WORD, RESULT],
    (_, code, result) => {
      const name = KEY_NAMES.get(code);
      return name ? result.set(name) : SMG.INVKEYNAM;
    },
  ),

  SMG$NAME_TO_KEYCODE: routine(
    'key_name, key_code',
    'Gives the code of the key that has a name.',
    [STRING, WORD_RESULT],
    (_, name, result) => {
      const code = KEY_CODES[upcase(trim(name))];
      return code === undefined ? SMG.INVKEYNAM : result(code);
    },
  ),
};
