/* LIB$FILE_SCAN, which is $PARSE and $SEARCH in a loop. */
#include "arguments.h"
#include <rms.h>
#include <rmsdef.h>

unsigned sys$parse(), sys$search();

ROUTINE(lib$file_scan)
{
    dcl$procedure *on_success = ARGUMENT(1), *on_error = ARGUMENT(2);
    struct FAB *fab = ARGUMENT(0);
    unsigned status = sys$parse(fab, DCL$END_OF_C);
    while (status & 1 && (status = sys$search(fab, DCL$END_OF_C)) & 1) {
        if (on_success) on_success(fab);
        if (!(fab->fab$l_nam->nam$l_fnb & NAM$M_WILDCARD)) return status;
    }
    if (status != RMS$_NMF && on_error) on_error(fab);
    return status;
}

/* Parsing anew ends the search that the NAM holds. */
ROUTINE(lib$file_scan_end)
{
    if (ARGUMENT(0)) sys$parse(ARGUMENT(0), DCL$END_OF_C);
    return ARGUMENT(1) ? dcl$write(ARGUMENT(1), &(int){ 0 }, sizeof(int)) : SS$_NORMAL;
}
