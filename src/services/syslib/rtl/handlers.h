/* Condition handlers: whose they are (frames.c), and how a signal goes through them (handlers.c). */
#ifndef DCL_HANDLERS_H
#define DCL_HANDLERS_H

#include <chfdef.h>
#include <stdint.h>
#include <unwind.h>

typedef unsigned dcl$handler(unsigned *signal, struct chf$mech_array *mechanism, uint64_t mark);

enum dcl$verdict { DCL$RESIGNALLED, DCL$CONTINUED, DCL$UNWOUND };

/* A routine's activation is known by the stack pointer and the address that it will return to. */
struct dcl$frame {
    uintptr_t stack, return_address;
    dcl$handler *handler;
    /* Only for the frame from which a handler has been called. */
    struct dcl$signal *signal;
};

/* The executable image owns the handlers, and its shareable images reach them through this. `pc` is in the caller. */
extern const struct dcl$handlers {
    dcl$handler *(*establish)(void *pc, dcl$handler *handler);
    enum dcl$verdict (*signal)(void *pc, unsigned *signal);
    unsigned (*ask_unwind)(const int *depth, void *new_pc);
    /* Does not return if the last signal was DCL$UNWOUND. */
    void (*unwind)(void);
    int (*is_stub)(uintptr_t address);
} dcl$handlers;

/* `caller` holds the registers that the frame returns to. Returning true ends the walk. */
typedef int dcl$visitor(struct dcl$frame *frame, int depth, struct _Unwind_Context *caller, void *state);

/* Visits each frame, from the one that holds `pc` outwards. */
void dcl$walk_frames(void *pc, dcl$visitor *visit, void *state);
dcl$handler *dcl$set_frame(void *pc, dcl$handler *handler, struct dcl$signal *signal);
int dcl$may_have_handlers(void);
int dcl$is_stub(uintptr_t address);
void dcl$return_to(struct _Unwind_Context *caller, void *new_pc, uint64_t first, uint64_t second);

#endif
