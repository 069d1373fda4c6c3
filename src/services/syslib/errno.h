/* The host's <errno.h>, and DEC's additions. */
#include_next <errno.h>

#ifndef EVMSERR
#define EVMSERR 65535
extern int vaxc$errno;
#endif
