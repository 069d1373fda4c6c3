/* An entry of an item list: 24 bytes, where VMS has 12. A longword of zero ends the list. */
#ifndef __ILEDEF_LOADED
#define __ILEDEF_LOADED

typedef struct _ile3 {
    unsigned short ile3$w_length;
    unsigned short ile3$w_code;
    void *ile3$ps_bufaddr;
    unsigned short *ile3$ps_retlen_addr;
} ILE3;

#endif
