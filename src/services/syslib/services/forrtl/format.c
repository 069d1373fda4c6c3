/* Formatted transfers. The format is interpreted as the items come, straight from its text. */
#include "statement.h"
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ABSENT = -1, LARGEST = 32767, MOST_DIGITS = 255, FOREVER = 0x7fffffff };

static char peek(struct format *f)
{
    while (*f->at == ' ' || *f->at == '\t') f->at++;
    return toupper(*f->at);
}

static int takes(struct format *f, char wanted)
{
    return peek(f) == wanted && f->at++;
}

/* `<n>` stands for the value of a FORMAT statement's nth expression. */
static int number(struct statement *s, int *is_variable)
{
    struct format *f = &s->format;
    if (peek(f) == '<' && dcl$given(s, "FORMAT") && takes(f, '<')) {
        const int value = f->variables[number(s, NULL) % MOST_VARIABLES];
        if (is_variable) *is_variable = 1;
        takes(f, '>');
        return (value < 0 && !is_variable) || value > LARGEST ? dcl$fail(s, VFEVALERR) : value;
    }
    if (!isdigit(peek(f))) return ABSENT;
    int value = 0;
    while (isdigit(peek(f)) && value <= LARGEST) value = 10 * value + (*f->at++ - '0');
    return value > LARGEST ? dcl$fail(s, SYNERRFOR) : value;
}

static void next_record(struct statement *s)
{
    (s->verb == READ ? dcl$get_record : dcl$put_record)(s);
    s->format.is_prompt = 0;
}

/* On input, text in a format only passes over so many characters. */
static void literal(struct statement *s, const char *text, size_t size)
{
    if (s->verb == READ) s->column += size;
    else dcl$emit(s, text, size);
}

static void quoted(struct statement *s, char delimiter)
{
    struct format *f = &s->format;
    for (;;) {
        const char *end = strchr(f->at, delimiter);
        if (!end) return (void)dcl$fail(s, SYNERRFOR);
        const int is_doubled = end[1] == delimiter;
        literal(s, f->at, end - f->at + is_doubled);
        f->at = end + 1 + is_doubled;
        if (!is_doubled) return;
    }
}

static void tab(struct statement *s)
{
    const int direction = takes(&s->format, 'L') ? -1 : takes(&s->format, 'R') ? 1 : 0, count = number(s, NULL);
    const long column = direction ? (long)s->column + direction * count : count - 1;
    if (count == ABSENT) dcl$fail(s, SYNERRFOR);
    s->column = column < 0 ? 0 : column;
}

static void take_field(struct statement *s, char letter)
{
    struct format *f = &s->format;
    const int is_real = !!strchr("FEDG", letter);
    f->letter = letter;
    f->variant = letter == 'E' && peek(f) && strchr("SN", peek(f)) ? toupper(*f->at++) : 0;
    f->width = letter == 'Q' ? ABSENT : number(s, NULL);
    const int has_point = f->width != ABSENT && takes(f, '.');
    f->digits = has_point ? number(s, NULL) : ABSENT;
    f->exponent = has_point && strchr("EG", letter) && takes(f, 'E') ? number(s, NULL) : ABSENT;
    const int lacks_digits = f->digits == ABSENT && (has_point || (is_real && f->width > 0 && letter != 'G'));
    if (lacks_digits || f->digits > MOST_DIGITS || f->exponent > MOST_DIGITS || f->exponent == 0) dcl$fail(s, SYNERRFOR);
}

/* For a group that is to be done no times. */
static void skip_group(struct format *f)
{
    for (int depth = 1, is_quoted = 0; depth > 0 && *f->at; f->at++) {
        if (*f->at == '\'') is_quoted = !is_quoted;
        if (!is_quoted) depth += (*f->at == '(') - (*f->at == ')');
    }
}

