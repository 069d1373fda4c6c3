/*
 * The records of a unit. The standard streams and internal files are served here; a file on disk belongs to the shell's
 * record layer (src/services/routines/fortran/), and sequential records travel to and from it many at a time.
 */
#include "../call.h"
#include "statement.h"
#include <errno.h>
#include <rmsdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BATCH = 30000, LONGEST_RECORD = 32767, SEGMENT = 2044, FIRST_SEGMENT = 1, LAST_SEGMENT = 2, END_MARK = 0x1a };

#define WORD(value) ((uintptr_t)(value))
#define DESCRIBED(bytes, size) WORD((&(struct dsc$descriptor){ size, DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)(bytes) }))

/* Some of RMS's failures have a Fortran error of their own. */
int dcl$check(struct statement *s, unsigned status, int error)
{
    static const unsigned errors[][2] = {
        { RMS$_EOF, ENDDURREA }, { RMS$_FNF, FILNOTFOU }, { RMS$_DNF, FILNOTFOU }, { RMS$_DEV, NO_SUCDEV }, { RMS$_FNM, FILNAMSPE },
        { RMS$_SYN, FILNAMSPE }, { RMS$_TYP, FILNAMSPE }, { RMS$_VER, FILNAMSPE }, { RMS$_DIR, FILNAMSPE }, { RMS$_RNF, ATTACCNON },
        { RMS$_RLK, SPERECLOC }, { RMS$_CUR, NO_CURREC }, { RMS$_RNL, NO_CURREC }, { RMS$_DUP, INCKEYCHG }, { RMS$_CHG, INCKEYCHG },
        { RMS$_KRF, INVKEYSPE }, { RMS$_KSZ, INVKEYSPE }, { RMS$_KEY, INVKEYSPE }, { RMS$_MRN, RECNUMOUT },
    };
    if (status & 1) return 1;
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (errors[i][0] == status) error = errors[i][1];
    if (!s->error) s->cause = status;
    return dcl$fail(s, error);
}

/* With no `text`, it emits blanks. */
int dcl$emit(struct statement *s, const char *text, size_t size)
{
    if (s->error) return 0;
    if (s->column + size > s->limit) return dcl$fail(s, OUTSTAOVE);
    if (s->column + size > s->record.size) dcl$append(&s->record, NULL, s->column + size - s->record.size);
    if (text) memcpy(s->record.bytes + s->column, text, size);
    else memset(s->record.bytes + s->column, ' ', size);
    s->column += size;
    return 1;
}

/* Null when the file has no more records. ENCODE and DECODE have just one. */
static char *internal_record(struct statement *s)
{
    const struct specifier *file = dcl$given(s, "INTERNAL"), *records = dcl$given(s, "RECORDS");
    if (s->records_done < (records ? records->number : 1)) return (file ?: dcl$given(s, "BUFFER"))->item.data + s->records_done++ * s->limit;
    dcl$fail(s, file && s->verb == READ ? ENDDURREA : TOOMANREC);
    return NULL;
}

/* What is typed or piped after the line belongs to the next reader, so only a file is read ahead. */
static int read_line(struct statement *s)
{
    static int is_file = -1;
    struct stat status;
    if (is_file < 0) is_file = fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode);
    for (;;) {
        unsigned char byte;
        const int is_buffered = is_file || stdin->_IO_read_ptr < stdin->_IO_read_end;
        const ssize_t done = is_buffered ? (ssize_t)fread(&byte, 1, 1, stdin) : read(STDIN_FILENO, &byte, 1);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0 && s->record.size == 0) return dcl$check(s, RMS$_EOF, ENDDURREA);
        if (done <= 0 || byte == '\n') break;
        dcl$append(&s->record, &byte, 1);
    }
    if (s->record.size > 0 && s->record.bytes[s->record.size - 1] == '\r') s->record.bytes[--s->record.size] = '\0';
    s->unit->position++;
    return 1;
}

