/* DEC's struct stat, in the place of the host's. ../../services/decc.c fills it. */
#if defined __USE_FILE_OFFSET64
#include_next <bits/struct_stat.h>
#elif !defined _BITS_STRUCT_STAT_H
#define _BITS_STRUCT_STAT_H 1

struct stat {
#if defined _USE_STD_STAT
    unsigned long st_dev;
    unsigned long long st_ino;
#else
    char *st_dev;
    unsigned short st_ino[3], st_fill;
#endif
    unsigned int st_mode, st_nlink, st_uid, st_gid, st_rdev;
    long st_size, st_atime, st_mtime, st_ctime, st_blksize, st_blocks;
    char st_fab_rfm, st_fab_rat, st_fab_fsz;
    unsigned int st_fab_mrs;
};

typedef struct stat stat_t;
#endif