/* Returns false if the format is at its end and no item is waiting. */
static int close_group(struct statement *s, int has_item)
{
    struct format *f = &s->format;
    if (f->depth > 0) {
        if (f->groups[f->depth - 1].repeats == FOREVER && !f->has_field) return dcl$fail(s, INFFORLOO);
        if (--f->groups[f->depth - 1].repeats > 0) f->at = f->groups[f->depth - 1].start;
        else f->depth--;
        return 1;
    }
    if (!has_item) return 0;
    if (!f->has_field) return dcl$fail(s, INFFORLOO);
    f->has_field = 0;
    f->at = f->reversion;
    next_record(s);
    return 1;
}

static void open_group(struct statement *s, const char *start, int repeats)
{
    struct format *f = &s->format;
    if (f->depth == DEEPEST_GROUP - 1) return (void)dcl$fail(s, SYNERRFOR);
    if (f->depth == 0) f->reversion = start;
    if (repeats == 0) return skip_group(f);
    f->groups[f->depth].start = f->at;
    f->groups[f->depth++].repeats = repeats;
}

/* Does what comes before the next field. Returns false at the format's end, or with no item, where one would be needed. */
static int advance(struct statement *s, int has_item)
{
    struct format *f = &s->format;
    while (!s->error && f->repeats == 0) {
        const char *start = f->at;
        int is_variable = 0;
        const int sign = takes(f, '-') ? -1 : takes(f, '+') ? 1 : 0;
        const int given = takes(f, '*') ? FOREVER : number(s, &is_variable), is_given = is_variable || given != ABSENT;
        const int count = is_given ? given : 1;
        const char letter = peek(f);
        if (letter) f->at++;
        const int is_blank_control = letter == 'B' && (peek(f) == 'N' || peek(f) == 'Z');
        const int is_field = letter && strchr("IOZBFEDGALQ", letter) && !is_blank_control;
        if (!letter || (letter != 'P' && (sign || count < 0)) || (is_given && strchr(",)$:TSQ'\"", letter))) dcl$fail(s, SYNERRFOR);
        else if (count == 0 && !is_variable && (is_field || letter == '(' || letter == 'H')) dcl$fail(s, SYNERRFOR);
        else if (is_field) take_field(s, letter), f->repeats = count;
        else if (letter == '(') open_group(s, start, count);
        else if (letter == ')' && !close_group(s, has_item)) return 0;
        else if (letter == ':' && !has_item) return 0;
        else if (letter == '\'' || letter == '"') quoted(s, letter);
        else if (letter == 'H' && is_given && strnlen(f->at, count) == (size_t)count) literal(s, (f->at += count) - count, count);
        else if (letter == 'X') s->column += count;
        else if (letter == 'T') tab(s);
        else if (letter == 'P' && abs(count) < 128) f->scale = sign < 0 ? -count : count;
        else if (letter == 'S') f->shows_plus = !takes(f, 'S') && takes(f, 'P');
        else if (letter == '$' || letter == '\\') f->is_prompt = 1;
        else if (is_blank_control) f->blanks_are_zeros = toupper(*f->at++) == 'Z';
        else if (letter == '/') for (int i = 0; i < count && !s->error; i++) next_record(s);
        else if (!strchr(",):", letter)) dcl$fail(s, SYNERRFOR);
    }
    return !s->error && has_item;
}

void dcl$start_format(struct statement *s)
{
    struct format *f = &s->format;
    const char blank = *dcl$word(s, "BLANK");
    f->at = f->text;
    if (!takes(f, '(')) dcl$fail(s, SYNERRFOR);
    f->reversion = f->at;
    f->blanks_are_zeros = blank ? blank == 'Z' : !(s->flags & IS_FORTRAN_90) && (!s->unit || s->unit->blanks_are_zeros);
}

void dcl$end_format(struct statement *s)
{
    advance(s, 0);
}

