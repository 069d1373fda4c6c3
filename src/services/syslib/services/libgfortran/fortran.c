/*
 * I/O statements as DEC Fortran has them. A file's name is a specification with the default type .DAT, or for a unit
 * with no name, FOR0nn. LINK sends here the calls that gfortran makes.
 */
#include "fortran.h"
#include "../files.h"
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { UNITS = 1000, INPUT_UNIT = 5, OUTPUT_UNIT = 6, NO_UNIT = -1000000, LONGEST_NAME = 4096 };

/* FORTRAN makes ENCODE and DECODE transfers on this unit plus the buffer's size, with its address as the record number. */
enum { BUFFER_UNITS = 2000000000, INTERNAL_UNIT = -1 };

#define CALLER __builtin_return_address(0)

char *decc$getenv(const char *name);

static struct unit {
    char *name;
    int is_connected;
    enum stream { OTHER_FILE, SYS_INPUT, SYS_OUTPUT } stream;
    enum { DEFAULT_CONTROL, FORTRAN_CONTROL, OTHER_CONTROL } control;
} units[UNITS] = { { .is_connected = 1 } }; /* Unit 0 is the host's standard error, and stays so. */

/* Null for the units that only the host's library keeps track of. */
static struct unit *unit_of(const struct statement *statement)
{
    return statement->unit >= 0 && statement->unit < UNITS ? &units[statement->unit] : NULL;
}

static void conclude(struct statement *statement, enum dcl$statement kind, void *caller)
{
    const struct unit *unit = unit_of(statement);
    dcl$conclude(statement, kind, unit && unit->name ? unit->name : "", caller);
}

static void take_name(char *name, const char *text, size_t size)
{
    while (size > 0 && text[size - 1] == ' ') size--;
    snprintf(name, LONGEST_NAME, "%.*s", (int)size, text);
}

static int starts_with(const char *text, size_t size, const char *word)
{
    return size >= strlen(word) && strncasecmp(text, word, strlen(word)) == 0;
}

static int has_status(const struct open *open, const char *status)
{
    return open->statement.flags & HAS_STATUS && starts_with(open->status, open->status_size, status);
}

static int is_standard(int number)
{
    return number == INPUT_UNIT || number == OUTPUT_UNIT;
}

static enum stream usual_stream(int number)
{
    return number == INPUT_UNIT ? SYS_INPUT : number == OUTPUT_UNIT ? SYS_OUTPUT : OTHER_FILE;
}

static enum stream open_place(struct open *open, const char *name, const char *defaults)
{
    struct dcl$place place;
    const int is_new = has_status(open, "NEW") || has_status(open, "REPLACE");
    const enum dcl$use use = is_new ? DCL$CREATE : has_status(open, "OLD") ? DCL$READ : DCL$UPDATE_OR_CREATE;
    /* A file that cannot be had is left for the host's library to fail on, under the name that the program knows. */
    const int is_found = dcl$locate(name, defaults, use, &place), error = errno;
    if (!is_found || place.is_new || place.descriptor >= 0) {
        open->statement.flags |= HAS_STATUS;
        open->status = "OLD";
        open->status_size = strlen(open->status);
    }
    if (place.descriptor >= 0) strcpy(place.path, "/dev/null");
    open->statement.flags |= HAS_FILE;
    open->file = is_found ? place.path : name;
    open->file_size = strlen(open->file);
    _gfortran_st_open(open);
    if (open->statement.flags & OUTCOME && !is_found) *open->statement.iostat = error;
    if (open->statement.flags & OUTCOME || place.descriptor < 0) return OTHER_FILE;
    /* The host's library cannot be given a descriptor, so the one that it has opened is replaced. */
    dup2(place.descriptor, _gfortran_fnum_i4(&open->statement.unit));
    return place.descriptor == STDIN_FILENO ? SYS_INPUT : place.descriptor == STDOUT_FILENO ? SYS_OUTPUT : OTHER_FILE;
}

