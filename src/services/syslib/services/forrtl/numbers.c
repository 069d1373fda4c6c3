/* Numbers to text and back, for the I, O, Z, B, F, E, D and G edit descriptors. A half rounds away from zero. */
#define __STDC_WANT_IEC_60559_TYPES_EXT__
#include "statement.h"
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 48, LONGEST = 6000 };

/* The value is 0.digits times ten to the exponent. */
struct decimal {
    char digits[DIGITS + 1];
    int exponent, is_negative, is_zero;
};

/* A width of 0, which Fortran 95 added, leaves the text as it is. `field` then ends with a null. */
static int fit(char *field, int width, const char *text, int size)
{
    if (width == 0) return strcpy(field, text), 1;
    memset(field, size > width ? '*' : ' ', width);
    if (size <= width) memcpy(field + width - size, text, size);
    return size <= width;
}

static int fit_digits(char *field, const struct format *f, int width, const char *sign, const char *digits)
{
    char text[LONGEST];
    const int size = strlen(digits), least = f->digits < 0 || f->letter == 'G' ? 1 : f->digits;
    char *end = stpcpy(text, size + least > 0 ? sign : "");
    for (int i = size; i < least; i++) *end++ = '0';
    return fit(field, width, text, stpcpy(end, digits) - text);
}

int dcl$edit_integer(char *field, const struct format *f, int width, const struct item *item)
{
    char digits[24], *start = digits + sizeof digits - 1;
    const int64_t value = dcl$integer(item);
    *start = '\0';
    for (uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value; rest; rest /= 10) *--start = '0' + rest % 10;
    return fit_digits(field, f, width, value < 0 ? "-" : f->shows_plus ? "+" : "", start);
}

int dcl$edit_bits(char *field, const struct format *f, int width, const struct item *item)
{
    char digits[LONGEST / 2], *end = digits;
    const int step = f->letter == 'Z' ? 4 : f->letter == 'O' ? 3 : 1, bits = 8 * (item->size < 256 ? item->size : 256);
    for (int low = (bits - 1) / step * step; low >= 0; low -= step) {
        int digit = 0;
        for (int bit = low + step - 1; bit >= low; bit--) digit = 2 * digit + (bit < bits && item->data[bit / 8] >> bit % 8 & 1);
        if (digit || end > digits) *end++ = "0123456789ABCDEF"[digit];
    }
    *end = '\0';
    return fit_digits(field, f, width, "", digits);
}

/* Gives the name of what is no number, and otherwise null. */
static const char *take_decimal(struct decimal *number, const struct item *item)
{
    char text[DIGITS + 16];
    union { float single; double twice; _Float128 quad; } value = { .quad = 0 };
    memcpy(&value, item->data, item->size < sizeof value ? item->size : sizeof value);
    if (item->size == 16) strfromf128(text, sizeof text, "%.47e", value.quad);
    else snprintf(text, sizeof text, "%.47e", item->size == 8 ? value.twice : value.single);
    const char *start = text + (number->is_negative = *text == '-');
    if (!isdigit(*start)) return *start == 'n' ? "NaN" : number->is_negative ? "-Infinity" : "Infinity";
    snprintf(number->digits, sizeof number->digits, "%c%.47s", start[0], start + 2);
    number->is_zero = *start == '0';
    number->exponent = number->is_zero ? 0 : atoi(strchr(start, 'e') + 1) + 1;
    return NULL;
}

static struct decimal rounded(struct decimal number, int kept)
{
    if (kept >= DIGITS || number.is_zero) return number;
    int carries = kept >= 0 && number.digits[kept] >= '5';
    if (kept < 0) kept = 0;
    memset(number.digits + kept, '0', DIGITS - kept);
    for (int i = kept - 1; carries && i >= 0; i--) number.digits[i] = (carries = number.digits[i] == '9') ? '0' : number.digits[i] + 1;
    if (carries) number.digits[0] = '1', number.exponent++;
    number.is_zero = number.digits[0] == '0';
    return number;
}

/* `before` digits stand before the point; if it is negative, zeros follow the point. The zero before it may be left out. */
static int lay_out(char *field, const struct format *f, int width, const struct decimal *number, int before, int after, const char *suffix)
{
    char text[LONGEST], *end = text;
    if (before + after > LONGEST - 300) return fit(field, width ?: 1, "", LONGEST);
    if (number->is_negative && !number->is_zero) *end++ = '-';
    else if (f->shows_plus) *end++ = '+';
    const int has_room = width > (end - text) + 1 + after + (int)strlen(suffix);
    if (before <= 0 && (has_room || after == 0)) *end++ = '0';
    for (int i = before > 0 ? 0 : before; i <= before + after; i++) {
        if (i == before) *end++ = '.';
        if (i < before + after) *end++ = i >= 0 && i < DIGITS ? number->digits[i] : '0';
    }
    return fit(field, width, text, stpcpy(end, suffix) - text);
}

