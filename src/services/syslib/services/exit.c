/* Exit handlers. They run after those of atexit, and also when a fault ends the image. */
#include "call.h"
#include <ssdef.h>
#include <stdlib.h>

enum { MOST_PASSED = 8 };

/* The words of a control block. The first argument is the address at which the handler finds the exit status. */
enum { LINK, HANDLER, COUNT, FIRST_ARGUMENT };

struct handler {
    struct handler *next;
    const char *block;
    /* Of a word. Fortran's blocks are arrays of longwords under either target. */
    size_t width;
};

/* The debugger reads this list, for SHOW EXIT_HANDLERS. */
struct handler *handlers __asm__("dcl$exit_handlers");

static uintptr_t word_of(const struct handler *handler, int index)
{
    uintptr_t word = 0;
    dcl$read(&word, handler->block + index * handler->width, handler->width);
    return word;
}

static void run_at_exit(int status, void *unused);

/* A handler that calls exit does not come back, and leaves the rest to a further run_at_exit. */
void dcl$run_exit_handlers(unsigned status)
{
    while (handlers) {
        const struct handler handler = *handlers;
        const int count = word_of(&handler, COUNT) & 0xff;
        uintptr_t passed[MOST_PASSED] = { 0 };
        free(handlers);
        handlers = handler.next;
        on_exit(run_at_exit, NULL);
        for (int i = 0; i < count && i < MOST_PASSED; i++) passed[i] = word_of(&handler, FIRST_ARGUMENT + i);
        dcl$write((void *)word_of(&handler, FIRST_ARGUMENT), &status, sizeof status);
        void (*routine)() = (void (*)())word_of(&handler, HANDLER);
        routine(passed[0], passed[1], passed[2], passed[3], passed[4], passed[5], passed[6], passed[7]);
    }
}

/* C's exit value of zero means success. */
static void run_at_exit(int status, void *unused)
{
    dcl$run_exit_handlers(status ? status : SS$_NORMAL);
}

__attribute__((constructor(102))) static void await_exit(void)
{
    on_exit(run_at_exit, NULL);
}

ROUTINE(sys$dclexh)
{
    const struct handler handler = { handlers, ARGUMENT(0), call->is_fortran ? sizeof(int) : sizeof(void *) };
    uintptr_t words[COUNT + 1];
    if (!handler.block) return SS$_NOHANDLER;
    if (dcl$read(words, handler.block, (COUNT + 1) * handler.width) != (COUNT + 1) * handler.width) return SS$_ACCVIO;
    struct handler *added = malloc(sizeof *added);
    if (!added) return SS$_INSFMEM;
    *added = handler;
    handlers = added;
    return SS$_NORMAL;
}

ROUTINE(sys$canexh)
{
    for (struct handler **place = &handlers, *each; (each = *place);) {
        if (ARGUMENT(0) && each->block != ARGUMENT(0)) {
            place = &each->next;
            continue;
        }
        *place = each->next;
        free(each);
        if (ARGUMENT(0)) return SS$_NORMAL;
    }
    return ARGUMENT(0) ? SS$_NOHANDLER : SS$_NORMAL;
}
