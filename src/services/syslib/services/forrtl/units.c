/* The units that are open: OPEN, CLOSE and INQUIRE. The shell gets each statement's specifiers as NAME=value. */
#include "../call.h"
#include "statement.h"
#include <rms.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#pragma weak dcl$fortran_units
extern void *dcl$fortran_units;

enum { FIRST_NEW_UNIT = -10, LONGEST_NAME = 255 };

static void close_unit(struct statement *s, struct unit *unit, const char *dispose)
{
    if (unit->is_partial && unit->is_partial_output && unit->handle) {
        struct statement last = { .verb = WRITE, .form = FORMATTED, .unit = unit, .record = unit->partial };
        dcl$put_record(&last);
        unit->partial = last.record;
    }
    if (unit->handle) dcl$flush_unit(s, unit);
    if (unit->handle) dcl$check(s, dcl$request("for$close_file", "-z", (uintptr_t)unit->handle, dispose), CLOERR);
    snprintf(s->detail, sizeof s->detail, "%s", s->error ? unit->name : "");
    struct unit **link = &dcl$units()->first;
    while (*link != unit) link = &(*link)->next;
    *link = unit->next;
    free(unit->ahead.bytes), free(unit->behind.bytes), free(unit->partial.bytes), free(unit);
}

/* What could not be written must not go unnoticed. */
static void close_all(int status, void *unused)
{
    void for$io_begin(enum verb, int, int), for$io_start(void), for$io_end(void);
    for (struct unit *unit; (unit = dcl$units()->first);) {
        unit->is_busy = 0;
        for$io_begin(CLOSE, unit->number, 0), for$io_start(), for$io_end();
    }
}

/* A shareable image has its own copy of this module, and finds the units through the main image. */
struct units *dcl$units(void)
{
    static void *own;
    void **shared = &dcl$fortran_units ?: &own;
    if (*shared) return *shared;
    static struct units units = { .last_new = FIRST_NEW_UNIT };
    on_exit(close_all, NULL);
    return *shared = &units;
}

struct unit *dcl$find_unit(int number)
{
    struct unit *unit = dcl$units()->first;
    while (unit && unit->number != number) unit = unit->next;
    return unit;
}

void for$io_flush_all(void)
{
    struct statement s = { 0 };
    for (struct unit *unit = dcl$units()->first; unit; unit = unit->next) dcl$flush_unit(&s, unit);
    fflush(stdout);
}

static void add(struct buffer *request, const char *name, const char *value, size_t size)
{
    dcl$append(request, name, strlen(name));
    dcl$append(request, "=", 1);
    dcl$append(request, value, strnlen(value, size < 4096 ? size : 4096));
    dcl$append(request, "", 1);
}

static void add_number(struct buffer *request, const char *name, long long number)
{
    char text[24];
    add(request, name, text, snprintf(text, sizeof text, "%lld", number));
}

/* Gives the shell's reply, which has the form of the request. */
static char *ask(struct statement *s, const char *routine, struct buffer *request, size_t *size)
{
    struct dsc$descriptor question = { request->size, DSC$K_DTYPE_T, DSC$K_CLASS_S, request->bytes }, reply = { 0, DSC$K_DTYPE_T, DSC$K_CLASS_D };
    struct buffer copy = { 0 };
    const unsigned status = dcl$request(routine, "so", &question, &reply);
    dcl$append(&copy, reply.dsc$a_pointer ?: "", *size = reply.dsc$w_length);
    dcl$assign(&reply, "", 0, NULL);
    free(request->bytes);
    if (status >> 16 == 0x18) dcl$fail(s, status >> 3 & 0xfff);
    else dcl$check(s, status, OPEFAI);
    return copy.bytes;
}

static const char *answer(const char *reply, size_t size, const char *name)
{
    for (const char *at = reply; at < reply + size; at += strlen(at) + 1)
        if (strncmp(at, name, strlen(name)) == 0 && at[strlen(name)] == '=') return at + strlen(name) + 1;
    return "";
}

static void add_specifiers(struct buffer *request, const struct statement *s)
{
    add_number(request, "UNIT", s->number);
    for (const struct specifier *each = s->specifiers; each < s->specifiers + s->specifier_count; each++) {
        const int is_name = strstr(each->name, "FILE") != NULL;
        if (each->kind == NUMBER) add_number(request, each->name, each->number);
        else if (each->kind == TEXT || is_name || (s->verb == OPEN && strcmp(each->name, "ASSOCIATEVARIABLE") && strcmp(each->name, "NEWUNIT")))
            add(request, each->name, each->item.data, each->item.size);
    }
}

