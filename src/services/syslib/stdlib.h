/* The host's <stdlib.h>, but an exit value is a VMS status, in which 1 means success. */
#include_next <stdlib.h>

#ifndef _POSIX_EXIT
#undef EXIT_FAILURE
#define EXIT_FAILURE 0x10000002
#endif
