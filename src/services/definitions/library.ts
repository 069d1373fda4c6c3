/** The constants of the LIB$, MTH$ and CVT$ routines. */
import { bits, Definitions, masks, named, numbered } from '../definition.ts';
import { Layout } from '../layout.ts';

export const DATE_FLAGS = bits('TIME_FIELDS DATE_FIELDS');
export const DATE_COMPONENTS = numbered(
  0,
  'OUTPUT_FORMAT INPUT_FORMAT LANGUAGE MONTH_NAME MONTH_NAME_ABB FORMAT_MNEMONICS WEEKDAY_NAME WEEKDAY_NAME_ABB RELATIVE_DAY_NAME MERIDIEM_INDICATOR',
);

export const LIBDTDEF = new Definitions('$LIBDTDEF', {
  constants: [
    named('LIB$K_', {
      ...numbered(1, 'MONTH_OF_YEAR DAY_OF_YEAR HOUR_OF_YEAR MINUTE_OF_YEAR SECOND_OF_YEAR'),
      ...numbered(6, 'DAY_OF_MONTH HOUR_OF_MONTH MINUTE_OF_MONTH SECOND_OF_MONTH'),
      ...numbered(10, 'DAY_OF_WEEK HOUR_OF_WEEK MINUTE_OF_WEEK SECOND_OF_WEEK'),
      ...numbered(14, 'HOUR_OF_DAY MINUTE_OF_DAY SECOND_OF_DAY MINUTE_OF_HOUR SECOND_OF_HOUR SECOND_OF_MINUTE'),
      ...numbered(20, 'JULIAN_DATE DELTA_WEEKS DELTA_DAYS DELTA_HOURS DELTA_MINUTES DELTA_SECONDS'),
      ...numbered(26, 'DELTA_WEEKS_F DELTA_DAYS_F DELTA_HOURS_F DELTA_MINUTES_F DELTA_SECONDS_F MAX_OPERATION'),
      ...DATE_COMPONENTS,
    }),
    masks('LIB', DATE_FLAGS),
  ],
});

export const LIBVMDEF = new Definitions('$LIBVMDEF', {
  constants: [
    named('LIB$K_VM_', numbered(1, 'FIRST_FIT QUICK_FIT FREQ_SIZES FIXED')),
    masks(
      'LIB',
      named('VM_', bits('BOUNDARY_TAGS GET_FILL0 GET_FILL1 FREE_FILL0 FREE_FILL1 EXTEND_AREA NO_EXTEND TAIL_LARGE')),
    ),
  ],
});

export const LIBFILDEF = new Definitions('$LIBFILDEF', {
  constants: [masks('LIB', { ...named('FIL_', bits('NOWILD MULTIPLE LONG_NAMES OPEN_SPECIAL')), FIL_CUR_VER: 1 })],
});

export const TPA = new Layout(
  'TPA',
  'l_count l_options b_mcount@7 l_stringcnt a_stringptr l_tokencnt a_tokenptr b_char l_number@28 l_param',
  {
    bits: { options: { ...bits('BLANKS ABBREV ABBRFM'), AMBIG: 0x10000 } },
    sizeNames: ['TPA$C_LENGTH0', 'TPA$K_LENGTH0'],
  },
);

export const TPADEF = new Definitions('$TPADEF', {
  layouts: [TPA],
  constants: [
    { TPA$K_COUNT0: 8, TPA$_EXIT: -1, TPA$_FAIL: -2, TPA$_KEYWORD: 0x100 },
    named(
      'TPA$_',
      numbered(0x1e7, 'NODE_ACS NODE_PRIMARY NODE FILESPEC UIC IDENT ANY ALPHA DIGIT STRING SYMBOL BLANK'),
    ),
    named('TPA$_', numbered(0x1f3, 'DECIMAL OCTAL HEX LAMBDA EOS')),
  ],
});

export const MTHDEF = new Definitions('$MTHDEF', { statuses: ['MTH'] });

export const CVTDEF = new Definitions('$CVTDEF', {
  statuses: ['CVT'],
  aliases: ['cvtmsg'],
  constants: [
    named('CVT$K_', numbered(0, 'VAX_F VAX_D VAX_G VAX_H IEEE_S IEEE_T IBM_LONG IBM_SHORT CRAY IEEE_X')),
    masks('CVT', bits('ROUND_TO_NEAREST TRUNCATE ROUND_TO_POS ROUND_TO_NEG VAX_ROUNDING BIG_ENDIAN ERR_UNDERFLOW')),
  ],
});
