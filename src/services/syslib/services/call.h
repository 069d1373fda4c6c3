/*
 * How a routine of the run-time library takes its arguments.
 *
 * VMS passes a count with each call, and the host does not. So CC and FORTRAN put a mark after the last argument,
 * and whatever was left out reads as zero. After FORTRAN's mark come the lengths of the CHARACTER arguments.
 * src/toolchain/c/routine-calls.ts adds the marks.
 *
 * A signature, which the build makes from the routine's declaration, has a letter for each argument:
 *
 *     s  a string to be read      r  the address of a number         z  a string that ends with a null
 *     o  a string to be written   b  the address of a control block  -  anything else     *  any number of those
 */
#ifndef DCL_CALL_H
#define DCL_CALL_H

#include "signatures.h"
#include <descrip.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define DCL$END_OF_C 0x7dc1e0d0c0c0c0c0
#define DCL$END_OF_FORTRAN 0x7dc1e0d0f0f0f0f0

enum { DCL$MOST_ARGUMENTS = 64, DCL$LONGEST_STRING = 65535 };

struct dcl$call {
    const char *name, *signature;
    void *caller;
    int count, is_fortran, length_count;
    uintptr_t argument[DCL$MOST_ARGUMENTS];
    /* For a caller in Fortran: descriptors for its strings, and the lengths that the signature does not account for. */
    struct dsc$descriptor strings[DCL$MOST_ARGUMENTS];
    uintptr_t lengths[DCL$MOST_ARGUMENTS];
};

typedef unsigned dcl$body(struct dcl$call *call);

char dcl$kind_of(const struct dcl$call *call, size_t index);
unsigned dcl$enter(dcl$body *body, const char *name, const char *signature, void *caller, uintptr_t first, va_list rest);

/* Weak, so that a program may bring a routine of the same name. */
#define DCL$ENTRY(name, body) \
    __attribute__((weak)) unsigned name(uintptr_t first, ...) \
    { \
        va_list rest; \
        va_start(rest, first); \
        unsigned status = dcl$enter(body, #name, DCL$SIGNATURE_##name, __builtin_return_address(0), first, rest); \
        va_end(rest); \
        return status; \
    }

/* A routine that the shell performs. */
#define SERVICE(name) DCL$ENTRY(name, dcl$ask_shell)

/* A routine whose body follows, and finds its arguments in `call`. */
#define ROUTINE(name) \
    static dcl$body dcl$##name; \
    DCL$ENTRY(name, dcl$##name) \
    static unsigned dcl$##name(struct dcl$call *call)

#define ARGUMENT(index) ((void *)call->argument[index])

dcl$body dcl$ask_shell;

/* Asks the shell on the library's own behalf. Each argument must be as wide as an address. */
unsigned dcl$request(const char *name, const char *signature, ...);

/* No AST runs between these two, which nest. They are for code that holds a lock or is not re-entrant, and need call.c. */
void dcl$hold_asts(void);
void dcl$release_asts(void);

/* Between call.c and doorbell.c. */
void dcl$fit_doorbell(void);
void dcl$take_deliveries(void);

/* These give a status where a plain access would fault. dcl$read copies what it can, and returns how much. */
size_t dcl$read(void *to, const void *from, size_t size);
unsigned dcl$write(void *to, const void *from, size_t size);
unsigned dcl$read_descriptor(const void *address, struct dsc$descriptor *string);
unsigned dcl$text_of(const void *descriptor, char **text, size_t *size);

/* Assigns to a string of any class. Gives LIB$_STRTRU if it is too short. `length` may be null. */
unsigned dcl$assign(void *descriptor, const char *text, size_t size, unsigned short *length);

#endif