/* The first character of a record says how the rest is printed. */
static void print_record(struct statement *s)
{
    struct units *units = dcl$units();
    FILE *stream = s->unit->stream == SYS_ERROR ? stderr : stdout;
    const char *control = *s->unit->control ? s->unit->control : dcl$word(s, "CCDEFAULT");
    const int has_control = (!*control || *control == 'F') && s->form != UNFORMATTED, is_continued = s->unit->is_partial_output;
    const char first = s->record.size > 0 ? *s->record.bytes : ' ';
    int is_skipped = 0, stays_open = s->format.is_prompt || !s->is_advancing || *control == 'N';
    if (has_control && !is_continued) {
        if (first == '+' && !units->is_line_open && units->has_printed && isatty(STDOUT_FILENO)) fputs("\033[A", stream);
        if (units->is_line_open && first != '+' && first != '\0') putc('\n', stream);
        if (first == '0' || first == '1') putc(first == '0' ? '\n' : '\f', stream);
        is_skipped = s->record.size > 0 && (IS_VMS_TARGET || strchr(" 01+$", first));
        stays_open |= first == '$' || first == '\0';
    }
    fwrite(s->record.bytes + is_skipped, 1, s->record.size - is_skipped, stream);
    if (!stays_open) putc('\n', stream);
    s->unit->is_partial_output = !s->is_advancing;
    if (stream == stdout) units->is_line_open = stays_open, units->has_printed = 1;
}

int dcl$flush_unit(struct statement *s, struct unit *unit)
{
    const size_t size = unit->behind.size;
    unit->behind.size = 0;
    if (size == 0) return 1;
    const unsigned status = dcl$request("for$put_records", "--s", WORD(unit->handle), WORD(unit->behind_position), DESCRIBED(unit->behind.bytes, size));
    return dcl$check(s, status, ERRDURWRI);
}

static void take_reply(struct buffer *buffer, struct dsc$descriptor *reply)
{
    buffer->size = 0;
    dcl$append(buffer, reply->dsc$a_pointer ?: "", reply->dsc$w_length);
    dcl$assign(reply, "", 0, NULL);
}

/* Gives the next record of a sequential file, which lasts until the next is asked for. */
static const char *next_stored(struct statement *s, uint32_t *size, int wanted)
{
    struct unit *unit = s->unit;
    if (unit->ahead_at >= unit->ahead.size) {
        struct dsc$descriptor reply = { 0, DSC$K_DTYPE_T, DSC$K_CLASS_D };
        if (!dcl$flush_unit(s, unit)) return NULL;
        const unsigned status = dcl$request("for$get_records", "---o", WORD(unit->handle), WORD(unit->position), WORD(wanted), &reply);
        take_reply(&unit->ahead, &reply);
        unit->ahead_at = 0;
        if (!dcl$check(s, status, status == RMS$_RTB ? INPRECTOO : ERRDURREA)) return NULL;
    }
    const char *record = unit->ahead.bytes + unit->ahead_at + sizeof *size;
    memcpy(size, record - sizeof *size, sizeof *size);
    unit->ahead_at += sizeof *size + *size;
    unit->position++;
    return record;
}

static int is_segmented(const struct unit *unit)
{
    return strcmp(unit->record_type, "SEGMENTED") == 0;
}

static int read_sequential(struct statement *s)
{
    for (uint32_t size;;) {
        const char *record = next_stored(s, &size, s->unit->is_shared ? 0 : BATCH);
        if (!record) return 0;
        if (size == 1 && *record == END_MARK) return dcl$fail(s, ENDDURREA);
        if (!is_segmented(s->unit)) return dcl$append(&s->record, record, size), 1;
        if (size < 2 || (unsigned char)record[0] > (FIRST_SEGMENT | LAST_SEGMENT) || record[1]) return dcl$fail(s, SEGRECFOR);
        dcl$append(&s->record, record + 2, size - 2);
        if (*record & LAST_SEGMENT) return 1;
    }
}

