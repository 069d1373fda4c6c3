/** What compiled MACRO calls. */
import { CSource } from '../routine.ts';

const NAMES =
  'gather spread extract insert swap_bit probe insque remque insqi remqi movc movtc cmpc locc scanc matchc crc';

export const MACHINE = new CSource('macro/machine.c', { symbols: NAMES.split(' ').map((name) => `dcl$vax_${name}`) });
