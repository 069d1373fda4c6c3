/** RMS's control blocks. Under HOST their released layouts must stay, so a new field is an overlay or comes last. */
import { bits, Definitions, named } from '../definition.ts';
import { Layout } from '../layout.ts';

export const FOP = bits(
  'ASY MXV SUP TMP TMD DFW SQO RWO POS WCK NEF RWC DMO SPL SCF DLT NFS UFO PPF INP CTG CBT SYNCSTS RCK NAM CIF - ESC TEF OFP KFO',
);
export const FAC = bits('PUT GET DEL UPD TRN BIO BRO EXE');
export const SHR = bits('SHRPUT SHRGET SHRDEL SHRUPD MSE NIL UPI NQL');
export const RAT = bits('FTN CR PRN BLK MSB');
export const ROP = bits(
  'ASY TPT REA RRL UIF MAS FDL REV EOF RAH WBH BIO CDK LOA LIM SYNCSTS LOC WAT ULK RLK NLK KGE KGT NXR RNE TMO CVT RNF ETO PTA PMT CCO',
);
export const NOP = bits('PWD - - SYNCHK NOCONCEAL SLPARSE SRCHXABS NO_SHORT_UPCASE');
const NAME_STATUS = bits(
  'EXP_VER EXP_TYPE EXP_NAME WILD_VER WILD_TYPE WILD_NAME EXP_DIR EXP_DEV WILDCARD DIR_LVLS_G7 WILD_SFDG7 SEARCH_LIST CNCL_DEV ROOT_DIR LOWVER HIGHVER PPF NODE QUOTED GRP_MBR WILD_DIR - - - WILD_UFD WILD_SFD1 WILD_SFD2 WILD_SFD3 WILD_SFD4 WILD_SFD5 WILD_SFD6 WILD_SFD7',
);
export const FNB = {
  ...NAME_STATUS,
  DIR_LVLS: 0xe00000,
  WILD_GRP: NAME_STATUS.WILD_UFD,
  WILD_MBR: NAME_STATUS.WILD_SFD1,
};
export const JOURNALING = bits('ONLY_RU RU BI AI AT NEVER_RU JOURNAL_FILE');
export const NAML_INPUT = bits('NO_SHORT_OUTPUT');
export const NAML_OUTPUT = bits(
  'LONG_RESULT_ESCAPE FILESYS_NAME_UCS2 LONG_RESULT_DID LONG_RESULT_FID LONG_RESULT_UNICODE',
);
export const ROP_2 = bits('NQL NODLCKWT NODLCKBLK');

/** Numbered from 0. */
export const RECORD_FORMATS = ['UDF', 'FIX', 'VAR', 'VFC', 'STM', 'STMLF', 'STMCR'];
export const ORGANIZATIONS = { SEQ: 0, REL: 16, IDX: 32 };
export const ACCESS_MODES = { SEQ: 0, KEY: 1, RFA: 2 };

export const FAB = new Layout(
  'FAB',
  `b_bid b_bln w_ifi l_fop l_sts l_stv l_alq w_deq b_fac b_shr l_ctx b_rtv b_org b_rat b_rfm l_jnl b_journal@32
  b_ru_facility@33 w_fopext@34 a_xab a_nam a_naml@40 a_fna a_dna b_fns b_dns w_mrs l_mrn w_bls b_bks b_fsz l_dev l_sdc w_gbc
  b_acmodes b_rcf`,
  {
    size: 80,
    bits: {
      fop: FOP,
      fac: FAC,
      shr: SHR,
      rat: RAT,
      org: { ORG: 0xf0 },
      journal: JOURNALING,
      acmodes: { LNM_MODE: 0x03, CHAN_MODE: 0x0c, FILE_MODE: 0x30, CALLERS_MODE: 0xc0 },
      rcf: bits('RCF_RU RCF_AI RCF_BI'),
    },
    pointers: { nam: 'NAM', naml: 'NAML', xab: 'void' },
    initial: { bid: 3, rfm: RECORD_FORMATS.indexOf('VAR') },
    sizeNames: ['FAB$C_BLN', 'FAB$K_BLN'],
  },
);

