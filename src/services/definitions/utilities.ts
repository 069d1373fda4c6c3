/** The callable utilities: the librarian, SORT, FDL and CONVERT. */
import { SORT } from '../../generated/messages/sort.ts';
import { bits, Definitions, masks, named, numbered } from '../definition.ts';
import { Layout } from '../layout.ts';

export const LIBRARY_FUNCTIONS = numbered(0, 'CREATE READ UPDATE');
export const LIBRARY_TYPES = numbered(0, 'UNK OBJ MLB HLP TXT SHSTB NCS EOBJ ESHSTB');
export const HELP_OPTIONS = bits('PROMPT PROCESS GROUP SYSTEM LIBLIST HELP');
export const HELP_LINE = bits('NOHLPTXT KEYNAMLIN OTHERINFO');
export const SORT_OPTIONS = bits('STABLE EBCDIC SEQ_CHECK NOSIGNAL SIGNAL MULTI NODUPS');
export const SORT_PROCESSES = numbered(1, 'RECORD TAG INDEX ADDRESS');
export const FDL_OPTIONS = bits('SIGNAL FDL_STRING FULL_OUTPUT');
export const MODULE_HEADER = { MHDLEN: 16, MHDID: 0xad };

export const LHI = new Layout(
  'LHI',
  `l_type l_nindex l_majorid l_minorid t_lbrver[32] l_credat l_updtim@56 l_updhis@64 l_freevbn l_freeblk b_nextrfa[6]
  w_rfaxtr l_nextvbn l_freidxblk l_freeidx l_hipreal l_idxblks l_idxcnt l_modcnt l_mhdusz l_maxluhrec l_numluhrec
  l_libstatus`,
  { size: 512 },
);

const MHD = new Layout('MHD', 'b_lbrflag b_id l_refcnt@4 l_datim b_usrdat@16 b_objstat@16 b_objidlng t_objid[1]', {
  bits: { objstat: bits('SELSRC OBJTIR') },
});

export const CRE = new Layout('CRE', 'l_type l_keylen l_alloc l_idxmax l_uhdmax l_entall l_luhmax l_vertyp l_idxopt', {
  size: 80,
  bits: { idxopt: bits('NOCASECMP NOCASENTR UPCASNTRY') },
  sizeNames: ['CRE$C_LENGTH', 'CRE$K_LENGTH'],
});

export const UTILITY_MODULES = [
  new Definitions('$LBRDEF', {
    constants: [
      named('LBR$C_', { ...LIBRARY_FUNCTIONS, MAXRECSIZ: 2048, MAXCTL: 16 }),
      named('LBR$C_TYP_', LIBRARY_TYPES),
    ],
  }),
  new Definitions('$LHIDEF', { layouts: [LHI] }),
  new Definitions('$MHDDEF', { constants: [named('MHD$C_', MODULE_HEADER), { MHD$K_MHDLEN: 16 }], layouts: [MHD] }),
  new Definitions('$CREDEF', { constants: [named('CRE$C_', { VMSV2: 2, VMSV3: 3 })], layouts: [CRE] }),
  new Definitions('$HLPDEF', { constants: [masks('HLP', { ...HELP_OPTIONS, ...HELP_LINE })] }),
  new Definitions('$SORDEF', {
    constants: [named('SOR$_', Object.fromEntries(Object.entries(SORT).map(([name, { status }]) => [name, status])))],
  }),
  // VMS has these only as global symbols. Programs declare them so, which a macro in the usual header would spoil.
  new Definitions('$LBRMSGDEF', { statuses: ['LBR'] }),
  new Definitions('$SOROPTDEF', { constants: [masks('SOR', SORT_OPTIONS), named('SOR$GK_', SORT_PROCESSES)] }),
  new Definitions('$FDLDEF', { statuses: ['FDL'], constants: [masks('FDL', FDL_OPTIONS)] }),
  new Definitions('$CONVDEF', { statuses: ['CONV'], constants: [masks('CONV', bits('SIGNAL'))] }),
];
