/** The callable editors. */
import { bits, Definitions, masks } from '../definition.ts';

export const EDT_OPTIONS = bits('RECOVER COMMAND NOJOURNAL NOOUTPUT NOCOMMAND NOCREATE');

export const EDTDEF = new Definitions('$EDTDEF', { statuses: ['EDT'], constants: [masks('EDT', EDT_OPTIONS)] });
export const TPUDEF = new Definitions('$TPUDEF', { statuses: ['TPU'] });
