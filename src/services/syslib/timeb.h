/* The host's header, and DEC's name for its structure. */
#ifndef __TIMEB_LOADED
#define __TIMEB_LOADED

#include <sys/timeb.h>

typedef struct timeb timeb_t;

#endif
