/** Times, floating-point formats, the table-driven parser and the old screen routines, all in C. */
import {
  ADDRESS,
  CSource,
  inC,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  QUADWORD,
  QUADWORD_RESULT,
  STRING,
  VALUE,
  WORD,
} from '../../routine.ts';

const CONVERT = 'operation, input_time, resultant_time';

export const TIME_ARITHMETIC = new CSource('lib/times.c', {
  routines: {
    LIB$CVT_FROM_INTERNAL_TIME: inC(
      'operation, resultant_time, input_time',
      'Gives a part of a time, or a delta time in some unit.',
      [LONGWORD, LONGWORD_RESULT, optional(QUADWORD)],
    ),
    LIB$CVTF_FROM_INTERNAL_TIME: inC(
      'operation, resultant_time, input_time',
      'Gives a delta time in some unit, as a float.',
      [LONGWORD, ADDRESS, QUADWORD],
    ),
    LIB$CVT_TO_INTERNAL_TIME: inC(CONVERT, 'Makes a delta time of a count of some unit.', [
      LONGWORD,
      LONGWORD,
      QUADWORD_RESULT,
    ]),
    LIB$CVTF_TO_INTERNAL_TIME: inC(CONVERT, 'Makes a delta time of a float in some unit.', [
      LONGWORD,
      ADDRESS,
      QUADWORD_RESULT,
    ]),
    LIB$MULT_DELTA_TIME: inC('multiplier, delta_time', 'Multiplies a delta time by an integer.', [LONGWORD, ADDRESS]),
    LIB$MULTF_DELTA_TIME: inC('multiplier, delta_time', 'Multiplies a delta time by a float.', [ADDRESS, ADDRESS]),
    LIB$CVT_VECTIM: inC('input_time, resultant_time', 'Makes a time of the seven words that SYS$NUMTIM gives.', [
      ADDRESS,
      QUADWORD_RESULT,
    ]),
  },
});

const fromText = (type: string) =>
  inC('input_string, value, [digits_in_fraction], [scale_factor], [flags_value]', `Makes a ${type} of text.`, [
    STRING,
    ADDRESS,
    VALUE,
    VALUE,
    VALUE,
  ]);

export const FLOATS = new CSource('lib/floats.c', {
  routines: {
    CVT$CONVERT_FLOAT: inC(
      'input_value, input_type_code, output_value, output_type_code, options',
      'Converts a number between VAX, IEEE, IBM and Cray formats.',
      [ADDRESS, VALUE, ADDRESS, VALUE, VALUE],
    ),
    OTS$CVT_T_S: fromText('float'),
    OTS$CVT_T_F: fromText('float'),
    OTS$CVT_T_T: fromText('double'),
    OTS$CVT_T_D: fromText('double'),
    OTS$CVT_T_G: fromText('double'),
  },
});

const parse = (given: string) =>
  inC('argument_block, state_table, key_table', `Parses a string by a table of states. Action routines get ${given}.`, [
    ADDRESS,
    ADDRESS,
    ADDRESS,
  ]);

export const PARSER = new CSource('lib/tparse.c', {
  routines: { LIB$TABLE_PARSE: parse('the argument block'), LIB$TPARSE: parse("the block's eight fields") },
});

const POSITION = [optional(WORD), optional(WORD)];

export const OLD_SCREEN = new CSource('lib/screen.c', {
  routines: {
    LIB$SET_CURSOR: inC('line_number, column_number', 'Moves the cursor.', [WORD, WORD]),
    LIB$ERASE_PAGE: inC('line_number, column_number', 'Erases to the end of the screen.', POSITION),
    LIB$ERASE_LINE: inC('line_number, column_number', 'Erases to the end of the line.', POSITION),
    LIB$PUT_SCREEN: inC('text, line_number, column_number, flags', 'Writes text at a position.', [
      STRING,
      ...POSITION,
      optional(LONGWORD),
    ]),
    LIB$SET_SCROLL: inC('start_line, end_line', 'Sets the lines that scroll.', [WORD, WORD]),
    LIB$UP_SCROLL: inC('', 'Moves the cursor down a line, scrolling at the bottom.', []),
    LIB$DOWN_SCROLL: inC('', 'Moves the cursor up a line, scrolling at the top.', []),
  },
});
