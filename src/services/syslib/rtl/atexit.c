/* atexit, which also tells the debugger. It stands apart, so that a shareable image that calls it gets no start-up code. */
#include <stddef.h>
#include "atexit.h"

/* Only an executable image has the list. */
extern struct dcl$exit_handlers dcl$debug_exit_handlers __attribute__((weak));
extern void *__dso_handle;
int __cxa_atexit(void (*routine)(void), void *argument, void *image);

__attribute__((weak, visibility("hidden"))) int atexit(void (*routine)(void))
{
    __auto_type list = &dcl$debug_exit_handlers;
    if (list && list->count < HANDLERS) list->routines[list->count++] = (uintptr_t)routine;
    return __cxa_atexit(routine, NULL, __dso_handle);
}