/* The program's routine opens or creates the file with RMS. It is then closed, and opened again for the unit. */
static int call_user_open(struct statement *s, struct buffer *request)
{
    char resultant[LONGEST_NAME], expanded[LONGEST_NAME], usual[32];
    struct FAB fab = cc$rms_fab;
    struct RAB rab = cc$rms_rab;
    struct NAM nam = cc$rms_nam;
    const struct specifier *file = dcl$given(s, "FILE"), *defaults = dcl$given(s, "DEFAULTFILE"), *size = dcl$given(s, "RECL");
    const int is_formatted = *dcl$word(s, "FORM") ? *dcl$word(s, "FORM") == 'F' : !strchr("DK", *dcl$word(s, "ACCESS") ?: 'S');
    snprintf(usual, sizeof usual, "FOR%03d.DAT", s->number);
    fab.fab$l_fna = file ? file->item.data : usual, fab.fab$b_fns = file ? file->item.size : strlen(usual) - 4;
    fab.fab$l_dna = defaults ? defaults->item.data : usual, fab.fab$b_dns = defaults ? defaults->item.size : strlen(usual);
    while (fab.fab$b_fns > 0 && fab.fab$l_fna[fab.fab$b_fns - 1] == ' ') fab.fab$b_fns--;
    fab.fab$b_fac = dcl$given(s, "READONLY") ? FAB$M_GET : FAB$M_GET | FAB$M_PUT | FAB$M_UPD;
    fab.fab$b_rfm = *dcl$word(s, "RECORDTYPE") == 'F' || *dcl$word(s, "ACCESS") == 'D' ? FAB$C_FIX : FAB$C_VAR;
    fab.fab$b_rat = !is_formatted || *dcl$word(s, "CARRIAGECONTROL") == 'N' ? 0 : *dcl$word(s, "CARRIAGECONTROL") == 'L' ? FAB$M_CR : FAB$M_FTN;
    if (size) fab.fab$w_mrs = size->number * (is_formatted || dcl$given(s, "BYTERECL") ? 1 : 4);
    nam.nam$l_rsa = resultant, nam.nam$l_esa = expanded, nam.nam$b_rss = nam.nam$b_ess = LONGEST_NAME;
    fab.fab$l_nam = &nam, rab.rab$l_fab = &fab;
    const unsigned status = s->user_open(&fab, &rab, &s->number, DCL$END_OF_C);
    if (!dcl$check(s, status, OPEFAI)) return 0;
    if (nam.nam$b_rsl) add(request, "FILE", resultant, nam.nam$b_rsl), add(request, "STATUS", "OLD", 3);
    if (fab.fab$w_ifi) dcl$request("sys$close", "b--", &fab, NULL, NULL);
    return 1;
}

/* An OPEN of a unit that is open, with no other file, changes only what can be changed. */
static void change_unit(struct statement *s, struct unit *unit)
{
    const char delimiter = *dcl$word(s, "DELIM");
    if (dcl$given(s, "BLANK")) unit->blanks_are_zeros = *dcl$word(s, "BLANK") == 'Z';
    if (dcl$given(s, "CARRIAGECONTROL")) snprintf(unit->control, sizeof unit->control, "%.15s", dcl$word(s, "CARRIAGECONTROL"));
    if (dcl$given(s, "RECL") && !unit->handle) unit->record_size = dcl$given(s, "RECL")->number;
    if (delimiter) unit->delimiter = delimiter == 'A' ? '\'' : delimiter == 'Q' ? '"' : 0;
}

#define TAKE_TEXT(field, name) snprintf(unit->field, sizeof unit->field, "%s", answer(reply, size, name))
#define NUMBER_IN(name) atoll(answer(reply, size, name))

