/** The Pascal run-time library's statuses, and what STATUS gives for those that concern a file. */
import { PAS } from '../../generated/messages/pas.ts';
import { Definitions, named } from '../definition.ts';

const FIRST_NUMBER = 192;
const LAST_CODE = 128;

const codes = Object.entries(PAS)
  .map(([name, { status }]) => [name, ((status >> 3) & 0xfff) - FIRST_NUMBER] as const)
  .filter(([, code]) => code <= LAST_CODE);

export const PASDEF = new Definitions('$PASDEF', {
  statuses: ['PAS'],
  constants: [named('PAS$K_', { EOF: -1, SUCCESS: 0, ...Object.fromEntries(codes) })],
});
