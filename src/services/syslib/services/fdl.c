/* The memory of the blocks that FDL$PARSE makes. src/services/routines/utilities/fdl.ts fills it. */
#include "call.h"
#include <rmsdef.h>
#include <ssdef.h>
#include <stdlib.h>
#include <sys/mman.h>

/* Enough for 255 keys and areas. */
enum { ARENA_SIZE = 1 << 16 };

static struct arena {
    struct arena *next;
    char *memory;
} *arenas;

ROUTINE(fdl$parse)
{
    /* Fortran keeps the addresses in longwords. */
    char *memory = mmap(NULL, ARENA_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1, 0);
    struct arena *arena = memory == MAP_FAILED ? NULL : malloc(sizeof *arena);
    if (!arena) return SS$_INSFMEM;
    call->signature = "s--rs--";
    call->count = 7;
    call->argument[6] = (uintptr_t)memory;
    const unsigned status = dcl$ask_shell(call);
    if (status & 1) {
        *arena = (struct arena){ arenas, memory };
        arenas = arena;
    } else {
        munmap(memory, ARENA_SIZE);
        free(arena);
    }
    return status;
}

/* The RAB and the XABs go with their FAB. */
ROUTINE(fdl$release)
{
    uintptr_t fab = 0;
    if (!ARGUMENT(0)) return RMS$_NORMAL;
    if (!dcl$read(&fab, ARGUMENT(0), call->is_fortran ? sizeof(int) : sizeof fab)) return SS$_ACCVIO;
    for (struct arena **place = &arenas, *each; (each = *place); place = &each->next) {
        if (fab - (uintptr_t)each->memory >= ARENA_SIZE) continue;
        *place = each->next;
        munmap(each->memory, ARENA_SIZE);
        free(each);
        return RMS$_NORMAL;
    }
    return RMS$_FAB;
}