/* Gives a field without a width the one that suits its item, and G the letter that does. */
static struct format completed(const struct format *given, const struct item *item)
{
    struct format f = *given;
    const int size = item->size, is_real = !!strchr("FEDG", f.letter);
    if (f.letter == 'G' && item->type != REAL) f.letter = item->type == INTEGER ? 'I' : item->type == LOGICAL ? 'L' : 'A', f.digits = ABSENT;
    else if (is_real && f.digits == ABSENT) f.digits = size <= 4 ? 7 : size == 8 ? 16 : 33;
    if (f.letter == 'A' && f.width <= 0) f.width = size;
    if (f.width != ABSENT) return f;
    if (f.letter == 'L') f.width = 2;
    else if (is_real) f.width = size <= 4 ? 15 : size == 8 ? 25 : 42, f.exponent = size == 16 ? 3 : ABSENT;
    else f.width = f.letter == 'B' ? 8 * size + 1 : size <= 2 ? 7 : size <= 4 ? 12 : size <= 8 ? 23 : 44;
    return f;
}

static int suits(char letter, enum type type)
{
    if (strchr("FEDG", letter)) return type == REAL;
    return !strchr("ILQ", letter) || type == INTEGER || type == LOGICAL;
}

static void write_field(struct statement *s, const struct format *f, const struct item *item)
{
    const size_t width = f->width;
    if (f->letter == 'Q') return;
    if (f->letter == 'A' || f->letter == 'L') {
        const size_t size = f->letter == 'L' ? 1 : item->size < width ? item->size : width;
        if (width > size) dcl$emit(s, NULL, width - size);
        dcl$emit(s, f->letter == 'A' ? item->data : *item->data & 1 ? "T" : "F", size);
        return;
    }
    char field[width ? width + 1 : 6000];
    const int fits = (f->letter == 'I' ? dcl$edit_integer : strchr("OZB", f->letter) ? dcl$edit_bits : dcl$edit_real)(field, f, width, item);
    if (!fits && (s->late_error != FORVARMIS || item->type == CHARACTER)) s->late_error = OUTCONERR;
    dcl$emit(s, field, width ?: fits ? strlen(field) : 1);
}

static int read_truth(const char *text, const struct item *item)
{
    const char letter = toupper(text[*text == '.']);
    dcl$set_truth(item, letter == 'T');
    return letter == 'T' || letter == 'F' || !*text;
}

/* A field ends early with its record, and unless it is text, at a comma. */
static void read_field(struct statement *s, const struct format *f, const struct item *item)
{
    const size_t width = f->width, left = s->column < s->record.size ? s->record.size - s->column : 0;
    const char *start = s->record.bytes + s->record.size - left;
    size_t size = left < width ? left : width;
    if (f->letter == 'Q') return dcl$set_integer(item, left);
    const char *comma = f->letter == 'A' ? NULL : memchr(start, ',', size);
    s->column += comma ? (size = comma - start) + 1 : width;
    s->characters_read += size;
    if (left < width && !s->is_advancing && !comma) dcl$fail(s, END_OF_RECORD);
    if (f->letter == 'A') {
        const size_t skipped = width > item->size ? width - item->size : 0;
        return dcl$set_text(item, start + (skipped < size ? skipped : 0), skipped < size ? size - skipped : 0);
    }
    char text[size + 1], *end = text;
    for (size_t i = 0; i < size; i++) {
        if (start[i] != ' ' && start[i] != '\t') *end++ = start[i] ?: '?';
        else if (f->blanks_are_zeros && end > text && f->letter != 'L') *end++ = '0';
    }
    *end = '\0';
    const int radix = f->letter == 'O' ? 8 : f->letter == 'Z' ? 16 : f->letter == 'B' ? 2 : 0;
    if (radix ? dcl$read_bits(text, radix, item) : f->letter == 'I' ? dcl$read_integer(text, item)
        : f->letter == 'L' ? read_truth(text, item) : dcl$read_real(text, f->digits, f->scale, item)) return;
    memset(item->data, 0, item->size);
    snprintf(s->detail, sizeof s->detail, "%.*s", (int)size, start);
    dcl$fail(s, INPCONERR);
}

void dcl$format_item(struct statement *s, const struct item *item)
{
    if (!advance(s, 1)) return;
    s->format.repeats--;
    s->format.has_field = 1;
    const struct format f = completed(&s->format, item);
    if (!suits(f.letter, item->type)) s->late_error = FORVARMIS;
    if (item->size > 0 || f.letter == 'A') (s->verb == READ ? read_field : write_field)(s, &f, item);
}
