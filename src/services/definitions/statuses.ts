/** Condition values: their fields, and those of the facilities that have no file of their own here. */
import { Definitions, masks, named, numbered } from '../definition.ts';

const FIELDS = {
  SEVERITY: 0x7,
  SUCCESS: 0x1,
  COND_ID: 0xffffff8,
  MSG_NO: 0xfff8,
  CODE: 0x7ff8,
  FAC_SP: 0x8000,
  FAC_NO: 0xfff0000,
  CUST_DEF: 0x8000000,
  CONTROL: 0xf0000000,
  INHIB_MSG: 0x10000000,
};

export const STSDEF = new Definitions('$STSDEF', {
  constants: [
    named('STS$K_', numbered(0, 'WARNING SUCCESS ERROR INFO SEVERE')),
    masks('STS', FIELDS),
    named('STS$S_', { SUCCESS: 1, FAC_SP: 1, CUST_DEF: 1, INHIB_MSG: 1 }),
  ],
  c: Object.keys(FIELDS).map((name) => `#define $VMS_STATUS_${name}(code) (((code) & STS$M_${name}) >> STS$V_${name})`),
});

export const SSDEF = new Definitions('$SSDEF', { statuses: ['SS'] });
export const SHRDEF = new Definitions('$SHRDEF', { statuses: ['SHR'] });
export const CLIMSGDEF = new Definitions('$CLIMSGDEF', { statuses: ['CLI'] });
export const LIBDEF = new Definitions('$LIBDEF', { statuses: ['LIB'] });
export const STRDEF = new Definitions('$STRDEF', { statuses: ['STR'] });
export const OTSDEF = new Definitions('$OTSDEF', { statuses: ['OTS'] });
