/* The routines whose business is all within the image: its exit, its memory and its unit numbers. */
#include "call.h"
#include <libdef.h>
#include <malloc.h>
#include <ssdef.h>
#include <stdlib.h>
#include <stsdef.h>

enum { FIRST_UNIT = 100, UNIT_COUNT = 200 };

static const uint64_t BLOCK_MARK = 0x4c49422447455456;

struct block {
    uint64_t mark, size;
};

static char is_allocated[UNIT_COUNT];

ROUTINE(sys$exit)
{
    exit(call->count > 0 ? call->argument[0] : SS$_NORMAL);
}

ROUTINE(lib$match_cond)
{
    unsigned wanted, other;
    if (dcl$read(&wanted, ARGUMENT(0), sizeof wanted) != sizeof wanted) return 0;
    for (int i = 1; i < call->count; i++) {
        if (dcl$read(&other, ARGUMENT(i), sizeof other) != sizeof other) continue;
        /* A shared message is the same whichever facility has it. */
        const unsigned mask = wanted & other & STS$M_FAC_SP ? STS$M_COND_ID : STS$M_MSG_NO;
        if ((wanted & mask) == (other & mask)) return i;
    }
    return 0;
}

/* Fortran keeps an address in a longword, so its blocks must come from the heap, which lies low. */
static size_t address_size(const struct dcl$call *call)
{
    return call->is_fortran ? sizeof(int) : sizeof(void *);
}

ROUTINE(lib$get_vm)
{
    int size;
    if (dcl$read(&size, ARGUMENT(0), sizeof size) != sizeof size) return SS$_ACCVIO;
    if (size <= 0) return LIB$_BADBLOSIZ;
    if (call->is_fortran) mallopt(M_MMAP_MAX, 0);
    struct block *block = malloc(sizeof *block + size), *start = block + 1;
    const int is_usable = block && !(call->is_fortran && (uintptr_t)start + size > INT32_MAX);
    const unsigned status = is_usable ? dcl$write(ARGUMENT(1), &start, address_size(call)) : LIB$_INSVIRMEM;
    if (status & 1) *block = (struct block){ BLOCK_MARK, size };
    else free(block);
    return status;
}

ROUTINE(lib$free_vm)
{
    struct block *start = NULL, block;
    dcl$read(&start, ARGUMENT(1), address_size(call));
    if (dcl$read(&block, start - 1, sizeof block) != sizeof block || block.mark != BLOCK_MARK) return LIB$_BADBLOADR;
    *(volatile uint64_t *)&start[-1].mark = 0;
    free(start - 1);
    return SS$_NORMAL;
}

ROUTINE(lib$get_lun)
{
    int unit = FIRST_UNIT;
    while (unit < FIRST_UNIT + UNIT_COUNT && is_allocated[unit - FIRST_UNIT]) unit++;
    if (unit == FIRST_UNIT + UNIT_COUNT) return LIB$_INSLUN;
    is_allocated[unit - FIRST_UNIT] = 1;
    return dcl$write(ARGUMENT(0), &unit, sizeof unit);
}

ROUTINE(lib$free_lun)
{
    int unit = 0;
    dcl$read(&unit, ARGUMENT(0), sizeof unit);
    if (unit < FIRST_UNIT || unit >= FIRST_UNIT + UNIT_COUNT) return LIB$_LUNRESSYS;
    if (!is_allocated[unit - FIRST_UNIT]) return LIB$_LUNALRFRE;
    is_allocated[unit - FIRST_UNIT] = 0;
    return SS$_NORMAL;
}
