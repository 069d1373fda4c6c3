/* Descriptors for the arguments of a Fortran call, and the entrances that take them apart again. */
#include "../call.h"
#include "statement.h"
#include <stdlib.h>
#include <string.h>

enum { PLACES = 1 << 14, CLASS_A = 4, COEFFICIENTS = 0xc0 };

/* An array's descriptor, which begins as a string's does. */
struct held {
    struct dsc$descriptor string;
    char scale, digits, flags, dimensions;
    unsigned size;
    char *origin;
    int count, lower, upper;
    const void *caller, *frame;
    struct buffer copy;
};

static struct held places[PLACES];
static __thread int argument_count;

/* Each place in the program has a descriptor for each depth of the stack, which lasts until it comes there again. */
static struct held *held_for(const void *caller, const void *frame)
{
    const size_t first = ((uintptr_t)caller * 31 + (uintptr_t)frame / 16) % PLACES;
    struct held *held = &places[first];
    for (size_t i = 1; i < 64 && held->caller && (held->caller != caller || held->frame != frame); i++) held = &places[(first + i) % PLACES];
    held->caller = caller, held->frame = frame;
    return held;
}

#define HELD held_for(CALLER, __builtin_frame_address(0))

static struct held *hold(struct held *held, const char *bytes, size_t size)
{
    held->copy.size = 0;
    dcl$append(&held->copy, bytes, size);
    held->string = (struct dsc$descriptor){ size, DSC$K_DTYPE_T, DSC$K_CLASS_S, held->copy.bytes };
    return held;
}

/* The whole descriptor, under the VMS target. */
uint64_t for$describe(const char *text, size_t size)
{
    return (uint64_t)(uintptr_t)text << 32 | DSC$K_CLASS_S << 24 | DSC$K_DTYPE_T << 16 | (size & 0xffff);
}

void *for$describe_copy(const char *text, size_t size)
{
    return hold(HELD, text, size);
}

void *for$hold_text(const char *text, size_t size)
{
    return hold(HELD, text, size)->copy.bytes;
}

void *for$hold_number(const char *bytes, int size)
{
    return hold(HELD, bytes, size)->copy.bytes;
}

/* `each` is the size of an array's elements, and 0 for a scalar. */
void *for$describe_data(char *data, int size, int each, int type)
{
    struct held *held = HELD;
    held->string = (struct dsc$descriptor){ each ?: size, type, each ? CLASS_A : DSC$K_CLASS_S, data };
    held->flags = COEFFICIENTS, held->dimensions = 1, held->size = size, held->origin = data - each;
    held->lower = 1, held->count = held->upper = each ? size / each : 1;
    return held;
}

static int is_constant(uintptr_t address)
{
    return address - (uintptr_t)places < sizeof places && (address - (uintptr_t)places) % sizeof *places == 0;
}

/* src/toolchain/fortran/translate/procedures.ts explains. What follows the mark was not passed, and becomes 0. */
void for$receive(uintptr_t *words, const char *letters, size_t count)
{
    size_t given = 0, lengths = count;
    while (given < count && words[given] != (uintptr_t)DCL$END_OF_C) given++;
    argument_count = given;
    for (size_t i = 0; i < count; i++) {
        if (i >= given) words[i] = 0;
        const struct dsc$descriptor *string = (void *)words[i];
        if (!IS_VMS_TARGET) continue;
        if (letters[i] == 's') words[lengths++] = string ? string->dsc$w_length : 0;
        if (string && (letters[i] == 's' || (letters[i] == 'b' && is_constant(words[i]) && string->dsc$b_dtype == DSC$K_DTYPE_T)))
            words[i] = (uintptr_t)string->dsc$a_pointer;
    }
}

int for$argument_count(void)
{
    return argument_count;
}
