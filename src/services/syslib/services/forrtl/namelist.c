/* Namelist transfers: ` $GROUP NAME=value, ... $END`, or with Fortran 90's ampersand and slash. */
#include "statement.h"
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { USUAL_RECORD = 81, NAME_STEP = 8 };

static size_t element_count(const struct member *member)
{
    size_t count = 1;
    for (int i = 0; i < member->rank; i++) count *= member->bounds[i].upper - member->bounds[i].lower + 1;
    return count;
}

static void emit_text(struct statement *s, const char *text)
{
    dcl$emit(s, text, strlen(text));
}

/* Equal values in a row get a repeat count. */
static void write_member(struct statement *s, const struct member *member, int is_last)
{
    struct buffer *text = &s->list.value;
    const size_t count = element_count(member), size = member->item.size, limit = s->limit == SIZE_MAX ? USUAL_RECORD : s->limit;
    emit_text(s, " ");
    for (const char *letter = member->name; *letter; letter++) dcl$emit(s, &(char){ toupper(*letter) }, 1);
    s->column += NAME_STEP - (s->column - 1) % NAME_STEP;
    emit_text(s, "=");
    for (size_t i = 0, run; i < count && !s->error; i += run) {
        const struct item item = { member->item.type, member->item.data + i * size, size };
        char repeat[24];
        for (run = 1; i + run < count && memcmp(item.data, item.data + run * size, size) == 0;) run++;
        text->size = 0;
        if (run > 1) dcl$append(text, repeat, snprintf(repeat, sizeof repeat, " %zu*", run));
        const size_t start = text->size;
        dcl$list_text(text, &item, '\'', run == 1 || item.type == REAL);
        const size_t blanks = run > 1 ? strspn(text->bytes + start, " ") : 0;
        memmove(text->bytes + start, text->bytes + start + blanks, (text->size -= blanks) - start);
        if (i + run < count || !is_last) dcl$append(text, ",", 1);
        if (i > 0 && s->column + text->size > limit) dcl$put_record(s);
        dcl$emit(s, text->bytes, text->size);
    }
    dcl$put_record(s);
}

void dcl$write_namelist(struct statement *s)
{
    const int is_new = s->flags & IS_FORTRAN_90;
    emit_text(s, is_new ? " &" : " $");
    emit_text(s, dcl$word(s, "NML"));
    dcl$put_record(s);
    for (int i = 0; i < s->member_count && !s->error; i++)
        if (s->members[i].item.type != DERIVED) write_member(s, &s->members[i], i == s->member_count - 1);
    emit_text(s, is_new ? " /" : " $END");
}

static size_t name_length(const char *text)
{
    size_t size = 0;
    while (isalpha(*text) && (isalnum(text[size]) || (text[size] && strchr("_%$", text[size])))) size++;
    return size;
}

/* DEC's group starts in the second column. Fortran 90's may start anywhere. */
static int find_group(struct statement *s)
{
    const char *group = dcl$word(s, "NML");
    do {
        const char *start = s->record.bytes + strspn(s->record.bytes, " \t");
        if (*start != '$' && *start != '&' && s->record.size > 1) start = s->record.bytes + 1;
        const int is_start = (*start == '$' || *start == '&') && name_length(start + 1) == strlen(group);
        s->column = start + 1 + strlen(group) - s->record.bytes;
        if (is_start && strncasecmp(start + 1, group, strlen(group)) == 0) return 1;
    } while (dcl$get_record(s));
    return 0;
}

static int fail_here(struct statement *s, int error, size_t size)
{
    snprintf(s->detail, sizeof s->detail, "%.*s", (int)size, s->record.bytes + s->column);
    return dcl$fail(s, error);
}

/* Whether the values of a variable have ended, with the group or with the next variable's name. */
static int is_at_name(struct statement *s)
{
    const int next = dcl$next_character(s);
    const char *at = s->record.bytes + s->column, *after = at + name_length(at);
    return next == EOF || strchr("$&/", next) || (after > at && after[strspn(after, " \t")] && strchr("=(", after[strspn(after, " \t")]));
}

static long take_number(struct statement *s, long usual)
{
    char *end;
    const long number = strtol(s->record.bytes + s->column, &end, 10);
    const int is_given = end > s->record.bytes + s->column;
    s->column = end - s->record.bytes;
    return is_given ? number : usual;
}

static int takes(struct statement *s, char wanted)
{
    return dcl$next_character(s) == wanted && ++s->column;
}

/* Narrows `item` to the element and substring that follow a name. Gives the element's number, or -1. */
static long take_selectors(struct statement *s, const struct member *member, struct item *item)
{
    long first = 0, stride = 1;
    for (int i = 0; i < member->rank && takes(s, i ? ',' : '('); i++) {
        const long lower = member->bounds[i].lower, upper = member->bounds[i].upper, subscript = take_number(s, lower);
        if (takes(s, ':')) take_number(s, upper);
        if (subscript < lower || subscript > upper || (i == member->rank - 1 && !takes(s, ')'))) return -1;
        first += (subscript - lower) * stride;
        stride *= upper - lower + 1;
    }
    if (item->type != CHARACTER || !takes(s, '(')) return first;
    const long start = take_number(s, 1), end = takes(s, ':') ? take_number(s, item->size) : 0;
    if (!takes(s, ')') || start < 1 || end < start || end > (long)item->size) return -1;
    item->data += start - 1;
    item->size = end - start + 1;
    return first;
}

static int read_member(struct statement *s)
{
    const char *name = s->record.bytes + s->column;
    const size_t size = name_length(name);
    const struct member *member = s->members;
    while (member < s->members + s->member_count && (strlen(member->name) != size || strncasecmp(member->name, name, size))) member++;
    if (member == s->members + s->member_count) return fail_here(s, size ? INVREFVAR : SYNERRNAM, size ?: 20);
    fail_here(s, 0, size);
    s->column += size;
    struct item item = member->item;
    long index = take_selectors(s, member, &item);
    if (index < 0) return dcl$fail(s, INVREFVAR);
    if (!takes(s, '=')) return fail_here(s, SYNERRNAM, 20);
    for (s->list.has_read = 0; s->list.repeats > 0 || !is_at_name(s); index++) {
        if (!dcl$next_value(s)) return 0;
        if (s->list.kind != NO_VALUE && index >= (long)element_count(member)) return dcl$fail(s, TOOMANVAL);
        dcl$store_value(s, &(struct item){ item.type, item.data + index * member->item.size, item.size });
        if (s->list.repeats == 0) takes(s, ','), s->list.has_read = 0;
    }
    return !s->error;
}

void dcl$read_namelist(struct statement *s)
{
    if (!find_group(s)) return;
    takes(s, ',');
    for (int next; (next = dcl$next_character(s)) != EOF && !strchr("$&/", next);)
        if (!read_member(s)) return;
}
