/* The status block that a system service fills in when it completes. */
#ifndef __IOSBDEF_LOADED
#define __IOSBDEF_LOADED

typedef struct _iosb {
    union {
        struct {
            unsigned short iosb$w_status;
            unsigned short iosb$w_bcnt;
        };
        unsigned int iosb$l_getxxi_status;
    };
    unsigned int iosb$l_dev_depend;
} IOSB;

#endif
