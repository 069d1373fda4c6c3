/** The routines that only move bytes. */
import {
  ADDRESS,
  BYTE,
  CSource,
  inC,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  RESULT,
  repeated,
  STRING,
  STRING_VARIABLE,
  VALUE,
  WORD,
  WORD_RESULT,
} from '../routine.ts';

const PAIR = 'first_source_string, second_source_string';
const COPY = 'destination_string, source_string';
const allocate = inC('word_integer_length, descriptor', 'Gives a dynamic string a length.', [WORD, RESULT]);
const free = inC('descriptor', 'Frees the text of a dynamic string.', [RESULT]);

export const STRINGS = new CSource('strings.c', {
  routines: {
    STR$COPY_DX: inC(COPY, 'Copies a string.', [RESULT, STRING]),
    STR$COPY_R: inC(
      'destination_string, word_integer_source_length, source_string_address',
      'Copies bytes to a string.',
      [RESULT, WORD, ADDRESS],
    ),
    STR$CONCAT: inC(COPY, 'Joins strings.', [RESULT, repeated(STRING)]),
    STR$APPEND: inC(COPY, 'Adds to the end of a dynamic or varying string.', [STRING_VARIABLE, STRING]),
    STR$PREFIX: inC(COPY, 'Adds to the start of a dynamic or varying string.', [STRING_VARIABLE, STRING]),
    STR$LEFT: inC(`${COPY}, end_position`, 'Copies a string up to a position.', [RESULT, STRING, LONGWORD]),
    STR$RIGHT: inC(`${COPY}, start_position`, 'Copies a string from a position on.', [RESULT, STRING, LONGWORD]),
    STR$POS_EXTR: inC(`${COPY}, start_position, end_position`, 'Copies the part between two positions.', [
      RESULT,
      STRING,
      LONGWORD,
      LONGWORD,
    ]),
    STR$LEN_EXTR: inC(`${COPY}, start_position, longword_integer_length`, 'Copies a part of a given length.', [
      RESULT,
      STRING,
      LONGWORD,
      LONGWORD,
    ]),
    STR$REPLACE: inC(
      `${COPY}, start_position, end_position, replacement_string`,
      'Copies a string with one part replaced.',
      [RESULT, STRING, LONGWORD, LONGWORD, STRING],
    ),
    STR$ELEMENT: inC(
      'destination_string, element_number, delimiter_string, source_string',
      'Copies one element of a list. The first is number 0.',
      [RESULT, LONGWORD, STRING, STRING],
    ),
    STR$TRIM: inC(`${COPY}, resultant_length`, 'Copies a string without its final blanks and tabs.', [
      RESULT,
      STRING,
      optional(WORD_RESULT),
    ]),
    STR$UPCASE: inC(COPY, 'Copies a string in upper case.', [RESULT, STRING]),
    STR$TRANSLATE: inC(
      `${COPY}, translation_string, match_string`,
      'Copies a string, changing each character of the match string to its counterpart.',
      [RESULT, STRING, STRING, STRING],
    ),
    STR$DUPL_CHAR: inC(
      'destination_string, repetition_count, ascii_character',
      'Makes a string of one character, repeated.',
      [RESULT, optional(LONGWORD), optional(BYTE)],
    ),
    STR$COMPARE: inC(
      PAIR,
      'Gives -1, 0 or 1 as the first string is less, equal or greater, with blanks to fill the shorter.',
      [STRING, STRING],
    ),
    STR$CASE_BLIND_COMPARE: inC(PAIR, 'Compares as STR$COMPARE does, without regard to case.', [STRING, STRING]),
    STR$COMPARE_EQL: inC(PAIR, 'Gives 0 if the strings have the same length and text, and otherwise 1.', [
      STRING,
      STRING,
    ]),
    STR$POSITION: inC('source_string, substring, start_position', 'Gives the position of a substring, or 0.', [
      STRING,
      STRING,
      optional(LONGWORD),
    ]),
    STR$FIND_FIRST_IN_SET: inC(
      'source_string, set_of_characters',
      'Gives the position of the first character that is in the set, or 0.',
      [STRING, STRING],
    ),
    STR$FIND_FIRST_NOT_IN_SET: inC(
      'source_string, set_of_characters',
      'Gives the position of the first character that is not in the set, or 0.',
      [STRING, STRING],
    ),
    STR$FIND_FIRST_SUBSTRING: inC(
      'source_string, index, substring_index, substring',
      'Finds the first place where any of the substrings begins, and gives 0 if there is none.',
      [STRING, LONGWORD_RESULT, LONGWORD_RESULT, repeated(STRING)],
    ),
    STR$GET1_DX: allocate,
    STR$FREE1_DX: free,
    LIB$INDEX: inC('source_string, sub_string', 'Gives the position of a substring, or 0.', [STRING, STRING]),
    LIB$LEN: inC('source_string', 'Gives the length of a string.', [STRING]),
    LIB$SGET1_DD: allocate,
    LIB$SFREE1_DD: free,
    LIB$SCOPY_DXDX: inC('source_string, destination_string', 'Copies a string.', [STRING, RESULT]),
    LIB$SCOPY_R_DX: inC('word_integer_source_length, source_string, destination_string', 'Copies bytes to a string.', [
      WORD,
      ADDRESS,
      RESULT,
    ]),
    LIB$PUT_OUTPUT: inC('message_string', 'Writes a line to SYS$OUTPUT.', [STRING]),
    OTS$SGET1_DD: { ...allocate, parameters: [VALUE, RESULT] },
    OTS$SFREE1_DD: free,
    OTS$SCOPY_DXDX: inC(
      'source_string, destination_string',
      'Copies a string, and gives the count of bytes that did not fit.',
      [STRING, RESULT],
    ),
    OTS$SCOPY_R_DX: inC(
      'word_int_source_length_val, source_string_address, destination_string',
      'Copies bytes to a string, and gives the count that did not fit.',
      [VALUE, ADDRESS, RESULT],
    ),
    OTS$MOVE3: inC('length_value, source_array, destination_array', 'Copies bytes.', [VALUE, ADDRESS, ADDRESS]),
    OTS$MOVE5: inC(
      'source_length, source_array, fill_value, destination_length, destination_array',
      'Copies bytes, and fills the rest of the destination.',
      [VALUE, ADDRESS, VALUE, VALUE, ADDRESS],
    ),
  },
});
