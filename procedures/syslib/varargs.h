/*
 * Variable arguments as they were before ANSI C. The host passes them differently from fixed ones, so CC rewrites each
 * definition that has va_dcl, and adds the parameter dcl$rest. See src/toolchain/c/translate/varargs.ts.
 */
#ifndef __VARARGS_LOADED
#define __VARARGS_LOADED

#include <stdarg.h>

struct dcl$nothing {};

#undef va_start
#define va_start(list, ...) __builtin_va_start(list, DCL$FIRST(__VA_ARGS__ __VA_OPT__(,) dcl$rest))
#define DCL$FIRST(first, ...) first

/* Old programs ask for a short or a float, though what was passed is an int or a double. */
#undef va_arg
#define va_arg(list, type) (__builtin_va_arg(list, __typeof__(_Generic((type){ 0 }, \
    char: 0, signed char: 0, unsigned char: 0, short: 0, unsigned short: 0, float: 0.0, default: (type){ 0 }))))

#endif