static void take_reply(struct unit *unit, const char *reply, size_t size)
{
    TAKE_TEXT(name, "NAME"), TAKE_TEXT(organization, "ORGANIZATION"), TAKE_TEXT(record_type, "RECORDTYPE");
    TAKE_TEXT(control, "CARRIAGECONTROL"), TAKE_TEXT(action, "ACTION");
    const char access = *answer(reply, size, "ACCESS");
    unit->handle = NUMBER_IN("HANDLE"), unit->stream = NUMBER_IN("STREAM"), unit->position = NUMBER_IN("POSITION");
    unit->record_size = NUMBER_IN("RECL"), unit->most_records = NUMBER_IN("MAXREC");
    unit->access = access == 'D' ? DIRECT : access == 'K' ? KEYED : SEQUENTIAL;
    unit->is_formatted = *answer(reply, size, "FORM") == 'F';
    unit->is_read_only = strcmp(unit->action, "READ") == 0;
}

/* Unless a logical name says otherwise, the standard units need nothing of the shell. */
static int stays_standard(const struct statement *s, struct unit *unit)
{
    static const char *const names[] = { "FOR$READ", "FOR$ACCEPT", "FOR$TYPE", "FOR$PRINT", "FOR000", [9] = "FOR005", "FOR006" };
    const int number = s->number;
    if (number < -4 || number > 6 || !names[number + 4] || (number == 0 && IS_VMS_TARGET)) return 0;
    if (s->verb == OPEN && (dcl$given(s, "FILE") || dcl$given(s, "DEFAULTFILE") || *dcl$word(s, "STATUS") == 'S')) return 0;
    char *decc$getenv(const char *name);
    if (decc$getenv(names[number + 4])) return 0;
    unit->stream = number == 0 ? SYS_ERROR : number == 5 || number < -2 ? SYS_INPUT : SYS_OUTPUT;
    unit->is_formatted = 1;
    strcpy(unit->name, unit->stream == SYS_INPUT ? "SYS$INPUT:.;" : unit->stream == SYS_OUTPUT ? "SYS$OUTPUT:.;" : "SYS$ERROR:.;");
    strcpy(unit->organization, "SEQUENTIAL"), strcpy(unit->record_type, "VARIABLE"), strcpy(unit->action, "READWRITE");
    if (number == 0) strcpy(unit->control, "LIST");
    return 1;
}

static void open_file(struct statement *s, struct unit *unit)
{
    struct buffer request = { 0 };
    size_t size;
    add_specifiers(&request, s);
    if (s->verb != OPEN) {
        const char *form = s->form != UNFORMATTED || s->verb == ENDFILE ? "FORMATTED" : "UNFORMATTED";
        add(&request, "STATUS", s->verb == READ ? "OLD" : "NEW", 3), add(&request, "FORM", form, strlen(form));
    }
    if (s->user_open && !call_user_open(s, &request)) return free(request.bytes);
    char *reply = ask(s, "for$open_file", &request, &size);
    take_reply(unit, reply, size);
    if (s->error) snprintf(s->detail, sizeof s->detail, "%.79s", unit->name);
    free(reply);
}

/* Also for a transfer on a unit that is not open. */
void dcl$open(struct statement *s)
{
    const struct specifier *new_unit = dcl$given(s, "NEWUNIT"), *associated = dcl$given(s, "ASSOCIATEVARIABLE");
    if (new_unit) dcl$set_integer(&new_unit->item, s->number = dcl$units()->last_new--);
    struct unit *unit = dcl$find_unit(s->number);
    if (!unit && !new_unit && s->number <= INTERNAL_UNIT) return (void)dcl$fail(s, INVLOGUNI);
    if (unit && unit->is_busy) return (void)dcl$fail(s, RECIO_OPE);
    if (unit && !dcl$given(s, "FILE") && *dcl$word(s, "STATUS") != 'S') return change_unit(s, unit);
    if (unit) close_unit(s, unit, "");
    if (!(unit = calloc(1, sizeof *unit))) return (void)dcl$fail(s, INSVIRMEM);
    if (!stays_standard(s, unit)) open_file(s, unit);
    if (s->error) return free(unit);
    unit->number = s->number;
    unit->is_shared = dcl$given(s, "SHARED") != NULL;
    unit->blanks_are_zeros = s->verb != OPEN;
    if (associated) unit->associated = associated->item;
    if (s->verb == OPEN) change_unit(s, unit);
    unit->next = dcl$units()->first;
    dcl$units()->first = unit;
}

void dcl$close(struct statement *s)
{
    struct unit *unit = dcl$find_unit(s->number);
    if (unit && unit->is_busy) dcl$fail(s, RECIO_OPE);
    else if (unit) close_unit(s, unit, dcl$word(s, dcl$given(s, "STATUS") ? "STATUS" : "DISPOSE"));
}

