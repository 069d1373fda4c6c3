/* The routines that establish handlers, signal and unwind. ../rtl/handlers.c does the work. */
#include "../rtl/channel.h"
#include "../rtl/handlers.h"
#include "call.h"
#include <libdef.h>
#include <ssdef.h>
#include <stsdef.h>

/* A shareable image lacks them if a host program has loaded it. */
#pragma weak dcl$handlers
#pragma weak dcl$channel

static unsigned as_severe(unsigned status)
{
    return (status & ~STS$M_SEVERITY) | STS$K_SEVERE;
}

/* The shell calls this with what one of its routines signals. An unwind waits until that routine has returned. */
static unsigned offer_for_shell(unsigned status)
{
    unsigned signal[] = { 4, status, 0, (uintptr_t)__builtin_return_address(0), 0 };
    return dcl$handlers.signal(__builtin_return_address(0), signal);
}

static unsigned establish(struct dcl$call *call, dcl$handler *handler)
{
    static int has_told_shell;
    if (!&dcl$handlers) return 0;
    if (dcl$channel >= 0 && !has_told_shell) has_told_shell = dcl$request("lib$$handlers", "-", offer_for_shell);
    return (uintptr_t)dcl$handlers.establish(call->caller, handler);
}

ROUTINE(lib$establish)
{
    return establish(call, ARGUMENT(0));
}

ROUTINE(vaxc$establish)
{
    return establish(call, ARGUMENT(0));
}

ROUTINE(lib$revert)
{
    return establish(call, NULL);
}

/* Returns whether a handler continued. If none did, the call is left with the handlers' changes to its arguments. */
static int is_handled(struct dcl$call *call)
{
    unsigned signal[DCL$MOST_ARGUMENTS + 3] = { call->count + 2 };
    if (!&dcl$handlers) return 0;
    for (int i = 0; i < call->count; i++) signal[1 + i] = call->argument[i];
    signal[1 + call->count] = (uintptr_t)call->caller;
    const enum dcl$verdict verdict = dcl$handlers.signal(call->caller, signal);
    dcl$handlers.unwind();
    /* An address that no handler has touched keeps its upper half. */
    for (int i = 0; i < call->count; i++)
        if (signal[1 + i] != (unsigned)call->argument[i]) call->argument[i] = signal[1 + i];
    return verdict == DCL$CONTINUED;
}

ROUTINE(lib$signal)
{
    if (is_handled(call)) return SS$_NORMAL;
    return dcl$ask_shell(call);
}

ROUTINE(lib$stop)
{
    call->argument[0] = as_severe(call->argument[0]);
    if (is_handled(call)) {
        call->argument[0] = LIB$_ATTCONSTO;
        call->count = 1;
    }
    return dcl$ask_shell(call);
}

ROUTINE(sys$unwind)
{
    int depth;
    if (ARGUMENT(0) && dcl$read(&depth, ARGUMENT(0), sizeof depth) != sizeof depth) return SS$_ACCVIO;
    return &dcl$handlers ? dcl$handlers.ask_unwind(ARGUMENT(0) ? &depth : NULL, ARGUMENT(1)) : SS$_NOSIGNAL;
}

ROUTINE(lib$sig_to_ret)
{
    unsigned signal[2];
    struct chf$mech_array *mechanism = ARGUMENT(1);
    if (dcl$read(signal, ARGUMENT(0), sizeof signal) != sizeof signal) return SS$_ACCVIO;
    if (signal[1] == SS$_UNWIND) return SS$_NORMAL;
    const unsigned status = dcl$write(&mechanism->chf$ih_mch_savr0, &(uint64_t){ signal[1] }, sizeof(uint64_t));
    if (!(status & 1)) return status;
    return &dcl$handlers ? dcl$handlers.ask_unwind(NULL, NULL) : SS$_NOSIGNAL;
}

ROUTINE(lib$sig_to_stop)
{
    unsigned signal[2];
    if (dcl$read(signal, ARGUMENT(0), sizeof signal) != sizeof signal) return SS$_ACCVIO;
    if (signal[1] == SS$_UNWIND) return LIB$_INVARG;
    signal[1] = as_severe(signal[1]);
    const unsigned status = dcl$write(ARGUMENT(0), signal, sizeof signal);
    return status & 1 ? SS$_RESIGNAL : status;
}
