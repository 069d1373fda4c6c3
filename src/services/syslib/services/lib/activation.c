/* Shareable images that a program activates for itself. */
#include "arguments.h"
#include <dlfcn.h>
#include <limits.h>

unsigned lib$signal();

/* The shell's answer: the symbol as the image spells it, and then the paths to load, each ending with a null. */
enum { ANSWER_SIZE = 8 * PATH_MAX };

ROUTINE(lib$find_image_symbol)
{
    char answer[ANSWER_SIZE];
    void *image = NULL;
    unsigned status = dcl$request("lib$$find_image", "ss-s", ARGUMENT(0), ARGUMENT(1), answer, ARGUMENT(3));
    for (const char *path = answer; status & 1 && *(path += __builtin_strlen(path) + 1);)
        if (!(image = dlopen(path, RTLD_NOW))) status = SS$_BADIMGHDR;
    if (status & 1) return store_address(call, ARGUMENT(2), dlsym(image, answer));
    if (status == LIB$_KEYNOTFOU) lib$signal((uintptr_t)(status & ~7) | 2, DCL$END_OF_C);
    else lib$signal((uintptr_t)LIB$_ACTIMAGE, (uintptr_t)1, ARGUMENT(0), (uintptr_t)status, (uintptr_t)0, DCL$END_OF_C);
    return status;
}
