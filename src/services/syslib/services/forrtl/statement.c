/* The course of an I/O statement: its specifiers, its items, and how it ends. */
#include "../call.h"
#include "statement.h"
#include <ctype.h>
#include <libdef.h>
#include <ssdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_STATUS = 0x188000, ERROR = 2, FATAL = 4, LONGEST_WORD = 64 };

__thread struct statement *dcl$statement;
static __thread int last_status;

static void *checked(void *memory)
{
    if (!memory) exit(FIRST_STATUS + 8 * INSVIRMEM + FATAL);
    return memory;
}

/* A null follows the bytes. With no `bytes`, it adds blanks. */
void dcl$append(struct buffer *buffer, const void *bytes, size_t size)
{
    if (buffer->size + size >= buffer->room) {
        buffer->room = 2 * (buffer->size + size) + 160;
        buffer->bytes = checked(realloc(buffer->bytes, buffer->room));
    }
    if (bytes) memcpy(buffer->bytes + buffer->size, bytes, size);
    else memset(buffer->bytes + buffer->size, ' ', size);
    buffer->bytes[buffer->size += size] = '\0';
}

int dcl$fail(struct statement *s, int error)
{
    if (!s->error) s->error = error;
    return 0;
}

struct specifier *dcl$given(const struct statement *s, const char *name)
{
    for (int i = 0; i < s->specifier_count; i++)
        if (strcmp(s->specifiers[i].name, name) == 0) return &s->specifiers[i];
    return NULL;
}

const char *dcl$word(const struct statement *s, const char *name)
{
    static __thread char word[LONGEST_WORD];
    const struct specifier *given = dcl$given(s, name);
    size_t size = 0;
    for (; given && size < given->item.size && size < sizeof word - 1; size++) word[size] = toupper(given->item.data[size]);
    while (size > 0 && word[size - 1] == ' ') size--;
    word[size] = '\0';
    return word;
}

int64_t dcl$integer(const struct item *item)
{
    const size_t size = item->size < 8 ? item->size : 8;
    int64_t value = size > 0 && item->data[size - 1] & 0x80 ? -1 : 0;
    memcpy(&value, item->data, size);
    return value;
}

void dcl$set_integer(const struct item *item, int64_t value)
{
    memset(item->data, value < 0 ? -1 : 0, item->size);
    memcpy(item->data, &value, item->size < 8 ? item->size : 8);
}

/* gfortran's own LOGICAL may hold only 0 or 1. */
void dcl$set_truth(const struct item *item, int is_true)
{
    dcl$set_integer(item, !is_true ? 0 : item->type != LOGICAL && IS_VMS_TARGET ? -1 : 1);
}

void dcl$set_text(const struct item *item, const char *text, size_t size)
{
    if (size > item->size) size = item->size;
    memmove(item->data, text, size);
    memset(item->data + size, ' ', item->size - size);
}

void for$io_begin(enum verb verb, int unit, int flags)
{
    struct statement *s = checked(malloc(sizeof *s));
    *s = (struct statement){ dcl$statement, verb, .number = unit, .flags = flags, .is_advancing = 1 };
    dcl$statement = s;
}

static struct specifier *specify(const char *name, size_t size)
{
    struct statement *s = dcl$statement;
    if (s->specifier_count % 4 == 0) s->specifiers = checked(realloc(s->specifiers, (s->specifier_count + 4) * sizeof *s->specifiers));
    struct specifier *specifier = &s->specifiers[s->specifier_count++];
    *specifier = (struct specifier){ .kind = NUMBER };
    memcpy(specifier->name, name, size < sizeof specifier->name ? size : sizeof specifier->name - 1);
    return specifier;
}

/* The text may be a temporary of the caller's, so it is copied. */
void for$io_text(const char *name, const char *text, size_t name_size, size_t size)
{
    struct specifier *specifier = specify(name, name_size);
    struct buffer copy = { 0 };
    dcl$append(&copy, text, size);
    specifier->kind = TEXT;
    specifier->item = (struct item){ CHARACTER, copy.bytes, size };
}

void for$io_number(const char *name, const int64_t *number, size_t name_size)
{
    specify(name, name_size)->number = *number;
}

