/* Fortran's run-time errors, with DEC's numbers. src/services/routines/fortran/libgfortran.ts has their messages. */
#include "../call.h"
#include "fortran.h"
#include <errno.h>
#include <libdef.h>
#include <ssdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NOTFORSPE = 1, SYNERRNAM = 17, ENDDURREA = 24, FILNOTFOU = 29, ATTACCNON = 36, WRIREAFIL = 47 };
enum { LISIO_SYN = 59, FORVARMIS = 61, SYNERRFOR = 62, INPCONERR = 64, OUTSTAOVE = 66, INPSTAREQ = 67 };

/* Below the first of libgfortran's own codes lie the host's error numbers. */
enum { HOST_CODES = 5000, BAD_FORMAT = 5006, BAD_ACTION = 5007, PAST_END = 5008, BAD_VALUE = 5010, OVERFLOW = 5011 };
enum { LONG_RECORD = 5015, SHORT_RECORD = 5016 };

enum { FIRST_STATUS = 0x188004, LONGEST_TEXT = 256 };

static __thread int own_iostat;
static __thread char own_message[LONGEST_TEXT];

void dcl$guard(struct statement *statement)
{
    if (!(statement->flags & HAS_IOSTAT)) statement->iostat = &own_iostat;
    if (!(statement->flags & HAS_IOMSG)) {
        statement->message = own_message;
        statement->message_size = sizeof own_message;
    }
    statement->flags |= HAS_IOSTAT | HAS_IOMSG;
}

static int says(const struct statement *statement, const char *start)
{
    return statement->message_size >= strlen(start) && strncmp(statement->message, start, strlen(start)) == 0;
}

static int number_of(const struct statement *statement, enum dcl$statement kind)
{
    const int code = *statement->iostat, flags = statement->flags;
    if (code == ENOENT) return FILNOTFOU;
    if (kind != ERRDURREA && kind != ERRDURWRI) return kind;
    if (code == BAD_FORMAT) return says(statement, "Expected") ? FORVARMIS : SYNERRFOR;
    if (kind == ERRDURWRI) return code < 0 || code == LONG_RECORD ? OUTSTAOVE : code == BAD_ACTION ? WRIREAFIL : kind;
    if (code == EOF || code == PAST_END) return ENDDURREA;
    if (code < 0 || code == SHORT_RECORD) return INPSTAREQ;
    if (code == BAD_VALUE || code == OVERFLOW)
        return flags & IS_NAMELIST ? SYNERRNAM : flags & IS_LIST_DIRECTED ? LISIO_SYN : INPCONERR;
    return says(statement, "Non-existing record") ? ATTACCNON : kind;
}

/* `text` is the host's account of the failure. */
__attribute__((noreturn)) static void stop(unsigned status, int unit, const char *file, int error, const char *text, void *caller)
{
    struct dcl$call call = { "for$signal", "--z-z", caller, .count = 5,
                             .argument = { status, unit, (uintptr_t)file, error, (uintptr_t)text } };
    if (dcl$ask_shell(&call) == LIB$_NOCLI) fprintf(stderr, "%s\n", text);
    exit(status);
}

void dcl$conclude(struct statement *statement, enum dcl$statement kind, const char *file, void *caller)
{
    const int flags = statement->flags, outcome = flags & OUTCOME, has_iostat = statement->iostat != &own_iostat;
    if (!outcome) return;
    const int is_ending = kind == ERRDURREA && outcome != FAILED;
    if (is_ending && (has_iostat || flags & (outcome == AT_END ? HAS_END : HAS_EOR))) return;

    /* Unlike the standard, DEC lets ERR= take the end of a file too. */
    const int code = *statement->iostat, number = number_of(statement, kind);
    statement->flags = (flags & ~OUTCOME) | FAILED;
    *statement->iostat = number;
    if (has_iostat || flags & HAS_ERR) return;
    char text[LONGEST_TEXT];
    snprintf(text, sizeof text, "%.*s", (int)statement->message_size, statement->message);
    stop(FIRST_STATUS + 8 * number, statement->unit, file, code > 0 && code < HOST_CODES ? code : 0, text, caller);
}

/* Compiled code calls this when one of its own checks fails, as those of /CHECK=BOUNDS may. */
void for$runtime_error_at(const char *place, const char *format, ...)
{
    char text[LONGEST_TEXT];
    va_list arguments;
    (void)place;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const int is_subscript = strncmp(text, "Index ", 6) == 0 || strncmp(text, "Substring ", 10) == 0;
    stop(is_subscript ? SS$_SUBRNG : FIRST_STATUS + 8 * NOTFORSPE, 0, "", 0, text, __builtin_return_address(0));
}
