/* Gathers the arguments of a call of a run-time routine. call.h says how they are passed. */
#include "call.h"
#include <string.h>

char dcl$kind_of(const struct dcl$call *call, size_t index)
{
    return index < strlen(call->signature) ? call->signature[index] : '*';
}

/* Any argument that the signature does not cover may have a length, so as many are taken; the shell knows which. */
static void describe_strings(struct dcl$call *call, va_list lengths)
{
    for (int i = 0; i < call->count; i++) {
        const char kind = dcl$kind_of(call, i);
        if (kind == '*') call->lengths[call->length_count++] = va_arg(lengths, uintptr_t);
        if ((kind != 's' && kind != 'o') || !call->argument[i]) continue;
        size_t size = va_arg(lengths, size_t);
        if (size > DCL$LONGEST_STRING) size = DCL$LONGEST_STRING;
        call->strings[i] = (struct dsc$descriptor){ size, DSC$K_DTYPE_T, DSC$K_CLASS_S, ARGUMENT(i) };
        call->argument[i] = (uintptr_t)&call->strings[i];
    }
}

/* Under the VMS target a mark takes two arguments' room. */
static int is_mark(uintptr_t word, va_list rest)
{
    if (word != (uintptr_t)DCL$END_OF_C && word != (uintptr_t)DCL$END_OF_FORTRAN) return 0;
    if (sizeof word == sizeof(uint64_t)) return 1;
    va_list ahead;
    va_copy(ahead, rest);
    const int is_whole = va_arg(ahead, uintptr_t) == DCL$END_OF_C >> 32;
    va_end(ahead);
    return is_whole;
}

unsigned dcl$enter(dcl$body *body, const char *name, const char *signature, void *caller, uintptr_t first, va_list rest)
{
    struct dcl$call call;
    call.name = name;
    call.signature = signature;
    call.caller = caller;
    call.count = call.length_count = 0;
    memset(call.argument, 0, sizeof call.argument);

    /* A call through a pointer has no mark, and must pass every argument. */
    const int most = strchr(signature, '*') ? DCL$MOST_ARGUMENTS : strlen(signature);
    uintptr_t next = first;
    for (; !is_mark(next, rest) && call.count < most; next = va_arg(rest, uintptr_t)) call.argument[call.count++] = next;
    call.is_fortran = next == (uintptr_t)DCL$END_OF_FORTRAN && is_mark(next, rest);
    if (call.is_fortran && sizeof next < sizeof(uint64_t)) va_arg(rest, uintptr_t);
    if (call.is_fortran) describe_strings(&call, rest);
    return body(&call);
}