static int edit_fixed(char *field, const struct format *f, int width, struct decimal number, int after, const char *suffix)
{
    number = rounded(number, number.exponent + after);
    return lay_out(field, f, width, &number, number.is_zero ? 0 : number.exponent, after, suffix);
}

/* The digits before the point of ES and EN, or else the scale factor. */
static int scale_of(const struct format *f, const struct decimal *number)
{
    return f->variant == 'S' ? 1 : f->variant == 'N' ? (number->is_zero ? 0 : ((number->exponent - 1) % 3 + 3) % 3) + 1 : f->scale;
}

static int edit_exponential(char *field, const struct format *f, int width, struct decimal number)
{
    char suffix[300];
    const int digits = f->digits, first_scale = scale_of(f, &number);
    if (!f->variant && (f->scale <= -digits || f->scale > digits + 1)) return fit(field, width ?: 1, "", LONGEST);
    number = rounded(number, f->variant ? first_scale + digits : f->scale > 0 ? digits + 1 : digits + f->scale);
    const int scale = scale_of(f, &number), exponent = number.is_zero ? 0 : number.exponent - scale;
    const int room = f->exponent > 0 ? f->exponent : abs(exponent) > 99 ? 3 : 2;
    const char *letter = f->exponent <= 0 && room == 3 ? "" : f->letter == 'D' ? "D" : "E";
    if (snprintf(suffix, sizeof suffix, "%s%+0*d", letter, room + 1, exponent) > (int)strlen(letter) + room + 1) return fit(field, width ?: 1, "", LONGEST);
    const int after = f->variant || scale <= 0 ? digits : digits - scale + 1;
    return lay_out(field, f, width, &number, number.is_zero && scale > 1 ? 1 : scale, after, suffix);
}

int dcl$edit_real(char *field, const struct format *f, int width, const struct item *item)
{
    struct decimal number;
    const char *special = take_decimal(&number, item);
    if (special) return fit(field, width, special, strlen(special));
    if (f->letter == 'F') {
        number.exponent += f->scale;
        return edit_fixed(field, f, width, number, f->digits, "");
    }
    const int exponent = rounded(number, f->digits).exponent;
    if (f->letter != 'G' || number.is_zero || exponent < 0 || exponent > f->digits) return edit_exponential(field, f, width, number);
    char blanks[300];
    snprintf(blanks, sizeof blanks, "%*s", width == 0 ? 0 : f->exponent > 0 ? f->exponent + 2 : 4, "");
    return edit_fixed(field, f, width, number, f->digits - exponent, blanks);
}

int dcl$read_integer(const char *text, const struct item *item)
{
    const char *digits = text + (*text == '+' || *text == '-');
    errno = 0;
    const int64_t value = strtoll(text, NULL, 10);
    const int64_t high = item->size < 8 ? value >> (8 * item->size - 1) : 0;
    if (errno || digits[strspn(digits, "0123456789")] || (high != 0 && high != -1)) return 0;
    dcl$set_integer(item, value);
    return 1;
}

int dcl$read_bits(const char *text, int radix, const struct item *item)
{
    memset(item->data, 0, item->size);
    for (; *text; text++) {
        int carry = isdigit(*text) ? *text - '0' : isxdigit(*text) ? toupper(*text) - 'A' + 10 : radix;
        if (carry >= radix) return 0;
        for (size_t i = 0; i < item->size; i++, carry >>= 8) item->data[i] = carry += (unsigned char)item->data[i] * radix;
        if (carry) return 0;
    }
    return 1;
}

/* Without a point the last `digits` digits are the fraction. The scale factor counts only where there is no exponent. */
int dcl$read_real(const char *text, int digits, int scale, const struct item *item)
{
    char plain[400];
    const char *start = text + (*text == '+' || *text == '-'), *end = start + strspn(start, "0123456789");
    const int has_point = *end == '.', is_special = strncasecmp(start, "INF", 3) == 0 || strcasecmp(start, "NAN") == 0;
    if (has_point) end += 1 + strspn(end + 1, "0123456789");
    const char *exponent = end + (*end && strchr("EDQedq", *end)), *figures = exponent + (*exponent == '+' || *exponent == '-');
    if (!is_special && (figures[strspn(figures, "0123456789")] || end - start > 350 || strlen(figures) > 8)) return 0;
    const long power = (*end ? atol(exponent) : -scale) - (has_point ? 0 : digits);
    snprintf(plain, sizeof plain, "%s0%.*sE%ld", *text == '-' ? "-" : "", (int)(end - start), start, power);
    union { float single; double twice; _Float128 quad; } value;
    const char *chosen = is_special ? text : plain;
    if (item->size == 16) value.quad = strtof128(chosen, NULL);
    else if (item->size == 8) value.twice = strtod(chosen, NULL);
    else value.single = strtof(chosen, NULL);
    if (!is_special && item->size != 16 && isinf(item->size == 8 ? value.twice : value.single)) return 0;
    memcpy(item->data, &value, item->size < sizeof value ? item->size : sizeof value);
    return 1;
}
