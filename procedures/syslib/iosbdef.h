/* Made by the build, from src/services/. */
#ifndef __IOSBDEF_LOADED
#define __IOSBDEF_LOADED
#pragma pack(push, 1)
struct IOSB {
    union { struct { unsigned short iosb$w_status; unsigned short iosb$w_bcnt; }; unsigned int iosb$l_getxxi_status; };
    union { unsigned int iosb$l_dev_depend; unsigned int iosb$l_pid; };
} __attribute__((aligned(4)));
#define iosbdef IOSB
#pragma pack(pop)
#define _iosb IOSB
typedef struct IOSB IOSB;
#endif
