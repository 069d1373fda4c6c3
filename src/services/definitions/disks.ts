/** The blocks of the file system's own $QIO functions, and the fields that $FILESCAN finds. */
import { bits, Definitions, masks, named, numbered, rows } from '../definition.ts';
import { Layout } from '../layout.ts';

export const ACCESS_CONTROL = {
  ...bits('NOWRITE DLOCK BLK_LOCK REWIND SPOOL WRITECK SEQONLY - WRITE READCK NOREAD NOTRUNC CONTROL'),
  ...bits('- - - - - - - - - - - - - - - - EXECUTE PRSRV_ATR RMSLOCK WRITETHRU NOLOCK NORECORD'),
};
export const NAME_CONTROL = bits('- - - ALLVER ALLTYP ALLNAM - - WILD NEWVER SUPERSEDE FINDFID - - LOWVER HIGHVER');
export const EXTEND_CONTROL = bits(
  'ALCON ALCONB FILCON ALDEF ALLOCATR - - EXTEND TRUNC NOHDREXT MARKBAD - - - - NOCHARGE',
);

export const FIB = new Layout(
  'FIBDEF',
  `l_acctl b_wsize@3 w_fid[3] w_fid_num@4 w_fid_seq@6 w_fid_rvn@8 b_fid_rvn@8 b_fid_nmx@9
  w_did[3] w_did_num@10 w_did_seq@12 w_did_rvn@14 b_did_rvn@14 b_did_nmx@15 l_wcc w_nmctl w_exctl w_cntrlfunc@22
  l_exsz l_cntrlval@24 l_exvbn b_alopts b_alalign w_alloc[5] w_verlimit b_agent_mode b_ru_facility l_aclctx l_acl_status
  l_status l_alt_access`,
  {
    prefix: 'FIB',
    bits: { acctl: ACCESS_CONTROL, nmctl: NAME_CONTROL, exctl: EXTEND_CONTROL, alopts: bits('EXACT ONCYL') },
    sizeNames: ['FIB$C_LENGTH', 'FIB$K_LENGTH'],
  },
);
const PARTS = { ACCDATA: 10, DIRDATA: 22, MTALEN: 28, EXTDATA: 32, ALCDATA: 44 };
export const FIBDEF = new Definitions('$FIBDEF', {
  layouts: [FIB],
  // Programs ask for this macro to learn that they need not name the unions round the fields.
  c: ['#define fib$w_did fib$w_did'],
  constants: [
    named('FIB$C_', PARTS),
    named('FIB$K_', PARTS),
    masks('FIB', bits('ALT_REQ ALT_GRANTED DIRACL PROPAGATE')),
  ],
});

export const ATTRIBUTES = rows(1, [
  3,
  `UCHAR RECATTR FILNAM FILTYP FILVER EXPDAT STATBLK HEADER BLOCKSIZE USERLABEL ASCDATES ALCONTROL ENDLBLAST ASCNAME
  CREDATE REVDATE EXPDATE BAKDATE UIC FPRO RPRO ACLEVEL SEMASK UIC_RO DIRSEQ BACKLINK JOURNAL HDR1_ACC ADDACLENT DELACLENT
  MODACLENT FNDACLENT FNDACETYP DELETEACL READACL ACLLENGTH READACE RESERVED HIGHWATER - PRIVS_USED MATCHING_ACE
  ACCESS_MODE FILE_SPEC CLASS_MASK BUFFER_OFFSET RU_ACTIVE GRANT_ACE NEXT_ACE`,
]);
const ATTRIBUTE_SIZES = {
  ...{ UCHAR: 4, RECATTR: 32, FILNAM: 10, FILTYP: 4, FILVER: 2, EXPDAT: 7, STATBLK: 32, HEADER: 512, BLOCKSIZE: 2 },
  ...{
    ASCDATES: 35,
    ASCNAME: 86,
    CREDATE: 8,
    REVDATE: 8,
    EXPDATE: 8,
    BAKDATE: 8,
    UIC: 4,
    FPRO: 2,
    RPRO: 2,
    ACLEVEL: 1,
  },
  ...{ UIC_RO: 4, DIRSEQ: 2, BACKLINK: 6, JOURNAL: 1, ADDACLENT: 255, DELACLENT: 255, READACL: 512, ACLLENGTH: 4 },
  ...{ READACE: 255, RESERVED: 380, HIGHWATER: 4, FILE_SPEC: 512 },
};
export const ATR = new Layout('ATRDEF', 'w_size w_type a_addr', { prefix: 'ATR', pointers: { addr: 'void' } });
export const ATRDEF = new Definitions('$ATRDEF', {
  layouts: [ATR],
  constants: [named('ATR$C_', ATTRIBUTES), named('ATR$S_', ATTRIBUTE_SIZES)],
});

