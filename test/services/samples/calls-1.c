/* The first release compiled this into calls-1.obj, and linked that into calls-1.exe. */
#include <descrip.h>
#include <lib$routines.h>
#include <rms.h>
#include <starlet.h>
static long long soon = -50000;
static void ring(void) { $DESCRIPTOR(text, "rang"); lib$put_output(&text); }
int main(void)
{
    $DESCRIPTOR(name, "ANSWER");
    struct FAB fab = cc$rms_fab;
    struct RAB rab = cc$rms_rab;
    sys$setimr(1, &soon, ring);
    sys$waitfr(1);
    fab.fab$l_fna = rab.rab$l_rbf = "OLD.TXT";
    fab.fab$b_fns = rab.rab$w_rsz = 7;
    rab.rab$l_fab = &fab;
    sys$create(&fab), sys$connect(&rab), sys$put(&rab), sys$close(&fab);
    return lib$set_symbol(&name, &name);
}
