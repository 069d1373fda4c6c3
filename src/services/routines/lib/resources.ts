/** Trees, virtual memory and timers, which all lie within the image. */
import {
  ADDRESS,
  BYTE,
  CSource,
  inC,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  PROCEDURE,
  STRING,
  USER_VALUE,
  VARIABLE,
} from '../../routine.ts';

/** It may be of any type, so from Fortran it may bring a length. */
const KEY = { ...ADDRESS, letter: '*' };
const SETTING = optional(LONGWORD);
const ACTION = [optional(PROCEDURE), optional(USER_VALUE)];

export const TREES = new CSource('lib/trees.c', {
  routines: {
    LIB$INSERT_TREE: inC(
      'treehead, symbol, flags, user_compare_routine, user_allocation_procedure, new_node, [user_data]',
      'Puts a key in a balanced tree. Flag 1 allows duplicates.',
      [ADDRESS, KEY, BYTE, PROCEDURE, PROCEDURE, ADDRESS, USER_VALUE],
    ),
    LIB$LOOKUP_TREE: inC('treehead, symbol, user_compare_routine, new_node', 'Finds a key in a balanced tree.', [
      ADDRESS,
      KEY,
      PROCEDURE,
      ADDRESS,
    ]),
    LIB$TRAVERSE_TREE: inC(
      'treehead, user_action_procedure, [user_data_address]',
      'Calls a routine for each node of a tree, in order.',
      [ADDRESS, PROCEDURE, USER_VALUE],
    ),
  },
});

export const ZONES = new CSource('lib/zones.c', {
  routines: {
    LIB$GET_VM: inC('number_of_bytes, base_address, zone_id', 'Allocates memory.', [LONGWORD, ADDRESS, SETTING]),
    LIB$FREE_VM: inC('number_of_bytes, base_address, zone_id', 'Frees memory that LIB$GET_VM gave.', [
      LONGWORD,
      ADDRESS,
      SETTING,
    ]),
    LIB$GET_VM_PAGE: inC('number_of_pages, base_address', 'Allocates pagelets of 512 bytes.', [LONGWORD, ADDRESS]),
    LIB$FREE_VM_PAGE: inC('number_of_pages, base_address', 'Frees pagelets that LIB$GET_VM_PAGE gave.', [
      LONGWORD,
      ADDRESS,
    ]),
    LIB$CREATE_VM_ZONE: inC(
      'zone_id, algorithm, algorithm_argument, flags, extend_size, initial_size, block_size, alignment, page_limit, smallest_block_size, zone_name',
      'Creates a zone, whose blocks can be freed all at once.',
      [LONGWORD_RESULT, ...Array(9).fill(SETTING), optional(STRING)],
    ),
    LIB$CREATE_USER_VM_ZONE: inC(
      'zone_id, user_argument, user_allocation_procedure, user_deallocation_procedure, user_reset_procedure, user_delete_procedure, zone_name',
      "Creates a zone that the program's own routines manage.",
      [LONGWORD_RESULT, SETTING, ...Array(4).fill(optional(PROCEDURE)), optional(STRING)],
    ),
    LIB$RESET_VM_ZONE: inC('zone_id', 'Frees all the blocks of a zone.', [LONGWORD]),
    LIB$DELETE_VM_ZONE: inC('zone_id', 'Frees a zone and all its blocks.', [LONGWORD]),
    LIB$FIND_VM_ZONE: inC('context, zone_id', 'Gives the next zone.', [VARIABLE, LONGWORD_RESULT]),
    LIB$VERIFY_VM_ZONE: inC('zone_id', 'Checks that the blocks of a zone are still linked and marked.', [LONGWORD]),
    LIB$STAT_VM: inC('code, value_argument', 'Gives a count of calls, or of the memory that is allocated.', [
      LONGWORD,
      LONGWORD_RESULT,
    ]),
    LIB$SHOW_VM: inC('code, user_action_procedure, user_specified_argument', 'Shows the counts of LIB$STAT_VM.', [
      SETTING,
      ...ACTION,
    ]),
    LIB$SHOW_VM_ZONE: inC('zone_id, detail_level, user_action_procedure, user_arg', 'Describes a zone.', [
      LONGWORD,
      SETTING,
      ...ACTION,
    ]),
  },
});

export const TIMERS = new CSource('lib/timers.c', {
  routines: {
    LIB$INIT_TIMER: inC('context', 'Starts counting time, I/O and page faults.', [optional(VARIABLE)]),
    LIB$STAT_TIMER: inC('code, value_argument, handle_address', 'Gives one of the counts since LIB$INIT_TIMER.', [
      LONGWORD,
      ADDRESS,
      SETTING,
    ]),
    LIB$SHOW_TIMER: inC(
      'handle_address, code, user_action_procedure, user_argument_value',
      'Shows the counts since LIB$INIT_TIMER.',
      [SETTING, SETTING, ...ACTION],
    ),
    LIB$FREE_TIMER: inC('handle_address', 'Frees a timer.', [VARIABLE]),
  },
});
