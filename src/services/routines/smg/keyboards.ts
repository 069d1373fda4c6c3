/** SMG$: virtual keyboards, and reading keys and lines at them. */
import { SMG } from '../../../generated/messages/smg.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { CommandFiles } from '../../../process/streams/command-files.ts';
import { deviceOf } from '../../../process/streams/streams.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { KeyDefinitions } from '../../../terminal/keys/key-definitions.ts';
import type { Call } from '../../call.ts';
import { FLAGS } from '../../definitions/screens.ts';
import { TRM_MODIFIERS } from '../../definitions/terminals.ts';
import { terminalPortOf } from '../../io/terminal-port.ts';
import { terminatorsAt } from '../../io/terminal-read.ts';
import {
  BYTE,
  byAddress,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  WORD_RESULT,
} from '../../routine.ts';
import type { Display } from '../../smg/display.ts';
import { codeOf } from '../../smg/key-table.ts';
import { END_OF_FILE, Keyboard } from '../../smg/keyboard.ts';
import { type Field, LineInput, showPrompt } from '../../smg/line-input.ts';
import {
  DISPLAY,
  isTerminalName,
  KEY_TABLE,
  KEYBOARD,
  MASK,
  NUMBER,
  painting,
  sessionOf,
  unlessZero,
} from '../../smg/session.ts';

const RENDITION = 'rendition_set, rendition_complement';
const MAXIMUM_LENGTH = 512;
const LONGEST_COMMAND = 4096;
const TEXT = optional(STRING);
const WORD_OUT = optional(WORD_RESULT);
const TERMINATORS = optional(byAddress('b', terminatorsAt, { access: 'read' }));

function fieldIn(call: Call, display: Display | undefined, set?: number, complement?: number): Field | undefined {
  if (!display) return undefined;
  if (sessionOf(call).boardsOf(display).length === 0) throw SMG.NOTPASTED;
  return { display, style: display.style(set, complement) };
}

