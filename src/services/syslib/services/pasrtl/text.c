/* READ and WRITE for text files, and READV and WRITEV, for which a string stands in for a file of one line. */
#include "file.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 255, MOST_DIGITS = 400 };

static int string_status;

/* For WRITEV, the string has no text, and its length is the room. */
pas$file *pas$begin_string(pas$string string, int continues)
{
    pas$file *f = pas$new(sizeof *f + string.length, 0);
    f->label = "";
    f->is_string = f->has_line = 1;
    f->continues = continues;
    f->mode = string.text ? INSPECTION : GENERATION;
    f->line = (char *)(f + 1);
    f->longest = string.length;
    if (string.text) memcpy(f->line, string.text, f->length = string.length);
    return f;
}

pas$string pas$written(pas$file *f)
{
    return (pas$string){ f->line, f->length };
}

void pas$end_string(pas$file *f)
{
    string_status = f->status;
    pas$dispose(f);
}

int pas$statusv(void)
{
    return string_status;
}

/* Writes text at the right of a field, which grows if it is too narrow. */
static void emit(pas$file *f, const char *text, int length, int width)
{
    if (!pas$may_write(f)) return;
    if (width < 0) return (void)FAIL(f, NEGWIDDIG);
    const int blanks = width > length ? width - length : 0;
    if (blanks > f->longest - f->length - length) return (void)FAIL(f, LINTOOLON);
    memset(f->line + f->length, ' ', blanks);
    memcpy(f->line + f->length + blanks, text, length);
    f->length += blanks + length;
}

void pas$write_string(pas$file *f, pas$string string, int width)
{
    if (width == pas$unsaid) width = string.length;
    emit(f, string.text, width < string.length ? width : string.length, width);
}

void pas$write_integer(pas$file *f, long long value, int is_unsigned, int width, int radix)
{
    char text[66], *start = text + sizeof text;
    const int is_negative = value < 0 && !is_unsigned;
    if (radix < 2 || radix > 36) return (void)FAIL(f, INVFIESPE);
    for (unsigned long long rest = is_negative ? -(unsigned long long)value : value; rest > 0 || start == text + sizeof text; rest /= radix)
        *--start = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[rest % radix];
    if (is_negative) *--start = '-';
    emit(f, start, text + sizeof text - start, width);
}

void pas$write_real(pas$file *f, double value, int width, int fraction, int size)
{
    char text[2 * MOST_DIGITS];
    if (fraction != pas$unsaid) {
        if (fraction < 0) return (void)FAIL(f, NEGWIDDIG);
        /* A half goes away from zero, where printf would go to the even digit. */
        const int length = sprintf(text, "%#.*f", fraction < MOST_DIGITS ? fraction : MOST_DIGITS, value * (1 + 0x1p-52));
        return emit(f, text, length - (fraction == 0), width);
    }
    const int exponent_digits = size == 4 ? 2 : 3, wanted = width - exponent_digits - 5;
    sprintf(text, "% .*E", wanted < 1 ? 1 : wanted < MOST_DIGITS ? wanted : MOST_DIGITS, value);
    char *exponent = strchr(text, 'E');
    if (exponent) sprintf(exponent + 1, "%+0*d", exponent_digits + 1, atoi(exponent + 1));
    emit(f, text, strlen(text), width);
}

void pas$write_name(pas$file *f, const char *names, int value, int width)
{
    for (; value > 0 && *names; value--) names = strchr(names, ' ') + 1;
    if (value < 0 || !*names) return (void)FAIL(f, WRIINVENU);
    pas$write_string(f, (pas$string){ names, strcspn(names, " ") }, width);
}

void pas$writeln(pas$file *f)
{
    if (!pas$may_write(f)) return;
    if (f->lines_left == 0) return (void)FAIL(f, LINVALEXC);
    if (f->lines_left > 0) f->lines_left--;
    pas$put_line(f);
}

void pas$page(pas$file *f)
{
    if (pas$may_write(f) && f->length > 0) pas$writeln(f);
    emit(f, f->control == 'F' ? "1" : "\f", 1, 1);
    pas$writeln(f);
}

void pas$linelimit(pas$file *f, int lines)
{
    if (pas$may_write(f)) f->lines_left = lines;
}

void pas$readln(pas$file *f)
{
    if (pas$has_component(f)) f->has_line = 0;
}

int pas$read_character(pas$file *f, char *to)
{
    if (!pas$has_component(f)) return 0;
    *to = f->position < f->length ? f->line[f->position] : ' ';
    if (f->position++ < f->length) return 1;
    f->has_line = 0;
    f->is_at_end = f->is_string;
    return 1;
}

