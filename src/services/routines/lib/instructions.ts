/** The routines that stand for the VAX's instructions, and those that search and translate characters. */
import {
  ADDRESS,
  BYTE,
  CSource,
  inC,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  PROCEDURE,
  QUADWORD,
  QUADWORD_RESULT,
  RESULT,
  STRING,
  WORD,
  WORD_RESULT,
} from '../../routine.ts';

const FIELD = [LONGWORD, BYTE, ADDRESS];
const ARRAYS = [ADDRESS, ADDRESS, ADDRESS, optional(LONGWORD)];
const QUEUE = [ADDRESS, ADDRESS, optional(LONGWORD)];
const EXTRACT = 'position, size, base_address';
const FIND = 'position, size, base, find_position';
const INSERT = 'entry, header, retry_count';
const REMOVE = 'header, remque_address, retry_count';

export const INSTRUCTIONS = new CSource('lib/instructions.c', {
  routines: {
    LIB$ADDX: inC(
      'addend_array, augend_array, resultant_array, array_length',
      'Adds two integers of several longwords, usually two.',
      ARRAYS,
    ),
    LIB$SUBX: inC(
      'minuend_array, subtrahend_array, difference_array, array_length',
      'Subtracts two integers of several longwords, usually two.',
      ARRAYS,
    ),
    LIB$EMUL: inC(
      'multiplier, multiplicand, addend, product',
      'Multiplies two longwords and adds a third, giving a quadword.',
      [LONGWORD, LONGWORD, LONGWORD, QUADWORD_RESULT],
    ),
    LIB$EDIV: inC('divisor, dividend, quotient, remainder', 'Divides a quadword by a longword.', [
      LONGWORD,
      QUADWORD,
      LONGWORD_RESULT,
      LONGWORD_RESULT,
    ]),
    LIB$ADAWI: inC('add, sum, sign', 'Adds to a word that processes share.', [WORD, ADDRESS, WORD_RESULT]),
    LIB$EXTV: inC(EXTRACT, 'Gives a bit field as a signed number.', FIELD),
    LIB$EXTZV: inC(EXTRACT, 'Gives a bit field as an unsigned number.', FIELD),
    LIB$INSV: inC(`source, ${EXTRACT}`, 'Stores a number in a bit field.', [LONGWORD, ...FIELD]),
    LIB$FFS: inC(FIND, 'Finds the first bit of a field that is set.', [...FIELD, LONGWORD_RESULT]),
    LIB$FFC: inC(FIND, 'Finds the first bit of a field that is clear.', [...FIELD, LONGWORD_RESULT]),
    LIB$BBSSI: inC('position, base', 'Sets a bit that processes share, and gives what it was.', [LONGWORD, ADDRESS]),
    LIB$BBCCI: inC('position, base', 'Clears a bit that processes share, and gives what it was.', [LONGWORD, ADDRESS]),
    LIB$INSQHI: inC(INSERT, 'Puts an entry at the head of a self-relative queue.', QUEUE),
    LIB$INSQTI: inC(INSERT, 'Puts an entry at the tail of a self-relative queue.', QUEUE),
    LIB$REMQHI: inC(REMOVE, 'Takes the entry at the head of a self-relative queue.', QUEUE),
    LIB$REMQTI: inC(REMOVE, 'Takes the entry at the tail of a self-relative queue.', QUEUE),
    LIB$CALLG: inC('argument_list, user_procedure', 'Calls a procedure with a counted list of up to 32 arguments.', [
      ADDRESS,
      PROCEDURE,
    ]),
    LIB$CRC_TABLE: inC('polynomial_coefficient, crc_table', 'Makes the 16 longwords that LIB$CRC needs.', [
      LONGWORD,
      ADDRESS,
    ]),
    LIB$CRC: inC('crc_table, initial_crc, stream', 'Gives the cyclic redundancy check of a string.', [
      ADDRESS,
      LONGWORD,
      STRING,
    ]),
  },
});

const SEARCH = 'character_string, source_string';
const SCAN = 'source_string, table_array, byte_integer_mask';
const ANALYZE = 'input_descriptor, data_length, data_address';

export const CHARACTERS = new CSource('lib/characters.c', {
  symbols: ['lib$ab_asc_ebc', 'lib$ab_ebc_asc', 'lib$ab_upcase'],
  routines: {
    LIB$TRA_ASC_EBC: inC('source_string, destination_string', 'Translates ASCII to EBCDIC.', [STRING, RESULT]),
    LIB$TRA_EBC_ASC: inC('source_string, destination_string', 'Translates EBCDIC to ASCII.', [STRING, RESULT]),
    LIB$MOVC3: inC('word_integer_length, source, destination', 'Copies bytes.', [WORD, ADDRESS, ADDRESS]),
    LIB$MOVC5: inC(
      'source_length, source, fill, destination_length, destination',
      'Copies bytes, and fills the rest of the destination.',
      [WORD, ADDRESS, BYTE, WORD, ADDRESS],
    ),
    LIB$MOVTC: inC(
      'source_string, fill_character, translation_table, destination_string',
      'Copies a string through a table.',
      [STRING, STRING, STRING, RESULT],
    ),
    LIB$MOVTUC: inC(
      'source_string, stop_character, translation_table, destination_string, fill_character',
      'Copies a string through a table up to a character, and gives its position or 0.',
      [STRING, STRING, STRING, RESULT, optional(STRING)],
    ),
    LIB$LOCC: inC(SEARCH, 'Gives the position of a character, or 0.', [STRING, STRING]),
    LIB$SKPC: inC(SEARCH, 'Gives the position of the first other character, or 0.', [STRING, STRING]),
    LIB$MATCHC: inC('sub_string, source_string', 'Gives the position just after a substring, or 0.', [STRING, STRING]),
    LIB$SCANC: inC(SCAN, 'Gives the position of the first character whose entry has a bit of the mask, or 0.', [
      STRING,
      ADDRESS,
      BYTE,
    ]),
    LIB$SPANC: inC(SCAN, 'Gives the position of the first character whose entry has no bit of the mask, or 0.', [
      STRING,
      ADDRESS,
      BYTE,
    ]),
    LIB$CHAR: inC('one_character_string, ascii_code', 'Makes a string of a code.', [RESULT, BYTE]),
    LIB$ICHAR: inC('source_string', 'Gives the code of the first character.', [STRING]),
    LIB$ANALYZE_SDESC: inC(ANALYZE, 'Finds the length and address of a string of any class.', [
      STRING,
      WORD_RESULT,
      ADDRESS,
    ]),
    STR$ANALYZE_SDESC: inC(ANALYZE, 'Finds the length and address of a string of any class, and gives the length.', [
      STRING,
      WORD_RESULT,
      ADDRESS,
    ]),
    LIB$SFREEN_DD: inC('number_of_descriptors, first_descriptor_array', 'Frees the texts of several dynamic strings.', [
      LONGWORD,
      ADDRESS,
    ]),
    LIB$LOOKUP_KEY: inC(
      'search_string, key_table_array, key_value, keyword_string, resultant_length',
      'Finds a keyword, which may be shortened, in a table.',
      [STRING, ADDRESS, optional(LONGWORD_RESULT), optional(RESULT), optional(WORD_RESULT)],
    ),
  },
});
