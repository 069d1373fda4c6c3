/*
 * Linked into every executable image. It takes up the channel, and hands the image's whole exit value to the shell,
 * where the host would pass on only eight bits.
 */
#include "channel.h"
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

/* Filled in by LINK. */
extern const struct {
    uint64_t stack_size;
    uint8_t has_posix_exit;
    uint8_t flushes_underflow;
} dcl$settings;

void dcl$catch_faults(void);
void dcl$meet_debugger(void);
void __real__exit(int code) __attribute__((noreturn));

int dcl$channel = -1;
/* For services/forrtl/, of which each shareable image has a copy. */
void *dcl$fortran_units;
struct dcl$switchboard dcl$switchboard = { PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP };

/* A child made by fork has a host parent, which expects its exit code as it is. */
static pid_t image_process;

/* Tells the shell, and returns the exit code for a host parent: 0 for success, else 1, 2 or 4 by severity. */
static int report(unsigned status)
{
    char room[64];
    struct dcl$message message;
    if (getpid() != image_process) return status;
    image_process = 0;
    /* The shell then makes a status of the exit code, as it does for any host program. */
    if (dcl$settings.has_posix_exit) return status;
    dcl$set_doorbell(0);
    dcl$begin(&message, DCL$REQUEST_EXIT, room, sizeof room);
    dcl$put_number(&message, status);
    dcl$ask(&message);
    if (status == 0 || status & 1) return 0;
    return status & 4 ? 4 : status & 2 ? 2 : 1;
}

/* The C library lets a handler call exit again: the remaining handlers run, and the new code counts. */
static void finish(int status, void *unused)
{
    int code = report(status);
    (void)unused;
    if (code != status) exit(code);
}

void __wrap__exit(int status)
{
    __real__exit(report(status));
}

static void leave_channel(void)
{
    close(dcl$channel);
    dcl$channel = -1;
    dcl$switchboard = (struct dcl$switchboard){ PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP };
}

/* Moves the channel out of the program's way, and keeps it from the program's children. */
static void take_channel(void)
{
    const char *given = getenv("DCL_CHANNEL");
    if (!given) return;
    int descriptor = atoi(given);
    unsetenv("DCL_CHANNEL");
    dcl$channel = fcntl(descriptor, F_DUPFD_CLOEXEC, 200);
    if (dcl$channel < 0) dcl$channel = fcntl(descriptor, F_DUPFD_CLOEXEC, 3);
    close(descriptor);
    /* With a time limit, however long, a signal ends a wait, whose reply the signal's handler may have read. */
    setsockopt(dcl$channel, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){ INT32_MAX }, sizeof(struct timeval));
    pthread_atfork(NULL, NULL, leave_channel);
}

/* The host lays out the stack when a program starts, so a larger limit needs a new start. */
static void grow_stack(char **arguments)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0) return;
    if (limit.rlim_cur >= dcl$settings.stack_size || limit.rlim_cur == limit.rlim_max) return;
    limit.rlim_cur = dcl$settings.stack_size < limit.rlim_max ? dcl$settings.stack_size : limit.rlim_max;
    if (setrlimit(RLIMIT_STACK, &limit) == 0) execv("/proc/self/exe", arguments);
}

/* Where both go to one file, output held in a buffer would come after later error messages. */
static void keep_output_in_order(void)
{
    struct stat output, error;
    if (fstat(STDOUT_FILENO, &output) != 0 || fstat(STDERR_FILENO, &error) != 0) return;
    if (output.st_dev == error.st_dev && output.st_ino == error.st_ino) setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
}

/* LINK/FP_MODE: a result that is too small to be normalized becomes zero. */
static void flush_underflow(void)
{
#if defined __aarch64__
    __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1 << 24);
#else
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 1 << 15);
#endif
}

/* Under the VMS target a program's first argument is its file specification. */
static void take_name(char **arguments)
{
    char *name = getenv("DCL_IMAGE");
    if (name && sizeof(void *) == 4) arguments[0] = name;
    unsetenv("DCL_IMAGE");
}

__attribute__((constructor(101))) void dcl$start(int count, char **arguments)
{
    (void)count;
    grow_stack(arguments);
    if (dcl$settings.flushes_underflow) flush_underflow();
    image_process = getpid();
    take_channel();
    take_name(arguments);
    keep_output_in_order();
    dcl$catch_faults();
    on_exit(finish, NULL);
    dcl$meet_debugger();
}