void pas$read_string(pas$file *f, void *to, int capacity, int is_varying)
{
    if (!pas$has_component(f)) return;
    const int rest = f->length - f->position;
    const pas$string string = { f->line + f->position, rest < capacity ? rest : capacity };
    f->position += string.length;
    if (is_varying) pas$assign_varying(to, capacity, string, 0);
    else pas$assign_fixed(to, capacity, string, 0);
}

/* Passes over blanks and the ends of lines, and gives the rest of the line. It has no text after a failure. */
static pas$string next_item(pas$file *f)
{
    while (pas$has_component(f)) {
        while (f->position < f->length && isspace((unsigned char)f->line[f->position])) f->position++;
        if (f->position < f->length) return (pas$string){ f->line + f->position, f->length - f->position };
        f->has_line = 0;
        f->is_at_end = f->is_string;
    }
    return (pas$string){ 0 };
}

/* Takes the first characters of an item as its value, or refuses them. */
static int conclude(pas$file *f, pas$string item, int length, unsigned condition)
{
    f->position += length;
    return !condition || pas$fail(f, condition, 0, (pas$string){ item.text, length < item.length ? length + 1 : length });
}

static int digit_at(pas$string item, int place)
{
    const int character = place < item.length ? toupper((unsigned char)item.text[place]) : 0;
    return isdigit(character) ? character - '0' : character >= 'A' && character <= 'Z' ? character - 'A' + 10 : 99;
}

static int is_among(pas$string item, int place, const char *characters)
{
    return place < item.length && item.text[place] && strchr(characters, item.text[place]);
}

int pas$read_integer(pas$file *f, long long *to, int is_unsigned, int size, int radix)
{
    const pas$string item = next_item(f);
    if (!item.text) return 0;
    const int is_negative = *item.text == '-', start = is_among(item, 0, is_unsigned ? "+" : "+-");
    const unsigned long long most = (~0ull >> (64 - 8 * size) >> (!is_unsigned && radix == 10)) + (is_negative && radix == 10);
    unsigned long long value = 0;
    int end = start, is_too_large = 0;
    for (; digit_at(item, end) < radix; end++) {
        is_too_large |= value > (most - digit_at(item, end)) / radix;
        value = value * radix + digit_at(item, end);
    }
    *to = is_negative ? -value : value;
    const unsigned invalid = radix == 16 ? PAS$_INVSYNHEX : radix == 8 ? PAS$_INVSYNOCT : radix == 2 ? PAS$_INVSYNBIN : is_unsigned ? PAS$_INVSYNUNS : PAS$_INVSYNINT;
    return conclude(f, item, end, end == start ? invalid : is_too_large ? PAS$_NOTVALTYP : 0);
}

static int past_digits(pas$string item, int place)
{
    while (digit_at(item, place) < 10) place++;
    return place;
}

int pas$read_real(pas$file *f, double *to)
{
    char text[LONGEST_WORD + 1], *rest;
    const pas$string item = next_item(f);
    if (!item.text) return 0;
    int end = past_digits(item, is_among(item, 0, "+-"));
    if (is_among(item, end, ".")) end = past_digits(item, end + 1);
    const int exponent = is_among(item, end, "EeDdQq") ? end : 0;
    if (exponent) end = past_digits(item, end + 1 + is_among(item, end + 1, "+-"));
    snprintf(text, sizeof text, "%.*s", end, item.text);
    if (exponent && exponent < LONGEST_WORD) text[exponent] = 'E';
    *to = strtod(text, &rest);
    return conclude(f, item, end, rest == text || *rest ? PAS$_INVSYNREA : 0);
}

/* The start of a name will do, if no other begins so. */
int pas$read_name(pas$file *f, const char *names, int *to)
{
    const pas$string item = next_item(f);
    int end = 0, matches = 0;
    if (!item.text) return 0;
    while (digit_at(item, end) < 36 || is_among(item, end, "$_")) end++;
    for (int value = 0; *names && end > 0; value++, names = strchr(names, ' ') + 1) {
        if (strncasecmp(names, item.text, end) != 0) continue;
        *to = value;
        matches++;
        if (names[end] == ' ') return conclude(f, item, end, 0);
    }
    return conclude(f, item, end, end == 0 ? PAS$_INVSYNENU : matches == 0 ? PAS$_NOTVALTYP : matches > 1 ? PAS$_AMBVALENU : 0);
}