void for$io_place(const char *name, char *data, int size, int letter, size_t name_size)
{
    const int is_buffer = strncmp(name, "BUFFER", name_size) == 0 || strncmp(name, "INTERNAL", name_size) == 0;
    if (strncmp(name, "FMT", name_size) == 0 && size > 0) return for$io_text(name, data, name_size, size);
    struct specifier *specifier = specify(name, name_size);
    specifier->kind = PLACE;
    specifier->item = (struct item){ letter == 's' ? CHARACTER : letter == 't' ? LOGICAL : INTEGER, data, size < 0 ? 0 : size };
    if (size == 0 && !is_buffer && letter != 's') specifier->item.size = strlen(data);
}

void for$io_routine(unsigned (*routine)())
{
    dcl$statement->user_open = routine;
}

void for$io_variable(int index, int value)
{
    if (index < MOST_VARIABLES) dcl$statement->format.variables[index] = value;
}

static void choose_form(struct statement *s)
{
    const struct specifier *format = dcl$given(s, "FORMAT") ?: dcl$given(s, "FMT");
    if (dcl$given(s, "NML")) s->form = NAMELIST;
    else if (format) s->form = format->item.size == 1 && *format->item.data == '*' ? LIST_DIRECTED : FORMATTED;
    if (s->form == FORMATTED) s->format.text = format->item.data;
    s->is_advancing = *dcl$word(s, "ADVANCE") != 'N';
}

/* A transfer on a unit that is not open opens it. */
static int take_unit(struct statement *s)
{
    struct unit *unit = dcl$find_unit(s->number);
    if (!unit && (dcl$given(s, "REC") || s->verb == REWRITE)) return dcl$fail(s, OPEDEFREQ);
    if (!unit) dcl$open(s);
    if (!(unit = dcl$find_unit(s->number))) return 0;
    if (unit->is_busy) return dcl$fail(s, RECIO_OPE);
    s->unit = unit;
    unit->is_busy = 1;
    if (unit->stream == DISK_FILE && unit->is_formatted != (s->form != UNFORMATTED)) return dcl$fail(s, MIXFILACC);
    if (s->verb != READ && unit->is_read_only) return dcl$fail(s, WRIREAFIL);
    s->limit = unit->record_size ?: SIZE_MAX;
    return 1;
}

static void start_transfer(struct statement *s)
{
    choose_form(s);
    const struct specifier *internal = dcl$given(s, "INTERNAL") ?: dcl$given(s, "BUFFER");
    if (internal) s->limit = internal->item.size;
    else if (s->number == INTERNAL_UNIT) dcl$fail(s, INVLOGUNI);
    else take_unit(s);
    if (s->error) return;
    dcl$append(&s->record, "", 0);
    if (s->form == FORMATTED) dcl$start_format(s);
    if (s->unit && s->unit->is_partial) {
        s->unit->is_partial = 0;
        if (s->unit->is_partial_output == (s->verb != READ)) {
            dcl$append(&s->record, s->unit->partial.bytes, s->unit->partial.size);
            s->column = s->unit->partial_column;
            return;
        }
    }
    if (s->verb == READ && !s->error) dcl$get_record(s);
}

void for$io_start(void)
{
    struct statement *s = dcl$statement;
    s->is_started = 1;
    if (s->verb <= REWRITE) start_transfer(s);
    else if (s->verb == OPEN) dcl$open(s);
    else if (s->verb == CLOSE) dcl$close(s);
    else if (s->verb == INQUIRE) dcl$inquire(s);
    else dcl$position(s);
}

static void transfer_bytes(struct statement *s, const struct item *item)
{
    if (s->verb != READ) dcl$emit(s, item->data, item->size);
    else if (s->column + item->size > s->record.size) dcl$fail(s, INPSTAREQ);
    else memcpy(item->data, s->record.bytes + (s->column += item->size) - item->size, item->size);
}

/* An item that comes before the start is the unit, whose type the compiler did not know. */
static void take_unit_item(struct statement *s, const struct item *item)
{
    struct specifier *records = dcl$given(s, "RECORDS");
    if (item->type != CHARACTER) s->number = dcl$integer(item);
    else if (records) records->number++;
    else {
        for$io_place("INTERNAL", item->data, item->size, 's', strlen("INTERNAL"));
        specify("RECORDS", strlen("RECORDS"))->number = 1;
    }
}

