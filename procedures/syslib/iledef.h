/* Made by the build, from src/services/. */
#ifndef __ILEDEF_LOADED
#define __ILEDEF_LOADED
#if __SIZEOF_POINTER__ == 4
#define ILE2$C_LENGTH 8
#define ILE2$K_LENGTH 8
#define ILE3$C_LENGTH 12
#define ILE3$K_LENGTH 12
#pragma pack(push, 1)
struct ILE2 {
    unsigned short ile2$w_length;
    unsigned short ile2$w_code;
    void *ile2$ps_bufaddr;
} __attribute__((aligned(4)));
#define ile2def ILE2
struct ILE3 {
    unsigned short ile3$w_length;
    unsigned short ile3$w_code;
    void *ile3$ps_bufaddr;
    void *ile3$ps_retlen_addr;
} __attribute__((aligned(4)));
#define ile3def ILE3
#pragma pack(pop)
#else
#define ILE2$C_LENGTH 16
#define ILE2$K_LENGTH 16
#define ILE3$C_LENGTH 24
#define ILE3$K_LENGTH 24
#pragma pack(push, 1)
struct ILE2 {
    unsigned short ile2$w_length;
    unsigned short ile2$w_code;
    unsigned char :8, :8, :8, :8; void *ile2$ps_bufaddr;
} __attribute__((aligned(8)));
#define ile2def ILE2
struct ILE3 {
    unsigned short ile3$w_length;
    unsigned short ile3$w_code;
    unsigned char :8, :8, :8, :8; void *ile3$ps_bufaddr;
    void *ile3$ps_retlen_addr;
} __attribute__((aligned(8)));
#define ile3def ILE3
#pragma pack(pop)
#endif
#define _ile2 ILE2
#define _ile3 ILE3
typedef struct ILE2 ILE2;
typedef struct ILE3 ILE3;
#endif
