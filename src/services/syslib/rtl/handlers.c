/* Offers a signal to each handler from the innermost outwards, and unwinds the stack when one asks for that. */
#include "handlers.h"
#include <ssdef.h>
#include <stddef.h>

/* A handler may be a routine of the library, which looks for this after its arguments. */
static const uint64_t END_OF_ARGUMENTS = 0x7dc1e0d0c0c0c0c0;

struct dcl$signal {
    void *pc;
    unsigned *arguments;
    struct chf$mech_array mechanism;
    enum dcl$verdict verdict;
    /* The frame whose handler is running. */
    uintptr_t establisher;
    /* Frames as far as this one were searched for an earlier signal, whose handler is still running. */
    uintptr_t searched;
    /* The outermost frame to be removed, and where its caller goes on. */
    uintptr_t last_removed;
    void *new_pc;
};

static __thread struct dcl$signal pending;

__attribute__((noipa)) static void note_signal(struct dcl$signal *signal)
{
    dcl$set_frame(__builtin_return_address(0), NULL, signal);
}

__attribute__((noipa)) static unsigned call_handler(struct dcl$signal *signal, const struct dcl$frame *frame, int depth)
{
    note_signal(signal);
    signal->establisher = signal->mechanism.chf$q_mch_frame = frame->stack;
    signal->mechanism.chf$is_mch_depth = depth;
    signal->mechanism.chf$q_mch_sig_addr = (uintptr_t)signal->arguments;
    return frame->handler(signal->arguments, &signal->mechanism, END_OF_ARGUMENTS);
}

static int offer(struct dcl$frame *frame, int depth, struct _Unwind_Context *caller, void *state)
{
    struct dcl$signal *signal = state;
    if (frame->signal && frame->signal->establisher > signal->searched) signal->searched = frame->signal->establisher;
    if (!frame->handler || frame->stack <= signal->searched) return 0;
    const unsigned status = call_handler(signal, frame, depth);
    signal->verdict = signal->last_removed ? DCL$UNWOUND : status & 1 ? DCL$CONTINUED : DCL$RESIGNALLED;
    return signal->verdict != DCL$RESIGNALLED;
}

static enum dcl$verdict raise_signal(void *pc, unsigned *arguments)
{
    struct dcl$signal signal = { pc, arguments, { CHF$S_CHFDEF2 / 8 - 1 } };
    if (dcl$may_have_handlers()) dcl$walk_frames(pc, offer, &signal);
    if (signal.verdict == DCL$UNWOUND) pending = signal;
    return signal.verdict;
}

static int find_signal(struct dcl$frame *frame, int depth, struct _Unwind_Context *caller, void *found)
{
    return (*(struct dcl$signal **)found = frame->signal) != NULL;
}

struct search {
    struct dcl$signal *signal;
    int depth, has_begun;
};

/* The walk starts in the handler, and so the frames that count begin where the signal's own address is returned to. */
static int find_last_removed(struct dcl$frame *frame, int depth, struct _Unwind_Context *caller, void *state)
{
    struct search *search = state;
    if (search->has_begun && --search->depth == 0) search->signal->last_removed = frame->stack;
    search->has_begun |= frame->stack > (uintptr_t)search->signal && frame->return_address == (uintptr_t)search->signal->pc;
    return search->depth == 0;
}

static unsigned ask_unwind(const int *depth, void *new_pc)
{
    struct dcl$signal *signal = NULL;
    dcl$walk_frames(__builtin_return_address(0), find_signal, &signal);
#if !defined(__x86_64__) && !defined(__i386__)
    return SS$_UNSUPPORTED;
#endif
    if (!signal) return SS$_NOSIGNAL;
    if (signal->last_removed) return SS$_UNWINDING;
    if (depth && *depth <= 0) return SS$_NORMAL;
    signal->new_pc = new_pc;
    if (depth) dcl$walk_frames(__builtin_return_address(0), find_last_removed, &(struct search){ signal, *depth });
    else signal->last_removed = signal->establisher;
    return signal->last_removed ? SS$_NORMAL : SS$_INSFRAME;
}

static int remove_frame(struct dcl$frame *frame, int depth, struct _Unwind_Context *caller, void *state)
{
    struct dcl$signal *signal = state;
    signal->arguments = (unsigned[]){ 1, SS$_UNWIND };
    if (frame->handler) call_handler(signal, frame, 0);
    if (frame->stack != signal->last_removed) return 0;
    dcl$return_to(caller, signal->new_pc, signal->mechanism.chf$ih_mch_savr0, signal->mechanism.chf$ih_mch_savr1);
    return 1;
}

static void unwind(void)
{
    if (!pending.last_removed) return;
    struct dcl$signal signal = pending;
    pending.last_removed = 0;
    dcl$walk_frames(__builtin_return_address(0), remove_frame, &signal);
}

static dcl$handler *establish(void *pc, dcl$handler *handler)
{
    return dcl$set_frame(pc, handler, NULL);
}

const struct dcl$handlers dcl$handlers = { establish, raise_signal, ask_unwind, unwind, dcl$is_stub };