static void add_text(struct buffer *facts, const char *name, const char *text)
{
    add(facts, name, text, strlen(text));
}

/* What is known of a unit that is open. The first answer for a name is the one that counts. */
static void describe(struct buffer *facts, const struct statement *s, const struct unit *unit)
{
    const int is_bytes = unit->is_formatted || dcl$given(s, "BYTERECL"), is_read_only = unit->is_read_only;
    add_number(facts, "EXIST", 1), add_number(facts, "OPENED", 1), add_number(facts, "NAMED", 1), add_number(facts, "NUMBER", unit->number);
    add_text(facts, "NAME", unit->name), add_text(facts, "ORGANIZATION", unit->organization), add_text(facts, "RECORDTYPE", unit->record_type);
    add_text(facts, "ACCESS", unit->access == DIRECT ? "DIRECT" : unit->access == KEYED ? "KEYED" : "SEQUENTIAL");
    add_text(facts, "FORM", unit->is_formatted ? "FORMATTED" : "UNFORMATTED");
    add_text(facts, "FORMATTED", unit->is_formatted ? "YES" : "NO"), add_text(facts, "UNFORMATTED", unit->is_formatted ? "NO" : "YES");
    add_text(facts, "SEQUENTIAL", "YES"), add_text(facts, "KEYED", *unit->organization == 'I' ? "YES" : "NO");
    add_text(facts, "DIRECT", *unit->organization == 'R' || (*unit->organization == 'S' && *unit->record_type == 'F') ? "YES" : "NO");
    add_text(facts, "BLANK", !unit->is_formatted ? "UNKNOWN" : unit->blanks_are_zeros ? "ZERO" : "NULL");
    add_text(facts, "CARRIAGECONTROL", *unit->control ? unit->control : "FORTRAN"), add_text(facts, "ACTION", unit->action);
    add_text(facts, "READ", "YES"), add_text(facts, "WRITE", is_read_only ? "NO" : "YES"), add_text(facts, "READWRITE", is_read_only ? "NO" : "YES");
    add_text(facts, "POSITION", unit->position ? "ASIS" : "REWIND"), add_text(facts, "PAD", "YES"), add_text(facts, "CONVERT", "NATIVE");
    add_text(facts, "DELIM", unit->delimiter == '"' ? "QUOTE" : unit->delimiter ? "APOSTROPHE" : "NONE");
    add_number(facts, "RECL", !unit->record_size ? (unit->is_formatted ? 133 : 511) : is_bytes ? unit->record_size : (unit->record_size + 3) / 4);
    add_number(facts, "NEXTREC", unit->access == DIRECT ? unit->position + 1 : 0);
}

void dcl$inquire(struct statement *s)
{
    struct buffer request = { 0 }, facts = { 0 };
    struct unit *unit = dcl$given(s, "FILE") ? NULL : dcl$find_unit(s->number);
    size_t size = 0;
    char *reply = NULL;
    if (dcl$given(s, "FILE") || (unit && unit->handle && dcl$given(s, "SIZE"))) {
        for$io_flush_all();
        add_specifiers(&request, s);
        if (unit) add_text(&request, "FILE", unit->name);
        reply = ask(s, "for$inquire_file", &request, &size);
        for (unit = dcl$units()->first; unit && strcmp(unit->name, answer(reply, size, "NAME"));) unit = unit->next;
    }
    if (unit) describe(&facts, s, unit);
    dcl$append(&facts, reply ?: "", size);
    add_number(&facts, "EXIST", !reply && s->number >= 0);
    for (const struct specifier *each = s->specifiers; each < s->specifiers + s->specifier_count && !s->error; each++) {
        const char *fact = answer(facts.bytes, facts.size, each->name);
        const int is_truth = !strcmp(each->name, "EXIST") || !strcmp(each->name, "OPENED") || !strcmp(each->name, "NAMED");
        if (each->kind != PLACE || strstr(each->name, "FILE") || !strcmp(each->name, "IOMSG")) continue;
        if (!*fact && each->item.type == CHARACTER) fact = strcmp(each->name, "NAME") ? "UNKNOWN" : "";
        if (each->item.type == CHARACTER) dcl$set_text(&each->item, fact, strlen(fact));
        else if (is_truth) dcl$set_truth(&each->item, atoi(fact));
        else dcl$set_integer(&each->item, atoll(fact));
    }
    free(reply), free(facts.bytes);
}
