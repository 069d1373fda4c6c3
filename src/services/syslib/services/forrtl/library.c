/* The routines that DEC Fortran has built in. After a count, each argument comes as an address and a size. */
#include "../call.h"
#include "statement.h"
#include <ssdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

enum { SECONDS_A_DAY = 86400 };

/* Omitted ones have no data. */
static void take_arguments(struct item *items, int most, int count, va_list rest)
{
    for (int i = 0; i < most; i++) {
        items[i] = (struct item){ INTEGER };
        if (i < count) items[i].data = va_arg(rest, char *), items[i].size = va_arg(rest, int);
    }
}

#define TAKE_ARGUMENTS(items) \
    va_list rest; \
    va_start(rest, count); \
    take_arguments(items, sizeof items / sizeof *items, count, rest); \
    va_end(rest)

static struct tm *now(void)
{
    return localtime(&(time_t){ time(NULL) });
}

void for$dec_exit(int status)
{
    exit(status);
}

/* A numeric buffer has the size of one element, and is taken to be long enough. A string's length comes last. */
static void give_text(char *data, int size, size_t length, const char *text)
{
    dcl$set_text(&(struct item){ CHARACTER, data, size ? strlen(text) : length }, text, strlen(text));
}

void for$dec_date(int count, char *data, int size, size_t length)
{
    char text[32];
    const struct tm *time = now();
    snprintf(text, sizeof text, "%2d-%.3s-%02d", time->tm_mday, &"JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC"[3 * time->tm_mon], time->tm_year % 100);
    give_text(data, size, length, text);
}

void for$dec_time(int count, char *data, int size, size_t length)
{
    char text[16];
    strftime(text, sizeof text, "%H:%M:%S", now());
    give_text(data, size, length, text);
}

static void give_numbers(const struct item *items, const int *numbers, int count)
{
    for (int i = 0; i < count; i++)
        if (items[i].data) dcl$set_integer(&items[i], numbers[i]);
}

void for$dec_idate(int count, ...)
{
    struct item items[3];
    TAKE_ARGUMENTS(items);
    const struct tm *time = now();
    give_numbers(items, (int[]){ time->tm_mon + 1, time->tm_mday, time->tm_year % 100 }, 3);
}

float for$dec_secnds(int count, const float *start)
{
    struct timeval moment;
    gettimeofday(&moment, NULL);
    const struct tm *time = localtime(&moment.tv_sec);
    const float seconds = (time->tm_hour * 60 + time->tm_min) * 60 + time->tm_sec + moment.tv_usec / 10000 / 100.0f - *start;
    return seconds < 0 ? seconds + SECONDS_A_DAY : seconds;
}

/* The PDP-11's generator, whose seed is two words. */
static float next_of_pair(uint16_t *high, uint16_t *low)
{
    uint32_t seed = (uint32_t)*high << 16 | *low;
    seed = (*low == 0 ? ((seed + 0x10000) | 3) : seed * 65539) & 0x7fffffff;
    *high = seed >> 16, *low = seed;
    return (seed >> 7) / 16777216.0f;
}

float for$dec_ran(int count, ...)
{
    struct item items[2];
    TAKE_ARGUMENTS(items);
    if (count > 1) return next_of_pair((void *)items[0].data, (void *)items[1].data);
    const uint32_t seed = 69069 * (uint32_t)dcl$integer(items) + 1;
    dcl$set_integer(items, seed);
    return (seed >> 8) / 16777216.0f;
}

void for$dec_randu(int count, ...)
{
    struct item items[3];
    TAKE_ARGUMENTS(items);
    *(float *)items[2].data = next_of_pair((void *)items[0].data, (void *)items[1].data);
}

void for$dec_errsns(int count, ...)
{
    struct item items[5];
    TAKE_ARGUMENTS(items);
    struct units *units = dcl$units();
    const int error = units->last_error, status = error ? 0x188000 + 8 * error + (error == OUTCONERR ? 2 : 4) : 0;
    give_numbers(items, (int[]){ error, units->last_cause, 0, units->last_unit, status }, 5);
    units->last_error = units->last_cause = units->last_unit = 0;
}

/* Of its arguments, only those that say whether to go on and whether to show the message have an effect. */
void for$dec_errset(int count, ...)
{
    struct item items[5];
    TAKE_ARGUMENTS(items);
    const int error = items[0].data ? dcl$integer(items) & 127 : 0;
    if (items[1].data) dcl$units()->errors[error].continues = *items[1].data & 1;
    if (items[4].data) dcl$units()->errors[error].is_quiet = !(*items[4].data & 1);
}

void for$dec_errtst(int count, ...)
{
    struct item items[2];
    TAKE_ARGUMENTS(items);
    char *has_occurred = &dcl$units()->errors[dcl$integer(items) & 127].has_occurred;
    dcl$set_integer(&items[1], *has_occurred ? 1 : 2);
    *has_occurred = 0;
}

/* Code that was compiled /CHECK=OVERFLOW calls this. */
void for$overflow(void)
{
    struct dcl$call call = { "for$signal", "--z-z", CALLER, .count = 5, .argument = { SS$_INTOVF, 0, (uintptr_t)"", 0, (uintptr_t)"" } };
    dcl$ask_shell(&call);
    exit(SS$_INTOVF);
}
