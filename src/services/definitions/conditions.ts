/** The two arguments of a condition handler, as on Alpha. The names that VAX programs use lead to the same fields. */
import { Definitions, named } from '../definition.ts';

export const CHFDEF = new Definitions('$CHFDEF', {
  constants: [named('CHF$S_', { CHFDEF1: 12, CHFDEF2: 72 })],
  c: [
    'typedef struct chf$signal_array {',
    '    union { int chf$is_sig_args; unsigned int chf$l_sig_args; };',
    '    union { int chf$is_sig_name; unsigned int chf$l_sig_name; };',
    '    union { int chf$is_sig_arg1; unsigned int chf$l_sig_arg1; };',
    '} CHFDEF1;',
    'typedef struct chf$mech_array {',
    '    union { int chf$is_mch_args; unsigned int chf$l_mch_args; };',
    '    int chf$is_mch_flags;',
    '    union { long long chf$q_mch_frame; void *chf$ph_mch_frame; unsigned int chf$l_mch_frame; };',
    '    union { int chf$is_mch_depth; int chf$l_mch_depth; int chf$q_mch_depth; };',
    '    int chf$is_mch_resvd1;',
    '    union { long long chf$q_mch_daddr; void *chf$ph_mch_daddr; };',
    '    union { long long chf$q_mch_esf_addr; void *chf$ph_mch_esf_addr; };',
    '    union { long long chf$q_mch_sig_addr; void *chf$ph_mch_sig_addr; };',
    '    long long chf$ph_mch_sig64_addr;',
    '    union {',
    '        long long chf$ih_mch_savr0, chf$q_mch_savr0, chf$ih_mch_retval;',
    '        unsigned int chf$il_mch_savr0_low, chf$l_mch_savr0;',
    '    };',
    '    union {',
    '        long long chf$ih_mch_savr1, chf$q_mch_savr1, chf$ih_mch_retval2;',
    '        unsigned int chf$il_mch_savr1_low, chf$l_mch_savr1;',
    '    };',
    '} CHFDEF2;',
  ],
});
