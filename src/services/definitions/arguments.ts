/** What calls of every family pass: descriptors, item lists, status blocks and event flags. */
import { Definitions, named, numbered } from '../definition.ts';
import { Layout } from '../layout.ts';

export const NO_EVENT_FLAG = 128;

export const DESCRIPTOR_TYPES = {
  ...numbered(
    0,
    'Z V BU WU LU QU B W L Q F D FC DC T NU NL NLO NR NRO NZ P ZI ZEM DSC OU O G H GC HC CIT BPV BLV VU ADT',
  ),
  VT: 37,
  ...numbered(52, 'FS FT FSC FTC WC FX FXC'),
};
export const DESCRIPTOR_CLASSES = numbered(0, 'Z S D V A P PI J JI SD NCA VS VSA UBS UBA SB UBSB');

export const ILE2 = new Layout('ILE2', 'w_length w_code ps_bufaddr', { sizeNames: ['ILE2$C_LENGTH', 'ILE2$K_LENGTH'] });
export const ILE3 = new Layout('ILE3', 'w_length w_code ps_bufaddr ps_retlen_addr', {
  sizeNames: ['ILE3$C_LENGTH', 'ILE3$K_LENGTH'],
});
export const IOSB = new Layout('IOSB', 'w_status w_bcnt l_getxxi_status@0 l_dev_depend l_pid@4');

export const DSCDEF = new Definitions('$DSCDEF', {
  constants: [named('DSC$K_DTYPE_', DESCRIPTOR_TYPES), named('DSC$K_CLASS_', DESCRIPTOR_CLASSES)],
  layouts: [new Layout('DSC1', 'w_length w_maxstrlen@0 b_dtype b_class a_pointer', { prefix: 'DSC' })],
});

export const EFNDEF = new Definitions('$EFNDEF', { constants: [{ EFN$C_ENF: NO_EVENT_FLAG }] });

export const ILEDEF = new Definitions('$ILEDEF', {
  layouts: [ILE2, ILE3],
  c: ['#define _ile2 ILE2', '#define _ile3 ILE3', 'typedef struct ILE2 ILE2;', 'typedef struct ILE3 ILE3;'],
});

export const IOSBDEF = new Definitions('$IOSBDEF', {
  layouts: [IOSB],
  c: ['#define _iosb IOSB', 'typedef struct IOSB IOSB;'],
});
