#include <stdint.h>

enum { HANDLERS = 64 };

/* The C library keeps its own list to itself, so this one is for SHOW EXIT_HANDLERS. */
struct dcl$exit_handlers {
    uintptr_t count, routines[HANDLERS];
};