export const FIDDEF = new Definitions('$FIDDEF', {
  layouts: [new Layout('FIDDEF', 'w_num w_seq w_rvn b_rvn@4 b_nmx@5', { prefix: 'FID', sizeNames: ['FID$C_LENGTH'] })],
  constants: [named('FID$C_', numbered(1, 'INDEXF BITMAP BADBLK MFD CORIMG VOLSET CONTIN BACKUP BADLOG'))],
});

export const FILE_CHARACTERISTICS = bits(
  'WASCONTIG NOBACKUP WRITEBACK READCHECK WRITCHECK CONTIGB LOCKED CONTIG - - - BADACL SPOOL DIRECTORY BADBLOCK MARKDEL NOCHARGE ERASE - SHELVED SCRATCH NOMOVE NOSHELVABLE',
);
export const FCHDEF = new Definitions('$FCHDEF', {
  layouts: [new Layout('FCHDEF', 'l_fch', { prefix: 'FCH', bits: { fch: FILE_CHARACTERISTICS } })],
});

export const FAT = new Layout(
  'FATDEF',
  `b_rtype b_rattrib w_rsize l_hiblk w_hiblkh@4 w_hiblkl@6 l_efblk w_efblkh@8 w_efblkl@10 w_ffbyte b_bktsize b_vfcsize
  w_maxrec w_defext w_gbc w_versions@30`,
  {
    prefix: 'FAT',
    bits: { rtype: { RTYPE: 0xf, FILEORG: 0xf0 }, rattrib: bits('FORTRANCC IMPLIEDCC PRINTCC NOSPAN MSBRCW') },
    sizeNames: ['FAT$C_LENGTH', 'FAT$K_LENGTH'],
  },
);
export const FATDEF = new Definitions('$FATDEF', {
  layouts: [FAT],
  constants: [
    named('FAT$C_', numbered(0, 'UNDEFINED FIXED VARIABLE VFC STREAM STREAMLF STREAMCR')),
    named('FAT$C_', numbered(0, 'SEQUENTIAL RELATIVE INDEXED DIRECT')),
  ],
});

export const SBK = new Layout(
  'SBKDEF',
  `l_stlbn w_stlbnh@0 w_stlbnl@2 l_filesize w_filesizh@4 w_filesizl@6 b_acnt b_lcnt l_fcb w_acnt@16 w_lcnt w_wcnt w_tcnt
  l_reads l_writes`,
  { prefix: 'SBK', sizeNames: ['SBK$C_LENGTH', 'SBK$K_LENGTH'] },
);
export const SBKDEF = new Definitions('$SBKDEF', { layouts: [SBK] });

export const SCAN_ITEMS = numbered(1, 'FILESPEC NODE DEVICE ROOT DIRECTORY NAME TYPE VERSION');
export const SCAN_FLAGS = bits('NODE DEVICE ROOT DIRECTORY NAME TYPE VERSION');
export const FSCNDEF = new Definitions('$FSCNDEF', {
  layouts: [new Layout('FSCNDEF', 'w_length w_item_code a_addr', { prefix: 'FSCN', sizeNames: ['FSCN$S_ITEM_LEN'] })],
  constants: [named('FSCN$_', SCAN_ITEMS), masks('FSCN', SCAN_FLAGS)],
});