static int store(struct statement *s, const char *control, const char *bytes, size_t size)
{
    struct unit *unit = s->unit;
    const uint32_t whole = size + (control ? 2 : 0);
    if (size > LONGEST_RECORD) return dcl$fail(s, OUTSTAOVE);
    if (unit->behind.size == 0) unit->behind_position = unit->position;
    unit->ahead.size = 0;
    unit->position++;
    dcl$append(&unit->behind, &whole, sizeof whole);
    if (control) dcl$append(&unit->behind, control, 2);
    dcl$append(&unit->behind, bytes, size);
    return (unit->behind.size < BATCH && !unit->is_shared) || dcl$flush_unit(s, unit);
}

static int write_sequential(struct statement *s)
{
    const struct buffer *record = &s->record;
    if (!is_segmented(s->unit)) return store(s, NULL, record->bytes, record->size);
    for (size_t done = 0, size;; done += size) {
        size = record->size - done < SEGMENT ? record->size - done : SEGMENT;
        const char control[2] = { (done == 0 ? FIRST_SEGMENT : 0) | (done + size == record->size ? LAST_SEGMENT : 0) };
        if (!store(s, control, record->bytes + done, size)) return 0;
        if (*control & LAST_SEGMENT) return 1;
    }
}

/* One request for a record that is found by its number or key, or is the current one. `operation` is a word of the shell's. */
static int ask(struct statement *s, const char *operation, long number, const char *bytes, size_t size, int error)
{
    struct dsc$descriptor reply = { 0, DSC$K_DTYPE_T, DSC$K_CLASS_D };
    if (size > LONGEST_RECORD) return dcl$fail(s, OUTSTAOVE);
    const unsigned status = dcl$request("for$use_record", "-z-so", WORD(s->unit->handle), operation, WORD(number), DESCRIBED(bytes, size), &reply);
    if (s->verb == READ) take_reply(&s->record, &reply);
    else dcl$assign(&reply, "", 0, NULL);
    return dcl$check(s, status, error);
}

static int use_numbered(struct statement *s, const char *operation, int error)
{
    struct unit *unit = s->unit;
    const struct specifier *given = dcl$given(s, "REC");
    if (unit->access != DIRECT) return dcl$fail(s, MIXFILACC);
    const int64_t number = given ? given->number + s->records_done++ : unit->position + 1;
    if (number < 1 || number > (unit->most_records ?: INT32_MAX)) return dcl$fail(s, RECNUMOUT);
    if (!ask(s, operation, number, s->record.bytes, s->verb == WRITE ? s->record.size : 0, error)) return 0;
    unit->position = number - (s->verb == FIND);
    if (unit->associated.data) dcl$set_integer(&unit->associated, unit->position + 1);
    return 1;
}

static int is_sequential(const struct unit *unit)
{
    return *unit->organization == 'S';
}

static int read_stored(struct statement *s)
{
    static const char *const matches[] = { "KEY", "KEYGE", "KEYGT", "KEYLE", "KEYLT", "KEYNXT", "KEYNXTNE" };
    const struct specifier *index = dcl$given(s, "KEYID");
    if (dcl$given(s, "REC") || s->unit->access == DIRECT) return use_numbered(s, "GET", ERRDURREA);
    for (size_t i = 0; s->specifier_count > 0 && i < sizeof matches / sizeof *matches; i++) {
        const struct specifier *key = dcl$given(s, matches[i]);
        if (!key || s->records_done++ > 0) continue;
        if (s->unit->access != KEYED) return dcl$fail(s, MIXFILACC);
        const struct item value = key->kind == NUMBER ? (struct item){ INTEGER, (char *)&key->number, sizeof key->number } : key->item;
        return ask(s, matches[i], index ? index->number : -1, value.data, value.size, ERRDURREA);
    }
    return is_sequential(s->unit) ? read_sequential(s) : ask(s, "NEXT", 0, "", 0, ERRDURREA);
}

int dcl$get_record(struct statement *s)
{
    if (s->error) return 0;
    s->record.size = s->column = 0;
    dcl$append(&s->record, "", 0);
    if (s->unit && s->unit->stream != DISK_FILE) fflush(stdout), dcl$units()->is_line_open = 0;
    if (s->unit) return s->unit->handle ? read_stored(s) : read_line(s);
    const char *record = internal_record(s);
    if (record) dcl$append(&s->record, record, s->limit);
    return !!record;
}

