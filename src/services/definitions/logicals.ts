/** Logical names and symbols. */
import { bits, Definitions, masks, named } from '../definition.ts';

export const LNM_ITEMS = { INDEX: 1, STRING: 2, ATTRIBUTES: 3, TABLE: 4, LENGTH: 5, ACMODE: 6, MAX_INDEX: 7 };
export const LNM_ATTRIBUTES = {
  ...bits('NO_ALIAS CONFINE CRELOG TABLE - - - - CONCEALED TERMINAL EXISTS'),
  CASE_BLIND: 0x2000000,
};

export const LNMDEF = new Definitions('$LNMDEF', {
  constants: [
    named('LNM$_', LNM_ITEMS),
    masks('LNM', LNM_ATTRIBUTES),
    named('LNM$C_', { NAMLENGTH: 255, TABNAMLEN: 31, MAXDEPTH: 10 }),
  ],
});

export const LIBCLIDEF = new Definitions('$LIBCLIDEF', {
  constants: [named('LIB$K_CLI_', { LOCAL_SYM: 1, GLOBAL_SYM: 2 })],
});
