/* The host's <stdio.h>, and DEC's additions. */
#if defined __STDIO_LOADED || defined __cplusplus || defined _FILE_OFFSET_BITS
#include_next <stdio.h>
#else
#define __STDIO_LOADED

/* A macro of the program's may hand fopen RMS options, so it has no prototype. */
#pragma push_macro("fopen")
#undef fopen
#define fopen dcl$host_fopen
#include_next <stdio.h>
#undef fopen
FILE *fopen();
#pragma pop_macro("fopen")

char *fgetname();
#if defined __VMS && !defined _ANSI_C_SOURCE && !defined TRUE
#define TRUE 1
#define FALSE 0
#endif
#endif
