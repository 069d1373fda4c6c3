/* Arithmetic on times, which count in ticks of 100 nanoseconds from 17 November 1858. A delta time is negative. */
#include "arguments.h"
#include <libdtdef.h>
#include <time.h>

#define SECOND 10000000LL
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

enum { DAYS_BEFORE_1970 = 40587, DAYS_BEFORE_BASE = 678881 };

/* Weeks, days, hours, minutes and seconds, as the operations list them. */
static const int64_t UNITS[] = { 7 * DAY, DAY, HOUR, MINUTE, SECOND };

static int64_t present(void)
{
    struct timespec now;
    struct tm local;
    clock_gettime(CLOCK_REALTIME, &now);
    localtime_r(&now.tv_sec, &local);
    return DAYS_BEFORE_1970 * DAY + ((int64_t)now.tv_sec + local.tm_gmtoff) * SECOND + now.tv_nsec / 100;
}

/* Years are counted from March, so that a leap day comes last. The host's own routines stop at 2038 in 32 bits. */
static int day_number(int year, int month, int day)
{
    const int years = year - (month <= 2), months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1 - DAYS_BEFORE_BASE;
}

static int part_of_date(int operation, int64_t time)
{
    const int days = time / DAY;
    int year = 1858 + days / 366, month = 1;
    while (day_number(year + 1, 1, 1) <= days) year++;
    while (month < 12 && day_number(year, month + 1, 1) <= days) month++;
    /* Each period has an operation for each unit below it. Days count from 1, and the others from 0. */
    const struct {
        int first_operation, first_unit;
        int64_t elapsed;
    } periods[] = {
        { LIB$K_SECOND_OF_MINUTE, 4, time % MINUTE },
        { LIB$K_MINUTE_OF_HOUR, 3, time % HOUR },
        { LIB$K_HOUR_OF_DAY, 2, time % DAY },
        { LIB$K_DAY_OF_WEEK, 1, (time + 2 * DAY) % UNITS[0] },
        { LIB$K_DAY_OF_MONTH, 1, time - day_number(year, month, 1) * DAY },
        { LIB$K_DAY_OF_YEAR, 1, time - day_number(year, 1, 1) * DAY },
    }, *period = periods;
    if (operation == LIB$K_JULIAN_DATE) return days;
    if (operation == LIB$K_MONTH_OF_YEAR) return month;
    while (period->first_operation > operation) period++;
    const int64_t unit = UNITS[period->first_unit + operation - period->first_operation];
    return period->elapsed / unit + (unit == DAY);
}

ROUTINE(lib$cvt_from_internal_time)
{
    NUMBER(int, operation, 0);
    OPTIONAL(int64_t, time, 2, present());
    const int is_delta = operation >= LIB$K_DELTA_WEEKS;
    if (operation < LIB$K_MONTH_OF_YEAR || operation > LIB$K_DELTA_SECONDS) return LIB$_INVOPER;
    if (is_delta != (time < 0)) return is_delta ? LIB$_DELTIMREQ : LIB$_ABSTIMREQ;
    const int result = is_delta ? -(time / UNITS[operation - LIB$K_DELTA_WEEKS]) : part_of_date(operation, time);
    STORE(1, result);
    return LIB$_NORMAL;
}

#define UNIT(name, weeks) \
    NUMBER(unsigned, operation, 0); \
    if (operation - weeks >= sizeof UNITS / sizeof *UNITS) return LIB$_INVOPER; \
    const int64_t name = UNITS[operation - weeks]

ROUTINE(lib$cvtf_from_internal_time)
{
    UNIT(unit, LIB$K_DELTA_WEEKS_F);
    NUMBER(int64_t, time, 2);
    if (time >= 0) return LIB$_DELTIMREQ;
    const float result = -(double)time / unit;
    STORE(1, result);
    return LIB$_NORMAL;
}

static unsigned store_delta(void *place, long double ticks)
{
    if (!(ticks > 0 && ticks < INT64_MAX)) return LIB$_IVTIME;
    CHECK(dcl$write(place, &(int64_t){ -(int64_t)ticks }, sizeof(int64_t)));
    return LIB$_NORMAL;
}

ROUTINE(lib$cvt_to_internal_time)
{
    UNIT(unit, LIB$K_DELTA_WEEKS);
    NUMBER(int, count, 1);
    return store_delta(ARGUMENT(2), (long double)count * unit);
}

ROUTINE(lib$cvtf_to_internal_time)
{
    UNIT(unit, LIB$K_DELTA_WEEKS_F);
    NUMBER(float, count, 1);
    return store_delta(ARGUMENT(2), (long double)count * unit);
}

static unsigned multiply(struct dcl$call *call, long double factor)
{
    NUMBER(int64_t, time, 1);
    if (time >= 0 || factor == 0) return LIB$_IVTIME;
    return store_delta(ARGUMENT(1), time * (factor < 0 ? factor : -factor) + 0.5);
}

ROUTINE(lib$mult_delta_time)
{
    NUMBER(int, factor, 0);
    return multiply(call, factor);
}

ROUTINE(lib$multf_delta_time)
{
    NUMBER(float, factor, 0);
    return multiply(call, factor);
}

ROUTINE(lib$cvt_vectim)
{
    struct {
        unsigned short year, month, day, hour, minute, second, hundredths;
    } given;
    FETCH(given, ARGUMENT(0));
    if (given.hour > 23 || given.minute > 59 || given.second > 59 || given.hundredths > 99) return LIB$_IVTIME;
    int64_t time = given.hour * HOUR + given.minute * MINUTE + given.second * SECOND + given.hundredths * (SECOND / 100);
    if (given.year || given.month) {
        const int days = day_number(given.year, given.month, given.day);
        const int next_month = day_number(given.year + (given.month == 12), given.month % 12 + 1, 1);
        if (given.month < 1 || given.month > 12 || given.day < 1 || days >= next_month || days < 0 || days >= INT64_MAX / DAY) return LIB$_IVTIME;
        time += days * DAY;
    } else time = -(time + given.day * DAY);
    STORE(1, time);
    return LIB$_NORMAL;
}
