/** RMS's extended attribute blocks. Each starts with its code, its length and the address of the next. */
import { bits, Definitions, masks, named, numbered } from '../definition.ts';
import { Layout, type LayoutOptions } from '../layout.ts';

export const XAB_CODES = { DAT: 18, PRO: 19, ALL: 20, KEY: 21, SUM: 22, FHC: 29, RDT: 30, TRM: 31, ITM: 36 };
export const KEY_FLAGS = bits('DUP CHG NUL IDX_NCMPR - - KEY_NCMPR DAT_NCMPR');
export const KEY_TYPES = {
  ...numbered(0, 'STG IN2 BN2 IN4 BN4 PAC IN8 BN8 COL'),
  ...numbered(32, 'DSTG DIN2 DBN2 DIN4 DBN4 DPAC DIN8 DBN8 DCOL'),
};

function xab(kind: keyof typeof XAB_CODES, size: number, fields: string, flags?: LayoutOptions['bits']): Layout {
  return new Layout(`XAB${kind}`, `b_cod b_bln a_nxt@4 ${fields}`, {
    prefix: 'XAB',
    size,
    bits: flags,
    pointers: { nxt: 'void' },
    // A protection of all ones asks for the default.
    initial: { cod: XAB_CODES[kind], ...(kind === 'PRO' && { pro: 0xffff }) },
    sizeNames: [`XAB$C_${kind}LEN`, `XAB$K_${kind}LEN`],
  });
}

/** A key's eight segments have a name each, over the array. */
function segments(field: string, offset: number, size: number): string {
  const each = Array.from({ length: 8 }, (_, place) => `${field}${place}@${offset + size * place}`);
  return `${field}[8] ${each.join(' ')}`;
}

export const XABS = {
  ALL: xab('ALL', 32, 'b_aop b_aln w_vol l_loc l_alq w_deq b_bkz b_aid w_rfi[3]', {
    aop: bits('HRD ONC - - - CBT - CTG'),
  }),
  DAT: xab('DAT', 60, 'w_rvn q_rdt@12 q_cdt q_edt q_bdt q_acc q_att'),
  FHC: xab('FHC', 44, 'b_rfo b_atr w_lrl l_hbk l_ebk w_ffb b_bkz b_hsz w_mrz w_dxq w_gbc w_verlimit@38 l_sbn', {
    atr: bits('FTN CR PRN BLK MSB'),
  }),
  ITM: xab('ITM', 32, 'a_itemlist b_mode'),
  KEY: xab(
    'KEY',
    100,
    `b_ian b_lan b_dan b_lvl b_ibs b_dbs l_rvb@14 b_flg b_dtp b_nsg b_nul b_tks b_ref w_mrl w_ifl w_dfl
    ${segments('w_pos', 30, 2)} ${segments('b_siz', 46, 1)} a_knm@56 l_dvb b_typ[8] b_prolog a_coltbl@76 l_colsiz a_colnam`,
    { flg: KEY_FLAGS },
  ),
  PRO: xab(
    'PRO',
    88,
    'w_pro b_mtacc b_prot_opt l_uic w_mbm@12 w_grp@14 b_prot_mode@16 a_aclbuf@24 w_aclsiz w_acllen l_aclctx l_aclsts',
    { prot_opt: bits('PROPAGATE') },
  ),
  RDT: xab('RDT', 20, 'w_rvn q_rdt@12'),
  SUM: xab('SUM', 12, 'b_noa b_nok w_pvn'),
  TRM: xab('TRM', 36, 'a_itmlst w_itmlst_len'),
};

export const XAB_ITEMS = {
  UCHAR: 128,
  ...numbered(130, 'UCHAR_NOBACKUP UCHAR_WRITEBACK UCHAR_READCHECK UCHAR_WRITECHECK UCHAR_CONTIGB UCHAR_LOCKED'),
  ...numbered(136, 'UCHAR_CONTIG UCHAR_BADACL UCHAR_SPOOL UCHAR_DIRECTORY UCHAR_BADBLOCK UCHAR_MARKDEL'),
};
export const ITEM_MODES = { SENSEMODE: 1, SETMODE: 2 };

const CONSTANTS: Record<string, Record<string, number>> = {
  ALL: named('XAB$C_', numbered(0, 'ANY CYL LBN VBN RFI')),
  ITM: { ...named('XAB$K_', ITEM_MODES), ...named('XAB$_', XAB_ITEMS) },
  PRO: {
    ...masks('XAB', { ...bits('NOREAD NOWRITE NOEXE NODEL'), SYS: 0xf, OWN: 0xf0, GRP: 0xf00, WLD: 0xf000 }),
  },
  KEY: named('XAB$C_', { ...KEY_TYPES, PRG1: 1, PRG2: 2, PRG3: 3 }),
};

export const XAB_MODULES = Object.entries(XABS).map(
  ([kind, layout]) =>
    new Definitions(`$XAB${kind}DEF`, {
      constants: [{ [`XAB$C_${kind}`]: XAB_CODES[kind as keyof typeof XABS] }, CONSTANTS[kind] ?? {}],
      layouts: [layout],
    }),
);

export const XABDEF = new Definitions('$XABDEF', {
  layouts: [new Layout('XAB', 'b_cod b_bln a_nxt@4', { pointers: { nxt: 'void' } })],
  c: Object.keys(XABS).map((kind) => `#include <xab${kind.toLowerCase()}def.h>`),
  aliases: ['xab'],
});
