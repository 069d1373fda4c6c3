/* The librarian's routines that need something of the image's. src/services/routines/utilities/ does their work. */
#include "call.h"

enum { LONGEST_RECORD = 32767, STANDARD_OUTPUT = 1, STANDARD_INPUT = 2 };

unsigned lib$put_output() __attribute__((weak));
unsigned lib$get_input() __attribute__((weak));

ROUTINE(lbr$get_record)
{
    static char record[LONGEST_RECORD];
    call->signature = "ro--";
    call->count = 4;
    call->argument[3] = (uintptr_t)record;
    return dcl$ask_shell(call);
}

/* A caller in Fortran may pass these two, which take descriptors where its own routines take lengths. */
ROUTINE(lbr$output_help)
{
    call->signature = "-rssr--";
    call->count = 7;
    call->argument[6] = (ARGUMENT(0) == lib$put_output ? STANDARD_OUTPUT : 0) | (ARGUMENT(5) == lib$get_input ? STANDARD_INPUT : 0);
    return dcl$ask_shell(call);
}