/* Units 5 and 6 are the standard streams, unless a logical name says otherwise. */
static int stays_standard(int number, const char *name)
{
    return is_standard(number) && !decc$getenv(name);
}

static int names_standard_stream(int number, const char *name)
{
    struct dcl$place place;
    return is_standard(number) && dcl$locate(name, "", DCL$READ, &place) && place.descriptor >= 0;
}

/* A shareable image has its own copy of this module, so the host's library may know of a unit that this one does not. */
static int is_connected(struct statement *statement)
{
    const struct unit *unit = unit_of(statement);
    return !unit || unit->is_connected || (!is_standard(statement->unit) && _gfortran_fnum_i4(&statement->unit) >= 0);
}

/* As on VMS, a file keeps its control characters. The host's library would act on them as it wrote. */
static void take_control(struct open *open, struct unit *unit)
{
    if (!(open->statement.flags & HAS_CONTROL)) return;
    unit->control = starts_with(open->control, open->control_size, "FORTRAN") ? FORTRAN_CONTROL : OTHER_CONTROL;
    if (unit->control == FORTRAN_CONTROL) open->statement.flags &= ~HAS_CONTROL;
}

static void open_unit(struct open *open)
{
    struct statement *statement = &open->statement;
    struct unit unknown = { 0 }, *unit = unit_of(statement) ?: &unknown;
    const int number = statement->unit, has_file = statement->flags & HAS_FILE;
    char name[LONGEST_NAME], defaults[32];
    snprintf(name, sizeof name, "FOR%03d", number);
    snprintf(defaults, sizeof defaults, unit != &unknown ? "FOR%03d.DAT" : ".DAT", number);
    if (has_file) take_name(name, open->file, open->file_size);
    take_control(open, unit);
    if (has_status(open, "SCRATCH") || (!has_file && (is_connected(statement) || stays_standard(number, name)))) {
        _gfortran_st_open(open);
        if (!unit->is_connected) unit->stream = has_status(open, "SCRATCH") ? OTHER_FILE : usual_stream(number);
    } else if (names_standard_stream(number, name)) {
        *statement->iostat = 0;
        unit->stream = usual_stream(number);
    } else {
        free(unit->name);
        unit->name = unit != &unknown ? strdup(name) : NULL;
        unit->stream = open_place(open, name, defaults);
    }
    if (!(statement->flags & OUTCOME)) unit->is_connected = 1;
}

void for$st_open(struct open *open)
{
    dcl$guard(&open->statement);
    open_unit(open);
    conclude(&open->statement, OPEFAI, CALLER);
}

static void perform(void (*routine)(struct statement *), struct statement *statement, enum dcl$statement kind, void *caller)
{
    dcl$guard(statement);
    routine(statement);
    conclude(statement, kind, caller);
}

void for$st_close(struct statement *close)
{
    struct unit *unit = close->unit > 0 ? unit_of(close) : NULL;
    /* The standard streams stay open, for the unit's next use. */
    if (!is_standard(close->unit) || unit->name) perform(_gfortran_st_close, close, CLOERR, CALLER);
    if (!unit) return;
    free(unit->name);
    *unit = (struct unit){ 0 };
}

void for$st_rewind(struct statement *rewind)
{
    perform(_gfortran_st_rewind, rewind, REWERR, CALLER);
}

void for$st_backspace(struct statement *backspace)
{
    perform(_gfortran_st_backspace, backspace, BACERR, CALLER);
}

void for$st_endfile(struct statement *endfile)
{
    perform(_gfortran_st_endfile, endfile, ENDFILERR, CALLER);
}

void for$st_inquire(struct inquire *inquire)
{
    struct dcl$place place;
    char name[LONGEST_NAME];
    if (inquire->statement.flags & INQUIRES_BY_FILE) {
        take_name(name, inquire->file, inquire->file_size);
        if (dcl$locate(name, ".DAT", DCL$READ, &place)) {
            inquire->file = place.path;
            inquire->file_size = strlen(place.path);
        }
    }
    _gfortran_st_inquire(inquire);
}

