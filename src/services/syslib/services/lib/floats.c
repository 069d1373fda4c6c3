/* Floating-point numbers in the formats of other machines, and from text. Each passes through a 128-bit IEEE number. */
#include "arguments.h"
#include <cvtdef.h>
#include <math.h>
#include <otsdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef _Float128 real;
enum family { VAX, IEEE, IBM, CRAY };
enum { LARGEST = 16, ROUNDINGS = CVT$M_BIG_ENDIAN - 1, IGNORES_BLANKS = 1, ONLY_E = 2, IGNORES_TABS = 16 };

/* A sign, an exponent and a fraction. Less `bias`, the exponent is that of a fraction below 1. */
static const struct format {
    enum family family;
    int size, exponent_bits, bias;
} FORMATS[] = {
    [CVT$K_VAX_F] = { VAX, 4, 8, 128 },        [CVT$K_VAX_D] = { VAX, 8, 8, 128 },    [CVT$K_VAX_G] = { VAX, 8, 11, 1024 },
    [CVT$K_VAX_H] = { VAX, 16, 15, 16384 },    [CVT$K_IEEE_S] = { IEEE, 4, 8, 126 },  [CVT$K_IEEE_T] = { IEEE, 8, 11, 1022 },
    [CVT$K_IEEE_X] = { IEEE, 16, 15, 16382 },  [CVT$K_IBM_LONG] = { IBM, 8, 7, 64 },  [CVT$K_IBM_SHORT] = { IBM, 4, 7, 64 },
    [CVT$K_CRAY] = { CRAY, 8, 15, 16384 },
};

#define FRACTION_BITS (8 * format.size - 1 - format.exponent_bits)
#define HIDDEN_BITS (format.family == VAX || format.family == IEEE)
#define DIGIT_BITS (format.family == IBM ? 4 : 1)
#define HIGHEST_EXPONENT ((1 << format.exponent_bits) - 1)

/* Where the byte of that rank lies, counting from the most significant. A VAX has its words in that order. */
static int place_of(struct format format, int rank, unsigned options)
{
    if (format.family == VAX) return rank ^ 1;
    return format.family == IEEE && !(options & CVT$M_BIG_ENDIAN) ? format.size - 1 - rank : rank;
}

static real decode(struct format format, const unsigned char *bytes, unsigned options)
{
    int sign = 0, exponent = 0;
    real fraction = 0;
    for (int i = 0; i < 8 * format.size; i++) {
        const int bit = bytes[place_of(format, i / 8, options)] >> (7 - i % 8) & 1;
        if (i == 0) sign = bit;
        else if (i <= format.exponent_bits) exponent = 2 * exponent + bit;
        else fraction = 2 * fraction + bit;
    }
    if (format.family == VAX && exponent == 0) return sign ? NAN : 0;
    if (format.family == IEEE && exponent == HIGHEST_EXPONENT) return fraction ? NAN : sign ? -INFINITY : INFINITY;
    if (format.family == IEEE && exponent == 0) exponent = 1;
    else if (HIDDEN_BITS) fraction += ldexpf128(1, FRACTION_BITS);
    return ldexpf128(sign ? -fraction : fraction, (exponent - format.bias) * DIGIT_BITS - FRACTION_BITS - HIDDEN_BITS);
}

static void pack(struct format format, unsigned char *bytes, unsigned options, int sign, int exponent, real fraction)
{
    memset(bytes, 0, format.size);
    for (int i = 8 * format.size - 1; i >= 0; i--) {
        int bit = sign;
        if (i > format.exponent_bits) {
            const real half = floorf128(fraction / 2);
            bit = fraction != 2 * half;
            fraction = half;
        } else if (i > 0) bit = exponent >> (format.exponent_bits - i) & 1;
        bytes[place_of(format, i / 8, options)] |= bit << (7 - i % 8);
    }
}

static real rounded(struct format format, real value, unsigned options)
{
    if (options & CVT$M_TRUNCATE) return truncf128(value);
    if (options & CVT$M_ROUND_TO_POS) return ceilf128(value);
    if (options & CVT$M_ROUND_TO_NEG) return floorf128(value);
    const int is_to_even = options & ROUNDINGS ? options & CVT$M_ROUND_TO_NEAREST : format.family == IEEE;
    return is_to_even ? rintf128(value) : roundf128(value);
}

/* What has no value is infinity or NaN in IEEE, the reserved operand on a VAX, and the largest number elsewhere. */
static unsigned encode_fault(struct format format, unsigned char *bytes, unsigned options, real value, unsigned status)
{
    const real ones = ldexpf128(1, FRACTION_BITS) - 1;
    if (format.family == VAX) pack(format, bytes, options, 1, 0, 0);
    else pack(format, bytes, options, value < 0, HIGHEST_EXPONENT, format.family == IEEE && value == value ? 0 : ones);
    return status;
}

