/** The routines whose business is all within the image, and the C that carries calls to the shell. */
import { CSource, FURTHER, inC, LONGWORD, LONGWORD_RESULT, VALUE } from '../routine.ts';

export const CALLS = new CSource('call.c', { needs: ['doorbell.c'] });

export const IMAGE = new CSource('image.c', {
  routines: {
    SYS$EXIT: inC('[code]', 'Ends the image with a status, by way of its exit handlers.', [VALUE]),
    LIB$MATCH_COND: inC(
      'conditions',
      'Gives the place, among the other conditions, of one that matches the first, or 0.',
      [FURTHER],
    ),
    LIB$GET_LUN: inC('logical_unit_number', 'Allocates a Fortran unit number.', [LONGWORD_RESULT]),
    LIB$FREE_LUN: inC('logical_unit_number', 'Frees a unit number that LIB$GET_LUN gave.', [LONGWORD]),
  },
});