static int write_stored(struct statement *s)
{
    struct unit *unit = s->unit;
    struct buffer *record = &s->record;
    if (*unit->record_type == 'F' && record->size < unit->record_size) {
        const size_t size = record->size;
        dcl$append(record, NULL, unit->record_size - size);
        if (s->form == UNFORMATTED) memset(record->bytes + size, 0, record->size - size);
    }
    if (s->format.is_prompt && *unit->control == 'F' && record->size > 0 && strchr(" +", *record->bytes)) *record->bytes = *record->bytes == ' ' ? '$' : '\0';
    if (s->verb == REWRITE) return dcl$flush_unit(s, unit) && ask(s, "UPDATE", unit->position, record->bytes, record->size, REWRITERR);
    if (dcl$given(s, "REC") || unit->access == DIRECT) return use_numbered(s, "PUT", ERRDURWRI);
    return is_sequential(unit) ? write_sequential(s) : ask(s, "ADD", 0, record->bytes, record->size, ERRDURWRI);
}

int dcl$put_record(struct statement *s)
{
    if (s->error) return 0;
    if (!s->unit) {
        char *record = internal_record(s);
        if (record) dcl$set_text(&(struct item){ CHARACTER, record, s->limit }, s->record.bytes, s->record.size);
    } else if (s->unit->stream == DISK_FILE) write_stored(s);
    else if (s->unit->stream == SYS_INPUT && !isatty(STDIN_FILENO)) dcl$check(s, RMS$_FAC, ERRDURWRI);
    else print_record(s);
    s->record.size = s->column = 0;
    return !s->error;
}

/* A segmented record is gone back over to its first segment. */
static void backspace(struct statement *s)
{
    struct unit *unit = s->unit;
    while (unit->position > 0) {
        uint32_t size;
        unit->position--;
        if (!is_segmented(unit)) return;
        const char *record = next_stored(s, &size, 0);
        unit->ahead.size = 0;
        if (!record) return;
        unit->position--;
        if (size < 2 || *record & FIRST_SEGMENT) return;
    }
}

/* The statements that transfer nothing. */
void dcl$position(struct statement *s)
{
    static const int errors[] = { [REWIND] = REWERR, [BACKSPACE] = BACERR, [ENDFILE] = ENDFILERR, [UNLOCK] = UNLERR, [DELETE] = DELERR, [FIND] = FINERR, [FLUSH] = ERRDURWRI };
    const int error = errors[s->verb];
    if (s->verb == ENDFILE && !dcl$find_unit(s->number)) dcl$open(s);
    struct unit *unit = s->unit = dcl$find_unit(s->number);
    if (!unit && (s->verb == DELETE || s->verb == FIND)) dcl$fail(s, OPEDEFREQ);
    if (!unit || unit->stream != DISK_FILE || !dcl$flush_unit(s, unit) || s->verb == FLUSH) return;
    unit->ahead.size = unit->is_partial = 0;
    if (unit->is_read_only && (s->verb == DELETE || s->verb == ENDFILE)) dcl$fail(s, WRIREAFIL);
    else if (s->verb == FIND || dcl$given(s, "REC")) use_numbered(s, s->verb == FIND ? "GET" : "REMOVE", error);
    else if (s->verb == UNLOCK || s->verb == DELETE) ask(s, s->verb == UNLOCK ? "UNLOCK" : "DELETE", 0, "", 0, error);
    else if (s->verb == REWIND) unit->position = 0, is_sequential(unit) || ask(s, "REWIND", 0, "", 0, error);
    else if (!is_sequential(unit) || unit->access != SEQUENTIAL) dcl$fail(s, error);
    else if (s->verb == BACKSPACE) backspace(s);
    else if (ask(s, "TRUNCATE", unit->position, "", 0, error)) unit->position++;
}