/* A transfer on a unit that is not open opens it. Returns false if that failed. */
static int connect_unit(struct statement *transfer, const char *status)
{
    if (transfer->flags & IS_INTERNAL || is_connected(transfer)) return 1;
    struct unit *unit = unit_of(transfer);
    const char *form = transfer->flags & IS_FORMATTED ? "FORMATTED" : "UNFORMATTED";
    char name[16];
    snprintf(name, sizeof name, "FOR%03d", transfer->unit);
    if (stays_standard(transfer->unit, name)) {
        unit->stream = usual_stream(transfer->unit);
        return unit->is_connected = 1;
    }
    union {
        struct open open;
        char rest[1024];
    } block = { .rest = { 0 } };
    block.open = (struct open){ *transfer, .status = status, strlen(status), .form = form, strlen(form) };
    block.open.statement.flags = HAS_IOSTAT | HAS_IOMSG | HAS_STATUS | HAS_FORM;
    open_unit(&block.open);
    return unit->is_connected;
}

static void use_buffer(struct transfer *transfer)
{
    transfer->internal = (char *)transfer->record;
    transfer->internal_size = transfer->statement.unit - BUFFER_UNITS;
    transfer->internal_array = NULL;
    transfer->statement.unit = INTERNAL_UNIT;
    transfer->statement.flags = (transfer->statement.flags & ~HAS_RECORD) | IS_INTERNAL;
}

/* Returns false if there is no unit to be had. The statement has then begun, and failed, as its later calls expect. */
static int prepare(struct transfer *transfer, const char *status, void (*begin)(struct transfer *))
{
    struct statement *statement = &transfer->statement;
    dcl$guard(statement);
    if (statement->unit >= BUFFER_UNITS && statement->flags & HAS_RECORD) use_buffer(transfer);
    if (connect_unit(statement, status)) return 1;
    const int number = statement->unit, iostat = *statement->iostat;
    statement->unit = NO_UNIT;
    begin(transfer);
    statement->unit = number;
    *statement->iostat = iostat;
    return 0;
}

void for$st_read(struct transfer *transfer)
{
    if (!prepare(transfer, "OLD", _gfortran_st_read)) return;
    const struct unit *unit = unit_of(&transfer->statement);
    if (unit && unit->stream == SYS_INPUT) dcl$note_reply();
    _gfortran_st_read(transfer);
}

void for$st_read_done(struct transfer *transfer)
{
    _gfortran_st_read_done(transfer);
    conclude(&transfer->statement, ERRDURREA, CALLER);
}

static void begin_writing(struct transfer *transfer, int has_control_by_default)
{
    if (!prepare(transfer, "NEW", _gfortran_st_write)) return;
    const struct unit *unit = transfer->statement.flags & IS_FORMATTED ? unit_of(&transfer->statement) : NULL;
    const int has_control = unit && (unit->control == DEFAULT_CONTROL ? has_control_by_default : unit->control == FORTRAN_CONTROL);
    if (has_control && unit->stream == SYS_OUTPUT && dcl$open_printer()) transfer->statement.unit = DCL$PRINTER;
    _gfortran_st_write(transfer);
}

void for$st_write(struct transfer *transfer)
{
    begin_writing(transfer, 1);
}

/* For a module that was compiled /CCDEFAULT=LIST. */
void for$st_write_list(struct transfer *transfer)
{
    begin_writing(transfer, 0);
}

void for$st_write_done(struct transfer *transfer)
{
    _gfortran_st_write_done(transfer);
    if (transfer->statement.unit == DCL$PRINTER) {
        dcl$print(transfer->statement.flags & HAS_ADVANCE);
        transfer->statement.unit = OUTPUT_UNIT;
    }
    conclude(&transfer->statement, ERRDURWRI, CALLER);
}