void dcl$transfer(struct statement *s, struct item *item)
{
    if (s->error) return;
    if (!s->is_started) take_unit_item(s, item);
    else if (s->form == UNFORMATTED) transfer_bytes(s, item);
    else if (s->form == LIST_DIRECTED) (s->verb == READ ? dcl$read_list_item : dcl$write_list_item)(s, item);
    else if (item->type != COMPLEX) dcl$format_item(s, item);
    else {
        dcl$transfer(s, &(struct item){ REAL, item->data, item->size / 2 });
        dcl$transfer(s, &(struct item){ REAL, item->data + item->size / 2, item->size / 2 });
    }
}

int for$io_failed(void)
{
    return dcl$statement->error;
}

int for$io_status(void)
{
    return last_status;
}

static void signal_error(const struct statement *s, int error, void *caller)
{
    const struct units *units = dcl$units();
    const int goes_on = error == OUTCONERR || (error > 0 && units->errors[error].continues);
    if (error == END_OF_RECORD) error = INPSTAREQ;
    if (goes_on && units->errors[error].is_quiet) return;
    const unsigned status = FIRST_STATUS + 8 * error + (goes_on ? ERROR : FATAL);
    const char *name = s->unit ? s->unit->name : s->detail;
    const long record = s->unit ? s->unit->position : 0;
    struct dcl$call call = { "for$io_signal", "--z-z-", caller, .count = 6,
                             .argument = { status, s->number, (uintptr_t)name, s->cause, (uintptr_t)s->detail, record } };
    if (s->number == INTERNAL_UNIT) call.argument[2] = (uintptr_t)"";
    if (dcl$ask_shell(&call) == LIB$_NOCLI) fprintf(stderr, "Fortran run-time error %d on unit %d\n", error, s->number);
    if (!goes_on) exit(status);
}

/* Gives IOSTAT its value, and signals what the statement does not deal with. */
static void conclude(struct statement *s, void *caller)
{
    const int error = s->error ?: s->late_error;
    const struct specifier *message = dcl$given(s, "IOMSG");
    struct units *units = dcl$units();
    last_status = error == ENDDURREA ? -1 : error;
    if (!error) return;
    if (error > 0) units->errors[error].has_occurred = 1;
    units->last_error = error, units->last_cause = s->cause, units->last_unit = s->number;
    if (message) dcl$request("for$io_message", "---", (uintptr_t)(FIRST_STATUS + 8 * error), (uintptr_t)message->item.data, message->item.size);
    const int handlers = HAS_IOSTAT | HAS_ERR | (error == ENDDURREA ? HAS_END : error == END_OF_RECORD ? HAS_EOR : 0);
    if (!(s->flags & handlers)) signal_error(s, error, caller);
}

static void end_transfer(struct statement *s)
{
    const struct specifier *size = dcl$given(s, "SIZE");
    struct unit *unit = s->unit;
    if (s->form == FORMATTED && !s->error) dcl$end_format(s);
    if (size) dcl$set_integer(&size->item, s->characters_read);
    if (s->error) return;
    if (!s->is_advancing && unit && (s->verb == READ || unit->stream == DISK_FILE)) {
        unit->partial.size = 0;
        dcl$append(&unit->partial, s->record.bytes, s->record.size);
        unit->partial_column = s->column, unit->is_partial = 1, unit->is_partial_output = s->verb != READ;
    } else if (s->verb != READ) dcl$put_record(s);
}

void for$io_end(void)
{
    struct statement *s = dcl$statement;
    if (s->verb <= REWRITE) end_transfer(s);
    if (s->unit && s->unit->stream != DISK_FILE && s->verb != READ) fflush(stdout);
    if (s->unit) s->unit->is_busy = 0;
    dcl$statement = s->outer;
    conclude(s, CALLER);
    for (int i = 0; i < s->specifier_count; i++)
        if (s->specifiers[i].kind == TEXT) free(s->specifiers[i].item.data);
    free(s->specifiers), free(s->record.bytes), free(s->list.value.bytes), free(s->members), free(s);
}
