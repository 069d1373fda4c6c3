/** Locks, sections and the protection of pages. */
import { bits, Definitions, masks, named, numbered } from '../definition.ts';
import { Layout } from '../layout.ts';

export const LOCK_MODES = numbered(0, 'NLMODE CRMODE CWMODE PRMODE PWMODE EXMODE');
export const ENQUEUE_FLAGS = bits(
  'VALBLK CONVERT NOQUEUE SYNCSTS SYSTEM NOQUOTA CVTSYS RECOVER PROTECT NODLCKWT NODLCKBLK EXPEDITE QUECVT - - - XVALBLK',
);
export const DEQUEUE_FLAGS = bits('DEQALL CANCEL INVVALBLK');

export const LCKDEF = new Definitions('$LCKDEF', {
  constants: [named('LCK$K_', LOCK_MODES), masks('LCK', ENQUEUE_FLAGS), masks('LCK', DEQUEUE_FLAGS)],
});

export const LKI_ITEMS = {
  ...numbered(256, 'PID STATE PARENT LCKREFCNT LOCKID REMLKID MSTLKID LKID CSID'),
  ...numbered(
    512,
    'NAMSPACE RESNAM RSBREFCNT VALBLK SYSTEM LCKCOUNT BLOCKEDBY BLOCKING LOCKS CVTCOUNT WAITCOUNT GRANTCOUNT MSTCSID VALBLKST',
  ),
};
export const LOCK_QUEUES = numbered(-1, 'WAITING CONVERT GRANTED');
export const LKI = new Layout(
  'LKI',
  'l_mstlkid l_lockid@0 l_pid l_mstcsid l_sysid@8 b_rqmode b_grmode b_queue l_lkid@16 l_remlkid@16 l_csid l_remsysid@20',
  {
    sizeNames: ['LKI$C_LENGTH', 'LKI$K_LENGTH'],
  },
);

export const LKIDEF = new Definitions('$LKIDEF', {
  constants: [named('LKI$_', LKI_ITEMS), named('LKI$C_', LOCK_QUEUES), masks('LKI', { SYSNAM: 0x80000000 })],
  layouts: [LKI],
});

export const SECTION_FLAGS = {
  ...bits('GBL CRF DZRO WRT'),
  ...{ PERM: 0x4000, SYSGBL: 0x8000, PFNMAP: 0x10000, EXPREG: 0x20000, PROTECT: 0x40000, PAGFIL: 0x80000 },
  ...{ EXECUTE: 0x100000, NO_OVERMAP: 0x400000 },
};
export const SECTION_MATCHES = numbered(0, 'MATALL MATEQU MATLEQ');

export const SECDEF = new Definitions('$SECDEF', {
  constants: [masks('SEC', SECTION_FLAGS), named('SEC$K_', SECTION_MATCHES)],
});

export const PRTDEF = new Definitions('$PRTDEF', {
  constants: [named('PRT$C_', numbered(0, 'NA RESERVED KW KR UW EW ERKW ER SW SREW SRKW SR URSW UREW URKW UR'))],
});
