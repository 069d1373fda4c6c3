/** FDL's primary attributes, and the secondary attributes of each, in the order in which they are written. */
import { abbreviated } from '../../system/abbreviation.ts';

export type AttributeType =
  | { readonly kind: 'yes/no' | 'string' | 'date' | 'uic' | 'protection' | 'char/num' | 'text' }
  | { readonly kind: 'number'; readonly minimum: number; readonly maximum: number }
  | { readonly kind: 'keyword'; readonly choices: readonly string[] };

export const MAXIMUM_SEGMENTS = 8;
/** Of a key or an area. */
export const HIGHEST_NUMBER = 254;

const SWITCH: AttributeType = { kind: 'yes/no' };
const STRING: AttributeType = { kind: 'string' };
const DATE: AttributeType = { kind: 'date' };
const CHARACTER: AttributeType = { kind: 'char/num' };
const TEXT: AttributeType = { kind: 'text' };
const LONGWORD = upTo(2 ** 32 - 1);
const WORD = upTo(65_535);
const BYTE = upTo(255);
const PERCENT = upTo(100);
const SAVING = upTo(100, -32_768);

function upTo(maximum: number, minimum = 0): AttributeType {
  return { kind: 'number', minimum, maximum };
}

function oneOf(words: string): AttributeType {
  return { kind: 'keyword', choices: words.split(' ') };
}

function each(type: AttributeType, names: string): Record<string, AttributeType> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, type]));
}

