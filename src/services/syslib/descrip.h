/* Argument descriptors. Each is 8 bytes under the VMS target, and 16 where an address takes 64 bits. */
#ifndef __DESCRIP_LOADED
#define __DESCRIP_LOADED

#include <dscdef.h>

#define DCL$DESCRIPTOR(type, length) \
    struct type { \
        unsigned short length; \
        unsigned char dsc$b_dtype; \
        unsigned char dsc$b_class; \
        char *dsc$a_pointer __attribute__((aligned(sizeof(char *)))); \
    }

/* The layout holds whatever the program says of member alignment. */
#pragma pack(push, 8)
DCL$DESCRIPTOR(dsc$descriptor, dsc$w_length);
DCL$DESCRIPTOR(dsc$descriptor_s, dsc$w_length);
DCL$DESCRIPTOR(dsc$descriptor_d, dsc$w_length);
DCL$DESCRIPTOR(dsc$descriptor_vs, dsc$w_maxstrlen);

/* An array. The length is that of one element, and dsc$l_arsize that of them all. */
struct dsc$descriptor_a {
    unsigned short dsc$w_length;
    unsigned char dsc$b_dtype;
    unsigned char dsc$b_class;
    char *dsc$a_pointer __attribute__((aligned(sizeof(char *))));
    signed char dsc$b_scale;
    unsigned char dsc$b_digits;
    struct {
        unsigned char : 3, dsc$v_fl_binscale : 1, dsc$v_fl_redim : 1, dsc$v_fl_column : 1, dsc$v_fl_coeff : 1,
            dsc$v_fl_bounds : 1;
    } dsc$b_aflags;
    unsigned char dsc$b_dimct;
    unsigned int dsc$l_arsize;
};
#pragma pack(pop)

#if __SIZEOF_POINTER__ == 4
/* The 64-bit form of a fixed string, which its first word of 1 and its second longword of -1 mark. */
#define DSC64$K_DTYPE_T DSC$K_DTYPE_T
#define DSC64$K_CLASS_S DSC$K_CLASS_S
struct dsc64$descriptor_s {
    unsigned short dsc64$w_mbo;
    unsigned char dsc64$b_dtype;
    unsigned char dsc64$b_class;
    int dsc64$l_mbmo;
    unsigned long long dsc64$q_length;
    char *dsc64$pq_pointer;
    int : 32;
};

#define $DESCRIPTOR64(name, string) \
    struct dsc64$descriptor_s name = { 1, DSC$K_DTYPE_T, DSC$K_CLASS_S, -1, sizeof(string) - 1, (char *)(string) }
#endif

#define $DESCRIPTOR(name, string) \
    struct dsc$descriptor_s name = { sizeof(string) - 1, DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)(string) }

#endif
