/* The routines whose business is all within the image: its exit and its unit numbers. */
#include "call.h"
#include <libdef.h>
#include <ssdef.h>
#include <stdlib.h>
#include <stsdef.h>

enum { FIRST_UNIT = 100, UNIT_COUNT = 200 };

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
