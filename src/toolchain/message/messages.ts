import { defineFacility, ERROR } from '../../system/condition.ts';
import { SHR } from '../../system/messages/shared.ts';

export const MESSAGE = defineFacility('MESSAGE', 151, {
  OPENIN: SHR.OPENIN.as(ERROR),
  OPENOUT: SHR.OPENOUT.as(ERROR),
  SYNTAX: [0x97800a, 'unrecognized or misplaced item "!AS"'],
  NOFACIL: [0x978012, 'no facility is in effect for message !AS'],
  NOSEVER: [0x97801a, 'no severity is given for message !AS'],
  BADVALUE: [0x978022, '!AS is out of range'],
  DUPSYM: [0x97802a, 'symbol !AS is already defined'],
  UNDEFSYM: [0x978032, 'symbol !AS is not defined'],
  TOOLONG: [0x97803a, '!AS is longer than !UL characters'],
  ATLINE: [0x978043, 'at line number !UL in file !AS'],
  NOTMSG: [0x97804a, 'file holds no messages; make it with MESSAGE and LINK/SHAREABLE'],
});
