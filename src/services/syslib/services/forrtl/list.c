/* List-directed transfers, and the values that namelists share with them. */
#include "statement.h"
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* With the blank that is its carriage control. */
enum { USUAL_RECORD = 81, LONGEST_FIELD = 48 };

static void add_number(struct buffer *text, const struct item *item, int is_padded)
{
    char field[LONGEST_FIELD + 1] = "";
    const size_t size = item->size;
    if (item->type == INTEGER) {
        dcl$edit_integer(field, &(struct format){ .digits = 1 }, size == 1 ? 5 : size == 2 ? 7 : size == 4 ? 12 : 22, item);
    } else {
        struct format f = { .letter = 'G', .scale = 1, .digits = size == 4 ? 7 : size == 8 ? 16 : 33, .exponent = size == 16 ? 4 : 2 };
        const int width = size == 4 ? 15 : size == 8 ? 24 : 43;
        if (!dcl$edit_real(field, &f, width, item)) f.digits = 15, f.exponent = 3, dcl$edit_real(field, &f, width, item);
    }
    const char *start = is_padded ? field : field + strspn(field, " ");
    dcl$append(text, start, is_padded ? strlen(start) : strcspn(start, " "));
}

/* A value as it is shown, with the blank that parts it from the one before if `is_padded`. */
void dcl$list_text(struct buffer *text, const struct item *item, char delimiter, int is_padded)
{
    if (item->type == INTEGER || item->type == REAL) return add_number(text, item, is_padded);
    if (is_padded && (item->type != CHARACTER || delimiter)) dcl$append(text, " ", 1);
    if (item->type == LOGICAL) return dcl$append(text, *item->data & 1 ? "T" : "F", 1);
    if (item->type == COMPLEX) {
        for (int part = 0; part < 2; part++) {
            dcl$append(text, part ? "," : "(", 1);
            add_number(text, &(struct item){ REAL, item->data + part * item->size / 2, item->size / 2 }, 0);
        }
        return dcl$append(text, ")", 1);
    }
    dcl$append(text, &delimiter, !!delimiter);
    for (size_t i = 0; i < item->size; i++) {
        dcl$append(text, item->data + i, 1);
        if (delimiter && item->data[i] == delimiter) dcl$append(text, &delimiter, 1);
    }
    dcl$append(text, &delimiter, !!delimiter);
}

/* A value that does not fit starts a new record, and a string that does not fit there either is split. */
void dcl$write_list_item(struct statement *s, const struct item *item)
{
    struct buffer *text = &s->list.value;
    const char given = *dcl$word(s, "DELIM"), delimiter = given == 'A' ? '\'' : given == 'Q' ? '"' : !given && s->unit ? s->unit->delimiter : 0;
    const size_t limit = s->limit == SIZE_MAX ? USUAL_RECORD : s->limit;
    text->size = 0;
    dcl$list_text(text, item, delimiter, 1);
    if (s->column > 1 && s->column + text->size > limit && !dcl$put_record(s)) return;
    if (item->type != CHARACTER || delimiter) return (void)dcl$emit(s, text->bytes, text->size);
    for (size_t done = 0, size; done < text->size || s->column == 0; done += size) {
        if (s->column == 0 && !dcl$emit(s, " ", 1)) return;
        size = text->size - done < limit - s->column || limit < 2 ? text->size - done : limit - s->column;
        if (!dcl$emit(s, text->bytes + done, size) || (done + size < text->size && !dcl$put_record(s))) return;
    }
}

/* Goes past blanks and the ends of records. Gives EOF if the statement has failed. */
int dcl$next_character(struct statement *s)
{
    for (; !s->error; s->column++) {
        while (s->column >= s->record.size || (s->form == NAMELIST && s->record.bytes[s->column] == '!'))
            if (!dcl$get_record(s)) return EOF;
        const unsigned char character = s->record.bytes[s->column];
        if (character != ' ' && character != '\t') return character;
    }
    return EOF;
}

static void take_string(struct statement *s, char delimiter)
{
    for (s->column++;;) {
        while (s->column >= s->record.size)
            if (!dcl$get_record(s)) return;
        const char *at = s->record.bytes + s->column++;
        if (*at == delimiter && at[1] != delimiter) return;
        s->column += *at == delimiter;
        dcl$append(&s->list.value, at, 1);
    }
}

