/* The host's <stdio.h>, and DEC's additions. */
#include_next <stdio.h>

#if !defined __STDIO_LOADED && !defined __cplusplus
#define __STDIO_LOADED
char *fgetname();
#endif
