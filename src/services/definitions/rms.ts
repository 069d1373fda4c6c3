/** RMS's control blocks. Under HOST their released layouts must stay, so a new field is an overlay or comes last. */
import { bits, Definitions, named } from '../definition.ts';
import { Layout } from '../layout.ts';

export const FOP = bits(
  'ASY MXV SUP TMP TMD DFW SQO RWO POS WCK NEF RWC DMO SPL SCF DLT NFS UFO PPF INP CTG CBT SYNCSTS RCK NAM CIF - ESC TEF OFP',
);
export const FAC = bits('PUT GET DEL UPD TRN BIO BRO EXE');
export const SHR = bits('SHRPUT SHRGET SHRDEL SHRUPD MSE NIL UPI NQL');
export const RAT = bits('FTN CR PRN BLK');
export const ROP = bits(
  'ASY TPT REA RRL UIF MAS FDL REV EOF RAH WBH BIO CDK LOA LIM SYNCSTS LOC WAT ULK RLK NLK KGE KGT NXR RNE TMO CVT RNF ETO PTA PMT CCO',
);
export const NOP = bits('PWD - - SYNCHK NOCONCEAL SLPARSE SRCHXABS');
export const FNB = bits(
  'EXP_VER EXP_TYPE EXP_NAME WILD_VER WILD_TYPE WILD_NAME EXP_DIR EXP_DEV WILDCARD - - SEARCH_LIST CNCL_DEV ROOT_DIR LOWVER HIGHVER PPF NODE QUOTED GRP_MBR WILD_DIR',
);

/** Numbered from 0. */
export const RECORD_FORMATS = ['UDF', 'FIX', 'VAR', 'VFC', 'STM', 'STMLF', 'STMCR'];
export const ORGANIZATIONS = { SEQ: 0, REL: 16, IDX: 32 };
export const ACCESS_MODES = { SEQ: 0, KEY: 1, RFA: 2 };

export const FAB = new Layout(
  'FAB',
  `b_bid b_bln w_ifi l_fop l_sts l_stv l_alq w_deq b_fac b_shr l_ctx b_rtv b_org b_rat b_rfm l_jnl b_journal@32
  b_ru_facility@33 a_xab a_nam a_naml@40 a_fna a_dna b_fns b_dns w_mrs l_mrn w_bls b_bks b_fsz l_dev l_sdc w_gbc
  b_acmodes b_rcf`,
  {
    size: 80,
    bits: { fop: FOP, fac: FAC, shr: SHR, rat: RAT },
    pointers: { nam: 'NAM', naml: 'NAML', xab: 'void' },
    initial: { bid: 3, rfm: RECORD_FORMATS.indexOf('VAR') },
    sizeNames: ['FAB$C_BLN', 'FAB$K_BLN'],
  },
);

export const NAM = new Layout(
  'NAM',
  `b_bid b_bln b_rss b_rsl a_rsa b_nop b_rfs b_ess b_esl a_esa a_rlf t_dvi[16] w_fid[3] w_did[3] l_wcc l_fnb
  b_node b_dev b_dir b_name b_type b_ver a_node@64 a_dev a_dir a_name a_type a_ver`,
  {
    size: 96,
    bits: { nop: NOP, fnb: FNB },
    pointers: { rlf: 'NAM' },
    initial: { bid: 2 },
    sizeNames: ['NAM$C_BLN', 'NAM$K_BLN'],
  },
);

export const RAB = new Layout(
  'RAB',
  `b_bid b_bln w_isi l_rop l_sts l_stv w_stv0@12 w_stv2@14 w_rfa[3] l_rfa0@16 w_rfa4@20 l_ctx@24 b_rac@30 b_tmo w_usz w_rsz
  a_ubf a_rbf a_rhb a_pbf a_kbf@48 b_psz b_ksz@52 b_krf b_mbf b_mbc l_bkt l_dct@56 a_fab a_xab`,
  {
    bits: { rop: ROP },
    pointers: { fab: 'FAB', xab: 'void' },
    initial: { bid: 1 },
    sizeNames: ['RAB$C_BLN', 'RAB$K_BLN'],
  },
);

const formats = Object.fromEntries(RECORD_FORMATS.map((name, code) => [name, code]));

export const FABDEF = new Definitions('$FABDEF', {
  constants: [named('FAB$C_', { BID: 3, ...ORGANIZATIONS, ...formats })],
  layouts: [FAB],
  aliases: ['fab'],
});

export const NAMDEF = new Definitions('$NAMDEF', {
  constants: [named('NAM$C_', { BID: 2, MAXRSS: 255 })],
  layouts: [NAM],
  aliases: ['nam'],
});

export const RABDEF = new Definitions('$RABDEF', {
  constants: [named('RAB$C_', { BID: 1, ...ACCESS_MODES })],
  layouts: [RAB],
  aliases: ['rab'],
});

export const RMSDEF = new Definitions('$RMSDEF', { statuses: ['RMS'] });
