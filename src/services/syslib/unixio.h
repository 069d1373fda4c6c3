/* DEC C's declarations of UNIX-style input and output. */
#ifndef __UNIXIO_LOADED
#define __UNIXIO_LOADED

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <unistd.h>

#ifndef __cplusplus
int delete(const char *);
#endif

#endif
