/*
 * Ties a handler to one activation of a routine, with no help from the compiler but its unwinding tables.
 *
 * Nothing tells us when a routine returns, or is left by longjmp, and its next call may have the same stack pointer and
 * return address. So a routine that has a handler is made to return by way of a stub, which only jumps to the true
 * address. A later activation lacks that mark.
 */
#include "handlers.h"
#include <stdlib.h>

#define STUB_COUNT 1024
#define STUB_SIZE 16
#define TEXT_OF(macro) QUOTED(macro)
#define QUOTED(text) #text

#if defined(__x86_64__)
#define JUMP "pop %rcx; movslq (%rcx), %r11; jmp *(%rcx, %r11)"
#define OPERAND "16, 6, 0x80, 5"
static const int KEPT_REGISTERS[] = { 3, 6, 12, 13, 14, 15 };
#elif defined(__i386__)
#define JUMP "pop %ecx; add (%ecx), %ecx; jmp *(%ecx)"
#define OPERAND "8, 6, 0x78, 5"
static const int KEPT_REGISTERS[] = { 3, 5, 6, 7 };
#endif

static __thread struct dcl$frame *frames;
static __thread int count, capacity, is_walking;

#ifdef JUMP
extern const char dcl$stubs[] __attribute__((visibility("hidden")));
__attribute__((used)) static uintptr_t targets[STUB_COUNT];

/*
 * A stub is a call, and after it the distance to its target's place, so that a shareable image needs no relocation of its
 * code. The escape tells unwinders and gdb that the return address lies in that place.
 */
__asm__(".pushsection .text\n .Ljump: " JUMP "\n .balign 16\n .cfi_startproc\n .cfi_def_cfa_offset 0\n"
        ".cfi_escape 0x10, " OPERAND ", 0x12, 0x94, 4, 0x22\n"
        ".quad 0, 0\n dcl$stubs:\n .set .Lplace, 0\n"
        ".rept " TEXT_OF(STUB_COUNT) "\n call .Ljump\n .long targets + .Lplace - .\n .balign 16\n"
        ".set .Lplace, .Lplace + " TEXT_OF(__SIZEOF_POINTER__) "\n .endr\n .cfi_endproc\n .popsection");

int dcl$is_stub(uintptr_t address)
{
    return address - (uintptr_t)dcl$stubs < STUB_COUNT * STUB_SIZE;
}

/* One stub serves each place that is returned to. When all are taken, a frame goes unmarked. */
static void mark(struct dcl$frame *frame)
{
    uintptr_t *slot = (uintptr_t *)frame->stack - 1;
    if (dcl$is_stub(*slot) || *slot != frame->return_address) return;
    for (uintptr_t tries = 0; tries < STUB_COUNT; tries++) {
        const uintptr_t place = (*slot + tries) % STUB_COUNT;
        if (targets[place] != *slot && !__sync_bool_compare_and_swap(&targets[place], 0, *slot)) continue;
        frame->return_address = *slot = (uintptr_t)dcl$stubs + place * STUB_SIZE;
        return;
    }
}

void dcl$return_to(struct _Unwind_Context *caller, void *new_pc, uint64_t first, uint64_t second)
{
    uintptr_t words[8] = { _Unwind_GetCFA(caller), new_pc ? (uintptr_t)new_pc : _Unwind_GetIP(caller) };
    for (size_t i = 0; i < sizeof KEPT_REGISTERS / sizeof(int); i++) words[2 + i] = _Unwind_GetGR(caller, KEPT_REGISTERS[i]);
#ifdef __x86_64__
    __asm__ volatile("mov 16(%0), %%rbx; mov 24(%0), %%rbp; mov 32(%0), %%r12; mov 40(%0), %%r13; mov 48(%0), %%r14;"
                     "mov 56(%0), %%r15; mov 8(%0), %%rsi; mov (%0), %%rsp; jmp *%%rsi"
                     : : "c"(words), "a"(first), "d"(second) : "memory");
#else
    __asm__ volatile("mov 8(%0), %%ebx; mov 12(%0), %%ebp; mov 16(%0), %%esi; mov 20(%0), %%edi;"
                     "pushl (%0); mov 4(%0), %%ecx; pop %%esp; jmp *%%ecx"
                     : : "c"(words), "a"((uint32_t)first), "d"((uint32_t)second) : "memory");
#endif
}
#else
int dcl$is_stub(uintptr_t address)
{
    return 0;
}

static void mark(struct dcl$frame *frame)
{
}

/* $UNWIND refuses before it comes to this. */
void dcl$return_to(struct _Unwind_Context *caller, void *new_pc, uint64_t first, uint64_t second)
{
    abort();
}
#endif

/* A fault during a walk means that the stack is ruined, and no handler can be found. */
int dcl$may_have_handlers(void)
{
    return count > 0 && !is_walking;
}

/* The frames are in order, the outermost first. */
static void recall(struct dcl$frame *frame)
{
    int low = 0, high = count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (frames[middle].stack > frame->stack) low = middle + 1;
        else high = middle;
    }
    if (low < count && frames[low].stack == frame->stack && frames[low].return_address == frame->return_address)
        *frame = frames[low];
}

struct walk {
    uintptr_t pc;
    dcl$visitor *visit;
    void *state;
    int depth, is_past_stub;
};

static _Unwind_Reason_Code step(struct _Unwind_Context *context, void *state)
{
    struct walk *walk = state;
    struct dcl$frame frame = { _Unwind_GetCFA(context), _Unwind_GetIP(context) };
    const int is_repeat = walk->is_past_stub;
    walk->is_past_stub = dcl$is_stub(frame.return_address);
    if (walk->depth < 0) {
        if (frame.return_address == walk->pc) walk->depth = 0;
        return _URC_NO_REASON;
    }
    if (is_repeat || !frame.return_address) return _URC_NO_REASON;
    recall(&frame);
    is_walking = 0;
    const int is_done = walk->visit(&frame, walk->depth++, context, walk->state);
    is_walking = 1;
    return is_done ? _URC_END_OF_STACK : _URC_NO_REASON;
}

void dcl$walk_frames(void *pc, dcl$visitor *visit, void *state)
{
    is_walking = 1;
    _Unwind_Backtrace(step, &(struct walk){ (uintptr_t)pc, visit, state, -1 });
    is_walking = 0;
}

static int take_first(struct dcl$frame *frame, int depth, struct _Unwind_Context *caller, void *found)
{
    *(struct dcl$frame *)found = *frame;
    return 1;
}

dcl$handler *dcl$set_frame(void *pc, dcl$handler *handler, struct dcl$signal *signal)
{
    struct dcl$frame frame = { 0 };
    dcl$walk_frames(pc, take_first, &frame);
    if (!frame.stack) return NULL;
    dcl$handler *former = frame.handler;
    while (count > 0 && frames[count - 1].stack <= frame.stack) count--;
    if (!handler && !signal) return former;
    if (count == capacity && !(frames = realloc(frames, (capacity = 2 * capacity + 16) * sizeof frame))) abort();
    frame.handler = handler;
    frame.signal = signal;
    if (handler) mark(&frame);
    frames[count++] = frame;
    return former;
}
