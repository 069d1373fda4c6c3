/**
 * RMS's control blocks. Each layout is given once, for the headers and for the routines. A field is named as on VMS,
 * after a letter for its size; but an address, which VMS calls a longword, is `a` and takes 64 bits.
 */
import { alignUp } from '../../image/elf/format.ts';
import { bits } from './constants.ts';

const SIZES: Record<string, number> = { b: 1, t: 1, w: 2, l: 4, a: 8 };

export interface Field {
  readonly name: string;
  readonly letter: string;
  readonly size: number;
  readonly count: number;
  readonly offset: number;
}

export class BlockLayout {
  readonly fields = new Map<string, Field>();
  readonly size: number;

  constructor(
    readonly name: string,
    /** What its first byte must be. */
    readonly id: number,
    fields: string,
    /** The options within some of its fields. */
    readonly options: Record<string, Record<string, number>>,
  ) {
    let end = 0;
    for (const [, letter = '', name = '', count = 1] of fields.matchAll(/(\w)_(\w+)(?:\[(\d+)\])?/g)) {
      const size = SIZES[letter] as number;
      const field = { name, letter, size, count: Number(count), offset: alignUp(end, size) };
      // The NAM block has both a length and an address for each part of a name.
      this.fields.set(this.fields.has(name) ? `${name}Address` : name, field);
      end = field.offset + size * field.count;
    }
    this.size = alignUp(end, 8);
  }
}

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

export const FAB = new BlockLayout(
  'FAB',
  3,
  `b_bid b_bln w_ifi l_fop l_sts l_stv l_alq w_deq b_fac b_shr l_ctx b_rtv b_org b_rat b_rfm l_jnl a_xab a_nam a_fna a_dna
  b_fns b_dns w_mrs l_mrn w_bls b_bks b_fsz l_dev l_sdc w_gbc b_acmodes b_rcf`,
  { fop: FOP, fac: FAC, shr: SHR, rat: RAT },
);

export const NAM = new BlockLayout(
  'NAM',
  2,
  `b_bid b_bln b_rss b_rsl a_rsa b_nop b_rfs b_ess b_esl a_esa a_rlf t_dvi[16] w_fid[3] w_did[3] l_wcc l_fnb
  b_node b_dev b_dir b_name b_type b_ver a_node a_dev a_dir a_name a_type a_ver`,
  { nop: NOP, fnb: FNB },
);

export const RAB = new BlockLayout(
  'RAB',
  1,
  `b_bid b_bln w_isi l_rop l_sts l_stv w_rfa[3] l_ctx b_rac b_tmo w_usz w_rsz a_ubf a_rbf a_rhb a_pbf b_psz b_krf b_mbf b_mbc
  l_bkt a_fab a_xab`,
  { rop: ROP },
);
