/*
 * How a routine of the run-time library takes its arguments.
 *
 * VMS passes a count with each call, and the host does not. So CC and FORTRAN put a mark after the last argument,
 * and whatever was left out reads as zero. After FORTRAN's mark come the lengths of the CHARACTER arguments.
 * src/toolchain/c/routine-calls.ts adds the marks.
 *
 * A signature has a letter for each argument:
 *
 *     s  a string to be read      r  the address of a number         z  a string that ends with a null
 *     o  a string to be written   b  the address of a control block  -  anything else     *  any number of those
 */
#ifndef DCL_CALL_H
#define DCL_CALL_H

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

unsigned dcl$enter(dcl$body *body, const char *name, const char *signature, void *caller, uintptr_t first, va_list rest);

/* Weak, so that a program may bring a routine of the same name. */
#define DCL$ENTRY(name, signature, body) \
    __attribute__((weak)) unsigned name(uintptr_t first, ...) \
    { \
        va_list rest; \
        va_start(rest, first); \
        unsigned status = dcl$enter(body, #name, signature, __builtin_return_address(0), first, rest); \
        va_end(rest); \
        return status; \
    }

/* A routine that the shell performs. */
#define SERVICE(name, signature) DCL$ENTRY(name, signature, dcl$ask_shell)

/* A routine whose body follows, and finds its arguments in `call`. */
#define ROUTINE(name, signature) \
    static dcl$body dcl$##name; \
    DCL$ENTRY(name, signature, dcl$##name) \
    static unsigned dcl$##name(struct dcl$call *call)

#define ARGUMENT(index) ((void *)call->argument[index])

dcl$body dcl$ask_shell;

/* Asks the shell on the library's own behalf. Each argument must be as wide as an address. */
unsigned dcl$request(const char *name, const char *signature, ...);

/* These give a status where a plain access would fault. dcl$read copies what it can, and returns how much. */
size_t dcl$read(void *to, const void *from, size_t size);
unsigned dcl$write(void *to, const void *from, size_t size);
unsigned dcl$read_descriptor(const void *address, struct dsc$descriptor *string);
unsigned dcl$text_of(const void *descriptor, char **text, size_t *size);

/* Assigns to a string of any class. Gives LIB$_STRTRU if it is too short. `length` may be null. */
unsigned dcl$assign(void *descriptor, const char *text, size_t size, unsigned short *length);

#endif
