/*
 * The MTH$ functions and OTS$'s powers. They take the compilers' own numbers, which are IEEE ones: the names for
 * F_floating take a float, and those for D_floating and G_floating a double.
 */
#include "../call.h"
#include <math.h>
#include <mthdef.h>

#define WEAK __attribute__((weak))
#define DEGREE (M_PI / 180)

unsigned lib$signal();

static double checked(double result, unsigned fault)
{
    if (!fault && isinf(result)) fault = MTH$_FLOOVEMAT;
    if (!fault && isnan(result)) fault = MTH$_INVARGMAT;
    if (fault) lib$signal((uintptr_t)fault, DCL$END_OF_C);
    return result;
}

#define FUNCTION(type, name, result, fault) \
    WEAK type mth$##name(const type *argument) \
    { \
        const double x = *argument; \
        return checked((type)(result), fault); \
    }

#define OF_TWO(type, name, result, fault) \
    WEAK type mth$##name(const type *first, const type *second) \
    { \
        const double x = *first, y = *second; \
        return checked((type)(result), fault); \
    }

#define EACH_TYPE(kind, single, name, result, fault) \
    kind(float, single, result, fault) kind(double, d##name, result, fault) kind(double, g##name, result, fault)
#define PLAIN(name, result) EACH_TYPE(FUNCTION, name, name, result, 0)
#define LOGARITHM(name) EACH_TYPE(FUNCTION, a##name, name, name(x), x <= 0 ? MTH$_LOGZERNEG : 0)

/* Whole multiples of a right angle give exact results. */
static double sine_of_degrees(double angle)
{
    const double near = remainder(angle, 360);
    return sin((fabs(near) > 90 ? copysign(180, near) - near : near) * DEGREE);
}

PLAIN(sin, sin(x))
PLAIN(cos, cos(x))
PLAIN(tan, tan(x))
PLAIN(asin, asin(x))
PLAIN(acos, acos(x))
PLAIN(atan, atan(x))
PLAIN(sind, sine_of_degrees(x))
PLAIN(cosd, sine_of_degrees(x + 90))
PLAIN(tand, sine_of_degrees(x) / sine_of_degrees(x + 90))
PLAIN(asind, asin(x) / DEGREE)
PLAIN(acosd, acos(x) / DEGREE)
PLAIN(atand, atan(x) / DEGREE)
PLAIN(sinh, sinh(x))
PLAIN(cosh, cosh(x))
PLAIN(tanh, tanh(x))
PLAIN(atanh, fabs(x) < 1 ? atanh(x) : NAN)
PLAIN(exp, exp(x))
PLAIN(abs, fabs(x))
PLAIN(floor, floor(x))
LOGARITHM(log)
LOGARITHM(log2)
LOGARITHM(log10)
EACH_TYPE(FUNCTION, sqrt, sqrt, sqrt(x), x < 0 ? MTH$_SQUROONEG : 0)
EACH_TYPE(FUNCTION, aint, int, trunc(x), 0)
EACH_TYPE(FUNCTION, anint, nint, round(x), 0)
EACH_TYPE(OF_TWO, atan2, atan2, atan2(x, y), x == 0 && y == 0 ? MTH$_INVARGMAT : 0)
EACH_TYPE(OF_TWO, atand2, atand2, atan2(x, y) / DEGREE, x == 0 && y == 0 ? MTH$_INVARGMAT : 0)
EACH_TYPE(OF_TWO, amod, mod, fmod(x, y), 0)
EACH_TYPE(OF_TWO, sign, sign, y < 0 ? -fabs(x) : fabs(x), 0)
EACH_TYPE(OF_TWO, dim, dim, fdim(x, y), 0)

/* These take their arguments by value. */
#define POWER(name, type, exponent_type) \
    WEAK type ots$##name(type base, exponent_type exponent) \
    { \
        const int is_undefined = base == 0 ? exponent <= 0 : base < 0 && exponent != trunc(exponent); \
        return checked((type)pow(base, exponent), is_undefined ? MTH$_UNDEXP : 0); \
    }

POWER(powrr, float, float)
POWER(powrj, float, int)
POWER(powdd, double, double)
POWER(powdj, double, int)
POWER(powgg, double, double)
POWER(powgj, double, int)
