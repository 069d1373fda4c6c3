/* What an image has used since LIB$INIT_TIMER. Its system calls that read and write count as buffered I/O. */
#include "arguments.h"
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum { ELAPSED = 1, CPU, BUFFERED, DIRECT, FAULTS, CODES };
enum { TICKS_PER_SECOND = 10000000, TICKS_PER_HUNDREDTH = TICKS_PER_SECOND / 100, LINE = 160 };

struct timer {
    struct timer *next;
    unsigned handle;
    int64_t start[CODES];
};

/* The one that needs no handle comes first. */
static struct timer timers;
static unsigned last_handle;

static int64_t ticks_of(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (int64_t)time.tv_sec * TICKS_PER_SECOND + time.tv_nsec / 100;
}

static int64_t transfers(void)
{
    char text[LINE] = "";
    long long reads = 0, writes = 0;
    FILE *file = fopen("/proc/self/io", "re");
    if (!file) return 0;
    if (fread(text, 1, sizeof text - 1, file)) sscanf(text, "rchar: %*s wchar: %*s syscr: %lld syscw: %lld", &reads, &writes);
    fclose(file);
    return reads + writes;
}

static void measure(int64_t values[CODES], const int64_t since[CODES])
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    values[ELAPSED] = ticks_of(CLOCK_MONOTONIC);
    values[CPU] = ticks_of(CLOCK_PROCESS_CPUTIME_ID) / TICKS_PER_HUNDREDTH;
    values[BUFFERED] = transfers();
    values[DIRECT] = usage.ru_inblock + usage.ru_oublock;
    values[FAULTS] = usage.ru_minflt + usage.ru_majflt;
    for (int code = ELAPSED; since && code < CODES; code++) values[code] -= since[code];
}

static struct timer *find(unsigned handle)
{
    struct timer *timer = &timers;
    while (timer && timer->handle != handle) timer = timer->next;
    return timer;
}

static unsigned read_timer(struct dcl$call *call, int index, int64_t values[CODES])
{
    OPTIONAL(unsigned, handle, index, 0);
    const struct timer *timer = find(handle);
    if (!timer || !timer->start[ELAPSED]) return LIB$_INVARG;
    measure(values, timer->start);
    return SS$_NORMAL;
}

ROUTINE(lib$init_timer)
{
    OPTIONAL(unsigned, handle, 0, 0);
    if (ARGUMENT(0) && handle == 0) {
        handle = ++last_handle;
        STORE(0, handle);
        struct timer *added = malloc(sizeof *added);
        if (!added) return LIB$_INSVIRMEM;
        *added = (struct timer){ timers.next, handle };
        timers.next = added;
    }
    struct timer *timer = find(handle);
    if (!timer) return LIB$_INVARG;
    measure(timer->start, NULL);
    return SS$_NORMAL;
}

ROUTINE(lib$free_timer)
{
    NUMBER(unsigned, handle, 0);
    struct timer *timer = find(handle), **link = &timers.next;
    if (!timer || !handle) return LIB$_INVARG;
    while (*link != timer) link = &(*link)->next;
    *link = timer->next;
    free(timer);
    handle = 0;
    STORE(0, handle);
    return SS$_NORMAL;
}

ROUTINE(lib$stat_timer)
{
    int64_t values[CODES];
    NUMBER(int, code, 0);
    if (code < ELAPSED || code >= CODES) return LIB$_INVARG;
    CHECK(read_timer(call, 2, values));
    values[ELAPSED] = values[ELAPSED] ? -values[ELAPSED] : -1;
    return dcl$write(ARGUMENT(1), values + code, code == ELAPSED ? sizeof(int64_t) : sizeof(int));
}

ROUTINE(lib$show_timer)
{
    static const char *const LABELS[CODES] = { NULL, "ELAPSED TIME", "CPU TIME", "BUFFERED I/O COUNT", "DIRECT I/O COUNT", "PAGE FAULT COUNT" };
    int64_t values[CODES];
    char texts[CODES][32], line[2 * LINE];
    OPTIONAL(unsigned, code, 1, 0);
    if (code >= CODES) return LIB$_INVARG;
    CHECK(read_timer(call, 0, values));
    const int seconds = values[ELAPSED] / TICKS_PER_SECOND, hundredths = values[ELAPSED] / TICKS_PER_HUNDREDTH % 100, cpu = values[CPU];
    sprintf(texts[ELAPSED], "%4d %02d:%02d:%02d.%02d", seconds / 86400, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60, hundredths);
    sprintf(texts[CPU], "%d:%02d:%02d.%02d", cpu / 360000, cpu / 6000 % 60, cpu / 100 % 60, cpu % 100);
    for (int each = BUFFERED; each < CODES; each++) sprintf(texts[each], "%u", (unsigned)values[each]);
    const int size = code ? sprintf(line, " %s = %s", LABELS[code], texts[code])
                          : sprintf(line, " ELAPSED: %s  CPU: %s  BUFIO: %s  DIRIO: %s  FAULTS: %s ", texts[ELAPSED], texts[CPU],
                                    texts[BUFFERED], texts[DIRECT], texts[FAULTS]);
    if (ARGUMENT(2)) return pass_line(call, ARGUMENT(2), line, size, call->argument[3]);
    puts(line);
    fflush(stdout);
    return SS$_NORMAL;
}
