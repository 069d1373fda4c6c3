/** The messages of the record utilities. A number that no recording shows is our own choice within its facility. */
import { defineFacility, ERROR, FATAL, INFORMATIONAL } from '../system/condition.ts';
import { SHR } from '../system/messages/shared.ts';

export const FDL = defineFacility('FDL', 0xb4, {
  CREATED: SHR.CREATED.as(INFORMATIONAL),
  FDLERROR: [0xb4801a, 'error parsing FDL file'],
  ABKW: [0xb48042, 'ambiguous keyword in statement !UL '],
  CREATE: [0xb4806c, 'error creating !AS'],
  INVDATIM: [0xb48072, 'invalid date/time in statement !UL '],
  MULPRI: [0xb4807a, 'multiple primary definition in statement !UL'],
  OPENFDL: [0xb4808c, 'error opening !AS'],
  OUTORDER: [0xb48092, 'key or area primary defined out of order in statement !UL'],
  SYNTAX: [0xb4809a, 'syntax error in statement !UL '],
  UNPRIKW: [0xb480a2, 'unrecognized primary keyword in statement !UL '],
  UNQUAKW: [0xb480a8, 'unrecognized qualifier keyword in statement !UL '],
  VALERR: [0xb480ba, 'specified value is out of legal range in statement !UL '],
  WARNING: [0xb480c8, 'parsed with warnings'],
  LINE: [0xb480f3, 'at line !UL'],
  NOTSUPP: [0xb480fc, '!AS is not supported'],
  TOOLARGE: [0xb48104, 'more than !UL lines or !UL bytes'],
});

/** What RMS finds wrong with a file that it is asked to create. */
export const BAD_FILE = defineFacility('RMS', 1, {
  DTP: [0x184e4, 'invalid key data type for key = !UL'],
  FLG: [0x1851c, 'invalid key definition flags for key = !UL'],
  MRS: [0x185d4, 'invalid maximum record size'],
  NPK: [0x185fc, 'no primary key defined for indexed file'],
  POS: [0x18624, 'invalid key position (greater than MRS) for key = !UL'],
  RFM: [0x18664, 'invalid record format'],
  SIZ: [0x186bc, 'invalid key size for key = !UL'],
  SEG: [0x18794, 'overlapping segments or segmented key must be string for key = !UL'],
});

export const CONVERT = defineFacility('CONV', 0xb2, {
  OPENIN: SHR.OPENIN.as(FATAL),
  OPENOUT: SHR.OPENOUT.as(FATAL),
  READERR: SHR.READERR.as(FATAL),
  WRITEERR: SHR.WRITEERR.as(FATAL),
  FATALEXC: [0xb2803c, 'fatal exception encountered, processing terminated'],
  NOKEY: [0xb28064, 'key of reference does not exist in the input file'],
  NOTIDX: [0xb28074, 'file !AS is not an indexed file'],
  DUP: [0xb280ab, 'duplicate key encountered, DUP not set'],
  RSK: [0xb280c3, 'record too short to contain primary key'],
  RTL: [0xb280d3, 'record longer than maximum record length'],
  RTS: [0xb280db, 'record too short for fixed record format file'],
  SEQ: [0xb280e3, 'record not in order'],
});

export const ANALYZE = defineFacility('ANALYZE', 0xb1, {
  OPENIN: SHR.OPENIN.as(ERROR),
  OPENOUT: SHR.OPENOUT.as(FATAL),
  READERR: SHR.READERR.as(ERROR),
});

export const ANLRMS = defineFacility('ANLRMS', 0x3b, {
  OK: [0x3b8009, 'normal successful completion'],
  ERRORS: [0x3b8103, '<!AS> !UL errors'],
  ERRORCOUNT: [0x3b88b2, 'The analysis uncovered !UL error!%S.'],
});

export const EDF = defineFacility('EDF', 0xb3, {
  OPENOUT: SHR.OPENOUT.as(FATAL),
});

export const SUM = defineFacility('SUM', 0x84, {
  OPENIN: SHR.OPENIN.as(ERROR),
  OPENOUT: SHR.OPENOUT.as(ERROR),
  READERR: SHR.READERR.as(ERROR),
  EDITSCLSH: [0x848800, 'edits clash'],
  SLPSYNERR: [0x848808, 'SLP command syntax error'],
  PRMEOF: [0x848810, 'premature end-of-file'],
  EDOUTSEQ: [0x848818, 'edits out of sequence'],
  PASTEND: [0x848820, 'edit reaches past the last line'],
});

export const ACLEDIT = defineFacility('ACLEDIT', 0x114, {
  OPENIN: SHR.OPENIN.as(FATAL),
  OPENOUT: SHR.OPENOUT.as(FATAL),
  WRITEERR: SHR.WRITEERR.as(FATAL),
  NOTJOURNAL: [0x1148004, 'not a journal of this ACL editor'],
  CHANGED: [0x114800c, 'the ACL has changed since the journal was begun'],
});