function identifier(name: string, at: number): string {
  const parts = `w_${name}_num@${at} w_${name}_seq@${at + 2} w_${name}_rvn@${at + 4}`;
  return `w_${name}[3] ${parts} b_${name}_rvn@${at + 4} b_${name}_nmx@${at + 5}`;
}

/** A NAML begins as a NAM does. */
const NAME_FIELDS = `b_bid b_bln b_rss b_rsl a_rsa b_nop b_rfs b_ess b_esl a_esa a_rlf a_rlf_naml@16 t_dvi[16]
  ${identifier('fid', 36)} ${identifier('did', 42)} l_wcc l_fnb
  b_node b_dev b_dir b_name b_type b_ver b_nmc a_node@64 a_dev a_dir a_name a_type a_ver`;

export const NAME_PARTS = ['node', 'dev', 'dir', 'name', 'type', 'ver'];

export const NAM = new Layout('NAM', NAME_FIELDS, {
  size: 96,
  bits: { nop: NOP, fnb: FNB, nmc: bits('DID FID RES_DID RES_FID RES_ESCAPE RES_UNICODE') },
  pointers: { rlf: 'NAM', rlf_naml: 'NAML' },
  initial: { bid: 2 },
  sizeNames: ['NAM$C_BLN', 'NAM$K_BLN'],
});

export const NAML = new Layout(
  'NAML',
  `${NAME_FIELDS} l_input_flags@96 a_filesys_name l_filesys_name_alloc l_filesys_name_size
  a_long_defname l_long_defname_size a_long_filename l_long_filename_size
  a_long_expand l_long_expand_alloc l_long_expand_size a_long_result l_long_result_alloc l_long_result_size
  l_output_flags ${NAME_PARTS.map((part) => `a_long_${part} l_long_${part}_size`).join(' ')} q_user_context@208`,
  {
    size: 224,
    bits: { nop: NOP, fnb: FNB, input_flags: NAML_INPUT, output_flags: NAML_OUTPUT },
    pointers: { rlf: 'NAM', rlf_naml: 'NAML' },
    initial: { bid: 4 },
    sizeNames: ['NAML$C_BLN', 'NAML$K_BLN'],
  },
);

export const RAB = new Layout(
  'RAB',
  `b_bid b_bln w_isi l_rop l_sts l_stv w_stv0@12 w_stv2@14 w_rfa[3] l_rfa0@16 w_rfa4@20 w_rop_2 l_ctx@24 b_rac@30 b_tmo w_usz w_rsz
  a_ubf a_rbf a_rhb a_pbf a_kbf@48 b_psz b_ksz@52 b_krf b_mbf b_mbc l_bkt l_dct@56 a_fab a_xab`,
  {
    bits: { rop: { ...ROP, EQNXT: ROP.KGE, NXT: ROP.KGT }, rop_2: ROP_2 },
    pointers: { fab: 'FAB', xab: 'void' },
    initial: { bid: 1 },
    sizeNames: ['RAB$C_BLN', 'RAB$K_BLN'],
  },
);

const formats = Object.fromEntries(RECORD_FORMATS.map((name, code) => [name, code]));

export const FABDEF = new Definitions('$FABDEF', {
  constants: [named('FAB$C_', { BID: 3, ...ORGANIZATIONS, HSH: 48, SPECIAL: 64, ...formats, RFM_DFLT: 2, MAXRFM: 6 })],
  layouts: [FAB],
  aliases: ['fab'],
});

export const NAMDEF = new Definitions('$NAMDEF', {
  constants: [
    named('NAM$C_', { BID: 2, MAXRSS: 255, MAXRSSLCL: 255, DVI: 16 }),
    named('NAML$C_', { BID: 4, MAXRSS: 4095, DVI: 16 }),
  ],
  layouts: [NAM, NAML],
  aliases: ['nam', 'namldef'],
});

export const RABDEF = new Definitions('$RABDEF', {
  constants: [named('RAB$C_', { BID: 1, ...ACCESS_MODES, STM: 3, MAXRAC: 2 })],
  layouts: [RAB],
  aliases: ['rab'],
});

export const RMSDEF = new Definitions('$RMSDEF', { statuses: ['RMS'] });
