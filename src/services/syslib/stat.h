/* The host's header, and DEC's name for its structure. */
#ifndef __STAT_LOADED
#define __STAT_LOADED

#include <sys/stat.h>

typedef struct stat stat_t;

#endif