/* Reads a value and its repeat count. Returns false if a slash or a failure has ended the list. */
int dcl$next_value(struct statement *s)
{
    struct list *list = &s->list;
    const char *separators = s->form == NAMELIST ? " \t,/$&!" : " \t,/";
    if (list->repeats > 0) return list->repeats--, 1;
    int next = list->is_ended ? EOF : dcl$next_character(s);
    if (next == ',' && list->has_read) s->column++, next = dcl$next_character(s);
    if (next == '/' || next == EOF) return !(list->is_ended = 1);
    list->has_read = 1;
    list->value.size = 0;
    dcl$append(&list->value, "", 0);
    const char *at = s->record.bytes + s->column;
    const size_t digits = strspn(at, "0123456789");
    if (digits > 0 && at[digits] == '*') {
        if ((list->repeats = atol(at) - 1) < 0) return dcl$fail(s, s->form == NAMELIST ? SYNERRNAM : LISIO_SYN);
        s->column += digits + 1, at += digits + 1;
    }
    list->kind = strchr(separators, *at) ? NO_VALUE : *at == '(' ? PAIR : *at == '\'' || *at == '"' ? STRING : WORD;
    if (list->kind == STRING) take_string(s, *at);
    if (list->kind == WORD) dcl$append(&list->value, at, strcspn(at, separators)), s->column += list->value.size;
    if (list->kind != PAIR) return !s->error;
    for (s->column++; (next = dcl$next_character(s)) != EOF && (s->column++, next != ')');) dcl$append(&list->value, &(char){ next }, 1);
    return !s->error;
}

static int store_pair(char *text, const struct item *item)
{
    char *comma = strchr(text, ','), parts[32];
    const size_t size = item->size / 2;
    if (item->type != COMPLEX || !comma || comma == text || !comma[1]) return 0;
    *comma = '\0';
    const int is_valid = dcl$read_real(text, 0, 0, &(struct item){ REAL, parts, size }) && dcl$read_real(comma + 1, 0, 0, &(struct item){ REAL, parts + size, size });
    *comma = ',';
    if (is_valid) memcpy(item->data, parts, item->size);
    return is_valid;
}

/* Any number may go to any numeric item, and T or F to an integer. Gives the error, or 0. */
static int store_word(const char *text, const struct item *item)
{
    const int is_integral = item->type == INTEGER || item->type == LOGICAL, letter = toupper(text[*text == '.']);
    double value;
    if (is_integral && (letter == 'T' || letter == 'F')) return dcl$set_truth(item, letter == 'T'), 0;
    if (item->type == COMPLEX) memset(item->data + item->size / 2, 0, item->size / 2);
    const struct item real = is_integral ? (struct item){ REAL, (char *)&value, sizeof value } : (struct item){ REAL, item->data, item->size >> (item->type == COMPLEX) };
    if (item->type == INTEGER && dcl$read_integer(text, item)) return 0;
    if (isalpha(*text) && strchr("EDQ", letter)) return LISIO_SYN;
    if (!dcl$read_real(text, 0, 0, &real)) return isalpha(*text) ? LISIO_SYN : INPCONERR;
    if (!is_integral) return 0;
    const double limit = 2.0 * (1ull << (8 * (item->size < 8 ? item->size : 8) - 2));
    if (!(value >= -limit && value < limit)) return INPCONERR;
    dcl$set_integer(item, item->type == LOGICAL ? (int64_t)value & 1 : (int64_t)value);
    return 0;
}

void dcl$store_value(struct statement *s, const struct item *item)
{
    struct buffer *value = &s->list.value;
    const int kind = s->list.kind;
    if (kind == NO_VALUE) return;
    if (item->type == CHARACTER && kind != PAIR) return dcl$set_text(item, value->bytes, value->size);
    const int error = kind == WORD ? store_word(value->bytes, item) : kind == PAIR && store_pair(value->bytes, item) ? 0 : INPCONERR;
    if (!error) return;
    snprintf(s->detail, sizeof s->detail, "%s", value->bytes);
    dcl$fail(s, s->form == NAMELIST && error == LISIO_SYN ? SYNERRNAM : error);
}

void dcl$read_list_item(struct statement *s, const struct item *item)
{
    if (dcl$next_value(s)) dcl$store_value(s, item);
}