function sorted(attributes: Record<string, AttributeType>): Record<string, AttributeType> {
  return Object.fromEntries(Object.entries(attributes).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export const KEY_TYPES =
  'Bin2 Bin4 Bin8 Int2 Int4 Int8 Decimal String Collated Dbin2 Dbin4 Dbin8 Dint2 Dint4 Dint8 Ddecimal Dstring Dcollated';

const SEGMENTS = Array.from({ length: MAXIMUM_SEGMENTS }, (_, number) => ({
  [`SEG${number}_LENGTH`]: BYTE,
  [`SEG${number}_POSITION`]: upTo(32_767),
}));

export const PRIMARIES: Record<string, Record<string, AttributeType>> = {
  TITLE: {},
  IDENT: {},
  SYSTEM: each(STRING, 'DEVICE SOURCE TARGET'),
  FILE: {
    ...sorted({
      ...each(
        SWITCH,
        `ASYNCHRONOUS BEST_TRY_CONTIGUOUS CONTIGUOUS CREATE_IF DEFERRED_WRITE DELETE_ON_CLOSE DIRECTORY_ENTRY
        ERASE_ON_DELETE FILE_MONITORING MAXIMIZE_VERSION MT_CLOSE_REWIND MT_CURRENT_POSITION MT_NOT_EOF MT_OPEN_REWIND
        NOBACKUP NON_FILE_STRUCTURED OUTPUT_FILE_PARSE PRINT_ON_CLOSE READ_CHECK SEQUENTIAL_ONLY SUBMIT_ON_CLOSE
        SUPERSEDE SYNCSTS TEMPORARY TRUNCATE_ON_CLOSE USER_FILE_OPEN WRITE_CHECK`,
      ),
      ...each(LONGWORD, 'ALLOCATION CLUSTER_SIZE CONTEXT'),
      ...each(WORD, 'EXTENSION MT_BLOCK_SIZE REVISION'),
      ...each(STRING, 'DEFAULT_NAME NAME STORED_SEMANTICS'),
      BUCKET_SIZE: upTo(63),
      MAX_RECORD_NUMBER: upTo(2 ** 31 - 1),
      MT_PROTECTION: CHARACTER,
      ORGANIZATION: oneOf('Indexed Relative Sequential'),
      OWNER: { kind: 'uic' },
      PROTECTION: { kind: 'protection' },
      WINDOW_SIZE: BYTE,
    }),
    GLOBAL_BUFFER_COUNT: upTo(32_767),
    GLBUFF_CNT_V83: LONGWORD,
    GLBUFF_FLAGS_V83: oneOf('Default None Percent'),
  },
  DATE: each(DATE, 'BACKUP CREATION EXPIRATION REVISION'),
  RECORD: {
    BLOCK_SPAN: SWITCH,
    MSB_RECORD_LENGTH: SWITCH,
    CARRIAGE_CONTROL: oneOf('Carriage_Return FORTRAN None Print'),
    CONTROL_FIELD_SIZE: BYTE,
    FORMAT: oneOf('Fixed Stream Stream_CR Stream_LF Undefined Variable VFC'),
    SIZE: upTo(32_767),
  },
  ACCESS: each(SWITCH, 'BLOCK_IO DELETE GET PUT RECORD_IO TRUNCATE UPDATE'),
  NETWORK: { BLOCK_COUNT: LONGWORD, LINK_CACHE_ENABLE: SWITCH, LINK_TIMEOUT: WORD, NETWORK_DATA_CHECKING: SWITCH },
  SHARING: each(SWITCH, 'DELETE GET MULTISTREAM PROHIBIT PUT UPDATE USER_INTERLOCK'),
  CONNECT: sorted({
    ...each(
      SWITCH,
      `ASYNCHRONOUS BLOCK_IO END_OF_FILE FAST_DELETE FILL_BUCKETS KEY_GREATER_EQUAL KEY_GREATER_THAN KEY_LIMIT
      LOCATE_MODE LOCK_ON_READ LOCK_ON_WRITE MANUAL_UNLOCKING NOLOCK NONEXISTENT_RECORD READ_AHEAD READ_REGARDLESS
      SYNCSTS TIMEOUT_ENABLE TRUNCATE_ON_PUT TT_CANCEL_CONTROL_O TT_PROMPT TT_PURGE_TYPE_AHEAD TT_READ_NOECHO
      TT_READ_NOFILTER TT_UPCASE_INPUT UPDATE_IF WAIT_FOR_RECORD WRITE_BEHIND`,
    ),
    ...each(BYTE, 'KEY_OF_REFERENCE MULTIBLOCK_COUNT MULTIBUFFER_COUNT TIMEOUT_PERIOD'),
    ...each(LONGWORD, 'BUCKET_CODE CONTEXT'),
    ACCESS_SEMANTICS: STRING,
  }),
  ACL: { ENTRY: STRING },
  JOURNAL: {
    ...each(SWITCH, 'AFTER_IMAGE BEFORE_IMAGE'),
    ...each(STRING, 'AFTER_NAME AUDIT_NAME BEFORE_NAME'),
    AUDIT_TRAIL: SWITCH,
    RECOVERY_UNIT: TEXT,
  },
  AREA: {
    ALLOCATION: LONGWORD,
    BEST_TRY_CONTIGUOUS: SWITCH,
    BUCKET_SIZE: upTo(63),
    ...each(SWITCH, 'CONTIGUOUS EXACT_POSITIONING'),
    EXTENSION: WORD,
    POSITION: TEXT,
    VOLUME: WORD,
  },
  KEY: sorted({
    ...each(SWITCH, 'CHANGES DATA_KEY_COMPRESSION DATA_RECORD_COMPRESSION DUPLICATES INDEX_COMPRESSION NULL_KEY'),
    ...each(upTo(HIGHEST_NUMBER), 'DATA_AREA INDEX_AREA LEVEL1_INDEX_AREA'),
    ...each(PERCENT, 'DATA_FILL INDEX_FILL'),
    ...each(STRING, 'COLLATING_SEQUENCE NAME'),
    ...Object.assign({}, ...SEGMENTS),
    NULL_VALUE: CHARACTER,
    PROLOG: upTo(3),
    TYPE: oneOf(KEY_TYPES),
  }),
  ANALYSIS_OF_AREA: { RECLAIMED_SPACE: LONGWORD },
  ANALYSIS_OF_KEY: {
    ...sorted({
      ...each(SAVING, 'DATA_FILL DATA_KEY_COMPRESSION DATA_RECORD_COMPRESSION INDEX_COMPRESSION INDEX_FILL'),
      ...each(
        LONGWORD,
        `DATA_RECORD_COUNT DATA_SPACE_OCCUPIED DELETIONS DEPTH DUPLICATES_PER_SIDR INDEX_SPACE_OCCUPIED
        LEVEL1_RECORD_COUNT MEAN_DATA_LENGTH MEAN_INDEX_LENGTH RANDOM_ACCESSES RANDOM_INSERTS SEQUENTIAL_ACCESSES`,
      ),
    }),
    LONGEST_RECORD_LENGTH: LONGWORD,
  },
};

/** Other names that a secondary attribute goes by. */
const SYNONYMS: Record<string, Record<string, string>> = {
  KEY: { LENGTH: 'SEG0_LENGTH', POSITION: 'SEG0_POSITION', PROLOGUE: 'PROLOG' },
};

export function isNumbered(primary: string): boolean {
  return /(AREA|KEY)$/.test(primary);
}

export function secondariesMatching(primary: string, word: string): string[] {
  const synonyms = SYNONYMS[primary] ?? {};
  const names = abbreviated(word, [...Object.keys(PRIMARIES[primary] ?? {}), ...Object.keys(synonyms)]);
  return [...new Set(names.map((name) => synonyms[name] ?? name))];
}
