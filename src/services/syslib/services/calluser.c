/*
 * The program in which TPU's CALL_USER routine runs, so that a crash of the routine is not the editor's. It loads the
 * shareable image, and then makes the calls that the shell asks for. src/services/call-user.ts is the other end.
 */
#include "call.h"
#include <dlfcn.h>
#include <ssdef.h>
#include <stdio.h>

/* What LINK would tell the start-up code: no stack size is asked for. */
const uint64_t dcl$settings = 0;

/* The arguments are the image's path and the routine's name. */
int main(int count, char **arguments)
{
    void *image = count == 3 ? dlopen(arguments[1], RTLD_LAZY) : NULL;
    void *routine = image ? dlsym(image, arguments[2]) : NULL;
    if (routine) return dcl$request("tpu$serve", "-", routine);
    fprintf(stderr, "%s\n", count == 3 ? dlerror() : "this program is only for TPU to run");
    return SS$_ABORT;
}
