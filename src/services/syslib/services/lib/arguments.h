/* Fetching a ROUTINE's arguments and storing its results. Each macro returns from the routine if it cannot. */
#ifndef DCL_ARGUMENTS_H
#define DCL_ARGUMENTS_H

#include "../call.h"
#include <libdef.h>
#include <ssdef.h>

struct text {
    char *bytes;
    size_t size;
};

#define CHECK(outcome) \
    do { \
        const unsigned dcl$status = (outcome); \
        if (!(dcl$status & 1)) return dcl$status; \
    } while (0)

#define FETCH(variable, address) CHECK(dcl$read(&(variable), address, sizeof(variable)) == sizeof(variable) ? 1 : SS$_ACCVIO)

/* Declares `name` as the text of an argument. */
#define TEXT(name, index) \
    struct text name; \
    CHECK(dcl$text_of(ARGUMENT(index), &name.bytes, &name.size))

/* The same for a number that is passed by reference, and for one that may be left out. */
#define NUMBER(type, name, index) \
    type name; \
    FETCH(name, ARGUMENT(index))

#define OPTIONAL(type, name, index, otherwise) \
    type name = otherwise; \
    if (ARGUMENT(index)) FETCH(name, ARGUMENT(index))

#define STORE(index, variable) CHECK(dcl$write(ARGUMENT(index), &(variable), sizeof(variable)))

/* A routine of the program's. */
typedef unsigned dcl$procedure();

/* Fortran keeps an address in a longword under either target. */
static inline size_t address_size(const struct dcl$call *call)
{
    return call->is_fortran ? sizeof(int) : sizeof(void *);
}

static inline unsigned store_address(const struct dcl$call *call, void *place, const void *address)
{
    return dcl$write(place, &address, address_size(call));
}

/* Declares `name` as the address that the variable at `place` holds. */
#define ADDRESS_AT(name, place) \
    char *name = NULL; \
    CHECK(dcl$read(&name, place, address_size(call)) == address_size(call) ? 1 : SS$_ACCVIO)

/* The letters of the DEC Multinational set are included. */
static inline unsigned char upper(unsigned char byte)
{
    const int is_lower = (byte >= 'a' && byte <= 'z') || (byte >= 0xe0 && byte <= 0xfd && byte != 0xf0);
    return is_lower ? byte - 0x20 : byte;
}

/* Gives a line to an action routine, as its language takes a string. */
static inline unsigned pass_line(const struct dcl$call *call, dcl$procedure *action, char *line, size_t size, uintptr_t user)
{
    if (call->is_fortran) return action(line, user ? user : size, size);
    return action(&(struct dsc$descriptor){ size, DSC$K_DTYPE_T, DSC$K_CLASS_S, line }, user);
}

#endif
