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
#pragma pack(pop)

#define $DESCRIPTOR(name, string) \
    struct dsc$descriptor_s name = { sizeof(string) - 1, DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)(string) }

#endif