export const SMG_KEYBOARD_ROUTINES: Routines = {
  SMG$CREATE_VIRTUAL_KEYBOARD: routine(
    'keyboard_id, input_device, default_filespec, resultant_filespec, recall_size',
    'Makes a keyboard of the terminal or a file. The default is SYS$INPUT.',
    [LONGWORD_RESULT, TEXT, TEXT, optional(RESULT), optional(BYTE)],
    (call, id, given = '', defaults = '', name, recallSize = 20) => {
      const { process, image } = call;
      const device = trim(given) || 'SYS$INPUT';
      const isStandard = /^SYS\$INPUT:?$/.test(upcase(device));
      const ownsFile = !isStandard && !isTerminalName(process, device);
      const { streams } = process;
      const standard = isStandard ? streams.input : streams.terminal.input;
      const files = new CommandFiles(process);
      const input = ownsFile ? files.input(device, trim(defaults)) : standard;
      const keyboard = new Keyboard(terminalPortOf(image), input.isTerminal ? undefined : input, files, recallSize);
      id(sessionOf(call).keyboards.add(keyboard));
      name?.set(
        ownsFile
          ? String(process.files.parse(device, { default: trim(defaults) }).first() ?? device)
          : `_${deviceOf({ input })}:`,
      );
    },
  ),

  SMG$DELETE_VIRTUAL_KEYBOARD: routine(
    'keyboard_id',
    'Deletes a keyboard, and puts the keypad back as it was.',
    [KEYBOARD],
    (call, keyboard) => {
      sessionOf(call).keyboards.remove(keyboard);
      keyboard.close();
    },
  ),

  SMG$SET_KEYPAD_MODE: routine(
    'keyboard_id, flags',
    'Has the keypad send its own codes, or digits.',
    [KEYBOARD, LONGWORD],
    (_, keyboard, flags) => {
      if (flags > FLAGS.KEYPAD_NUMERIC) throw SMG.INVARG;
      keyboard.setKeypad(flags === FLAGS.KEYPAD_APPLICATION);
    },
  ),

  SMG$CANCEL_INPUT: routine(
    'keyboard_id',
    'Ends the read that is under way at a keyboard.',
    [KEYBOARD],
    (_, keyboard) => keyboard.cancel(),
  ),

  SMG$READ_KEYSTROKE: painting(
    `keyboard_id, word_terminator_code, prompt_string, timeout, display_id, ${RENDITION}`,
    'Reads one key, without echo.',
    [KEYBOARD, WORD_RESULT, TEXT, NUMBER, unlessZero(DISPLAY), MASK, MASK],
    async (call, keyboard, code, prompt = '', seconds, display, set, complement) => {
      showPrompt(call, keyboard, prompt, display && { display, style: display.style(set, complement) });
      const ending = await keyboard.read(call, seconds, async (wait) => {
        const key = await keyboard.nextKey(call, wait);
        return key ? { status: SS.NORMAL, code: codeOf(key) } : END_OF_FILE;
      });
      code(ending.code);
      return ending.status;
    },
  ),

  SMG$READ_STRING: painting(
    `keyboard_id, resultant_string, prompt_string, maximum_length, modifiers, timeout, terminator_set, resultant_length, word_terminator_code, display_id, initial_string, ${RENDITION}, terminator_string`,
    'Reads text, up to a terminator or a function key.',
    [
      KEYBOARD,
      RESULT,
      TEXT,
      NUMBER,
      MASK,
      NUMBER,
      TERMINATORS,
      WORD_OUT,
      WORD_OUT,
      unlessZero(DISPLAY),
      TEXT,
      MASK,
      MASK,
      optional(RESULT),
    ],
    async (
      call,
      keyboard,
      result,
      prompt = '',
      maximum = MAXIMUM_LENGTH,
      modifiers = 0,
      seconds,
      terminators,
      length,
      code,
      display,
      initial = '',
      set,
      complement,
      sequence,
    ) => {
      if (maximum < 0 || maximum > MAXIMUM_LENGTH) throw SMG.INVMAXLEN;
      const field = fieldIn(call, display, set, complement);
      const input = new LineInput(call, keyboard, { prompt, initial, maximum, modifiers, seconds, terminators, field });
      const ending = await input.read();
      if (!(modifiers & TRM_MODIFIERS.TM_NOECHO)) keyboard.recall.add(input.text);
      result.set(input.text, length);
      code?.(ending.code);
      sequence?.set(ending.sequence ?? '');
      return ending.status;
    },
  ),

  SMG$READ_COMPOSED_LINE: painting(
    `keyboard_id, [key_table_id], resultant_string, prompt_string, resultant_length, display_id, flags, initial_string, timeout, ${RENDITION}, word_terminator_code`,
    'Reads a line, with recall and the keys of a key table.',
    [
      KEYBOARD,
      unlessZero(KEY_TABLE),
      RESULT,
      TEXT,
      WORD_OUT,
      unlessZero(DISPLAY),
      MASK,
      TEXT,
      NUMBER,
      MASK,
      MASK,
      WORD_OUT,
    ],
    async (
      call,
      keyboard,
      table,
      result,
      prompt = '',
      length,
      display,
      flags = 0,
      initial = '',
      seconds,
      set,
      complement,
      code,
    ) => {
      const field = fieldIn(call, display, set, complement);
      const modifiers = flags & FLAGS.NORECALL ? TRM_MODIFIERS.TM_NORECALL : 0;
      const keys = table?.keys ?? new KeyDefinitions();
      const input = new LineInput(call, keyboard, {
        prompt,
        initial,
        maximum: LONGEST_COMMAND,
        modifiers,
        seconds,
        field,
        keys,
      });
      const ending = keyboard.endIsDue ? END_OF_FILE : await input.read();
      keyboard.endIsDue = ending.status === SMG.EOF && input.text !== '';
      if (!(flags & FLAGS.NOKEEP)) keyboard.recall.add(input.text);
      result.set(input.text, length);
      code?.(ending.code);
      return keyboard.endIsDue ? SS.NORMAL : ending.status;
    },
  ),

  SMG$RETURN_INPUT_LINE: routine(
    'keyboard_id, resultant_string, match_string, byte_integer_line_number, resultant_length',
    'Gives an earlier line, by its beginning or by how far back it is.',
    [KEYBOARD, RESULT, TEXT, optional(BYTE), WORD_OUT],
    (_, { recall }, result, start, back, length) => {
      if (start !== undefined && back !== undefined) throw SMG.INVARG;
      const matches = (line: string): boolean => upcase(line).startsWith(upcase(start ?? ''));
      const line = back ? recall.lines[recall.lines.length - back] : recall.lines.findLast(matches);
      return line === undefined ? SMG.LINNOTFND : result.set(line, length);
    },
  ),

  SMG$REPLACE_INPUT_LINE: routine(
    'keyboard_id, replace_string, line_count, flags',
    'Takes the latest lines out of the recall buffer, and puts one in their place.',
    [KEYBOARD, TEXT, optional(BYTE), MASK],
    (_, keyboard, line = '', count = 1, flags = 0) => {
      const { lines, capacity } = keyboard.recall;
      if (count > capacity) throw SMG.INVARG;
      if (!(flags & FLAGS.KEEP_CONTENTS)) lines.length = Math.max(lines.length - count, 0);
      keyboard.recall.add(line);
    },
  ),
};
