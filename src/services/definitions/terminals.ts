/** Terminals: their characteristics, the items of an extended read, and broadcasts. */
import { bits, Definitions, masks, named, numbered, rows } from '../definition.ts';
import { bitField } from '../layout.ts';
import { TERMINAL_TYPES } from './devices.ts';

export const TT = {
  ...bits('PASSALL NOECHO NOTYPEAHD ESCAPE HOSTSYNC TTSYNC SCRIPT LOWER MECHTAB WRAP CRFILL LFFILL SCOPE REMOTE'),
  ...bits('- - - - - - - - - - - - - - - EIGHTBIT MBXDSABL NOBRDCST READSYNC MECHFORM HALFDUP MODEM OPER'),
  PAGE: 0xff000000,
};
export const TT2 = {
  ...bits('LOCALECHO AUTOBAUD HANGUP MODHANGUP BRDCSTMBX XON DMA ALTYPEAHD SETSPEED DCL_MAILBX DECCRT4 COMMSYNC'),
  ...bits('- - - - - - - - - - - - EDITING INSERT FALLBACK DIALUP SECURE DISCONNECT PASTHRU SYSPWD SIXEL DRCS PRINTER'),
  ...bits(
    '- - - - - - - - - - - - - - - - - - - - - - - APP_KEYPAD ANSICRT REGIS BLOCK AVO EDIT DECCRT DECCRT2 DECCRT3',
  ),
};
export const SPEEDS = rows(1, [1, '50 75 110 134 150 300 600 1200 1800 2000 2400 3600 4800 7200 9600 19200 38400']);

/** DEC declares the characteristics as a union of bit fields. Each field here has a branch of its own. */
function characteristicsUnion(prefix: string, values: Record<string, number>): string[] {
  const branches = Object.entries(values).map(([name, mask]) => {
    const { position, width } = bitField(name, mask);
    return `    struct { unsigned : ${position}, ${prefix}$v_${name.toLowerCase()} : ${width}; };`;
  });
  return [`union ${prefix}def {`, ...branches, '};'];
}

export const TTDEF = new Definitions('$TTDEF', {
  c: characteristicsUnion('tt', { ...TT, PAGE: 0xff000000 }),
  constants: [
    masks('TT', { ...TT, ...bits('- - - - ALTFRAME ALTRPAR PARITY ODD TWOSTOP DISPARERR ALTDISPAR BREAK') }),
    masks('TT', bits('DS_SECTX DS_DTR - DS_SECREC DS_CTS DS_CARRIER DS_RING DS_DSR')),
    masks('TT', { DS_RTS: 0x10 }),
    named('TT$C_BAUD_', SPEEDS),
    named('TT$_', { ...TERMINAL_TYPES, UNKNOWN: 0 }),
  ],
});
export const TT2DEF = new Definitions('$TT2DEF', {
  constants: [masks('TT2', TT2)],
  c: characteristicsUnion('tt2', TT2),
});

export const TRM_ITEMS = numbered(
  0,
  'MODIFIERS EDITMODE TIMEOUT TERM PROMPT INISTRNG PICSTRNG FILLCHR INIOFFSET ALTECHSTR ESCTRMOVR',
);
/** The lower ones are those of the function itself. */
export const TRM_MODIFIERS = bits(
  '- - - - - - TM_NOECHO TM_TIMED TM_CVTLOW TM_NOFILTR TM_DSABLMBX TM_PURGE TM_TRMNOECHO TM_REFRESH TM_ESCAPE TM_NOEDIT TM_NORECALL TM_R_JUST TM_AUTO_TAB TM_NOCLEAR',
);
export const TRMDEF = new Definitions('$TRMDEF', {
  constants: [
    named('TRM$_', TRM_ITEMS),
    masks('TRM', TRM_MODIFIERS),
    masks('TRM', bits('CV_UPPER CV_LOWER CV_NUMERIC CV_NUMPUNC CV_PRINTABLE CV_ANY')),
    named('TRM$K_EM_', numbered(0, 'DEFAULT RDVERIFY')),
  ],
});

export const RECIPIENTS = numbered(1, 'DEVICE USERNAME ALLUSERS ALLTERMS');
export const BRKDEF = new Definitions('$BRKDEF', {
  constants: [
    named('BRK$C_', { ...RECIPIENTS, ...numbered(0, 'GENERAL PHONE MAIL DCL QUEUE SHUTDOWN URGENT OPCOM') }),
    Object.fromEntries(Array.from({ length: 16 }, (_, place) => [`BRK$C_USER${place + 1}`, 32 + place])),
    masks('BRK', { ERASE_LINES: 0xff, ...bits('- - - - - - - - SCREEN BOTTOM NOREFRESH CLUSTER') }),
  ],
});

export const CONTROL_KEYS = { CLI_CTRLT: 1 << 20, CLI_CTRLY: 1 << 25 };
export const CONTROL_KEYS_OF_LIBCLIDEF = new Definitions('$LIBCLIDEF', { constants: [masks('LIB', CONTROL_KEYS)] });