static unsigned encode(struct format format, unsigned char *bytes, unsigned options, real value)
{
    const int precision = FRACTION_BITS + HIDDEN_BITS;
    int power;
    if (value != value) return encode_fault(format, bytes, options, value, CVT$_INVVAL);
    if (__builtin_isinf(value)) return encode_fault(format, bytes, options, value, value < 0 ? CVT$_NEGINF : CVT$_POSINF);
    frexpf128(value, &power);
    int exponent = (int)ceil((double)power / DIGIT_BITS) + format.bias;
    if (format.family == IEEE && exponent < 1) exponent = 1;
    real fraction = fabsf128(rounded(format, ldexpf128(value, precision - (exponent - format.bias) * DIGIT_BITS), options));
    if (fraction == ldexpf128(1, precision)) {
        fraction = ldexpf128(fraction, -DIGIT_BITS);
        exponent++;
    }
    if (fraction == 0 || exponent < HIDDEN_BITS) {
        pack(format, bytes, options, format.family == IEEE && __builtin_signbit(value), 0, 0);
        return value != 0 && options & CVT$M_ERR_UNDERFLOW ? CVT$_UNDERFLOW : CVT$_NORMAL;
    }
    if (exponent > HIGHEST_EXPONENT - (format.family == IEEE)) return encode_fault(format, bytes, options, value, CVT$_OVERFLOW);
    const int is_denormal = format.family == IEEE && fraction < ldexpf128(1, FRACTION_BITS);
    pack(format, bytes, options, value < 0, is_denormal ? 0 : exponent, fraction);
    return CVT$_NORMAL;
}

ROUTINE(cvt$convert_float)
{
    const unsigned from = call->argument[1], to = call->argument[3], options = call->argument[4];
    unsigned char bytes[LARGEST];
    if (from > CVT$K_IEEE_X) return CVT$_INVINPTYP;
    if (to > CVT$K_IEEE_X) return CVT$_INVOUTTYP;
    if (options >= 2 * CVT$M_ERR_UNDERFLOW || __builtin_popcount(options & ROUNDINGS) > 1) return CVT$_INVOPT;
    if (dcl$read(bytes, ARGUMENT(0), FORMATS[from].size) != (size_t)FORMATS[from].size) return SS$_ACCVIO;
    const unsigned status = encode(FORMATS[to], bytes, options, decode(FORMATS[from], bytes, options));
    CHECK(dcl$write(ARGUMENT(2), bytes, FORMATS[to].size));
    return status;
}

/* Reads as Fortran's F format does: the exponent's letter may be left out, and blanks after the start are zeros. */
static unsigned from_text(struct dcl$call *call, int type)
{
    const int implied_digits = call->argument[2], scale = call->argument[3], flags = call->argument[4];
    unsigned char bytes[LARGEST] = { 0 };
    TEXT(given, 0);
    char text[given.size + 32], *end = text, *rest;
    for (size_t i = 0; i < given.size; i++) {
        const char each = upper(given.bytes[i]);
        if ((each == '\t' && flags & IGNORES_TABS) || (each == ' ' && (end == text || flags & IGNORES_BLANKS))) continue;
        *end++ = each == ' ' ? '0' : each ? each : '?';
    }
    *end = 0;
    char *start = text + (*text == '+' || *text == '-'), *after = start + strspn(start, "0123456789");
    const int has_point = *after == '.';
    if (has_point) after += 1 + strspn(after + 1, "0123456789");
    const char *digits = after + (*after && strchr(flags & ONLY_E ? "E" : "EDQ", *after));
    const long written = strtol(digits, &rest, 10), exponent = *after ? written : -scale;
    int is_valid = !*rest && labs(written) < 1 << 20;
    sprintf(after, "E%ld", exponent - (has_point ? 0 : implied_digits));
    is_valid = is_valid && encode(FORMATS[type], bytes, 0, strtof128(text, NULL)) == CVT$_NORMAL;
    if (!is_valid) memset(bytes, 0, sizeof bytes);
    CHECK(dcl$write(ARGUMENT(1), bytes, FORMATS[type].size));
    return is_valid ? SS$_NORMAL : OTS$_INPCONERR;
}

ROUTINE(ots$cvt_t_s)
{
    return from_text(call, CVT$K_IEEE_S);
}

ROUTINE(ots$cvt_t_t)
{
    return from_text(call, CVT$K_IEEE_T);
}

/* A program's own numbers are IEEE ones, whatever it calls them. */
DCL$ENTRY(ots$cvt_t_f, dcl$ots$cvt_t_s)
DCL$ENTRY(ots$cvt_t_d, dcl$ots$cvt_t_t)
DCL$ENTRY(ots$cvt_t_g, dcl$ots$cvt_t_t)
