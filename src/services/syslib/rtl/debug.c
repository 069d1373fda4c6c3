/* The image's side of the debugger: waiting for it at the start, and calling routines for it. */
#include "channel.h"
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>
#include "atexit.h"

enum { CALL_SIGNAL = 63, STREAMS = 3 };

/* The debugger fills this in and sends CALL_SIGNAL, so the kernel keeps every register of the interrupted code. */
volatile struct {
    uint64_t routine, returns_float, words[16];
    double floats[8];
    char arguments[1024];
} dcl$debug_request;

volatile union {
    uint64_t word;
    double real;
} dcl$debug_result;

/* The debugger has a breakpoint here, where the image is ready for it. */
__attribute__((noipa)) void dcl$debug_returned(void)
{
}

/* A thread that is on hold waits here. It must change no register. */
__attribute__((noipa)) void dcl$debug_hold(void)
{
    for (;;) {
    }
}

struct dcl$exit_handlers dcl$debug_exit_handlers;

void dcl$debug_call(int number)
{
    const int error = errno;
    const volatile uint64_t *w = dcl$debug_request.words;
    const volatile double *f = dcl$debug_request.floats;
    (void)number;
#ifdef __i386__
    /* All the arguments go on the stack, so the debugger has laid them out in the words as longwords. */
    (void)f;
#define ARGUMENTS w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11], w[12], w[13], w[14], w[15]
#else
#define ARGUMENTS w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11], w[12], w[13], w[14], w[15], \
    f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]
#endif
    if (dcl$debug_request.returns_float) {
        dcl$debug_result.real = ((double (*)(uint64_t, ...))(uintptr_t)dcl$debug_request.routine)(ARGUMENTS);
    } else {
        dcl$debug_result.word = ((uint64_t (*)(uint64_t, ...))(uintptr_t)dcl$debug_request.routine)(ARGUMENTS);
    }
    errno = error;
    dcl$debug_returned();
}

/* Screen mode puts one of the shell's descriptors behind a standard stream. A negative one puts the terminal back. */
void dcl$debug_redirect(int stream, int shell, int descriptor)
{
    static int saved[STREAMS];
    char path[64];
    if (descriptor >= 0 && !isatty(stream)) return;
    snprintf(path, sizeof path, "/proc/%d/fd/%d", shell, descriptor);
    int file = descriptor < 0 ? saved[stream] : open(path, stream == STDIN_FILENO ? O_RDONLY : O_WRONLY);
    if (file <= 0) return;
    saved[stream] = descriptor < 0 ? 0 : fcntl(stream, F_DUPFD_CLOEXEC, 100);
    dup2(file, stream);
    close(file);
}

void dcl$meet_debugger(void)
{
    if (dcl$channel < 0) return;
    /* Where only a parent may trace, this lets in the shell's gdb, for Ctrl/Y and DEBUG too. */
    prctl(PR_SET_PTRACER, getppid());
    sigaction(CALL_SIGNAL, &(struct sigaction){ .sa_handler = dcl$debug_call, .sa_flags = SA_RESTART | SA_NODEFER }, NULL);
    if (!getenv("DCL_DEBUG")) return;
    unsetenv("DCL_DEBUG");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* What the program prints must come out in order with what the debugger prints. */
    setvbuf(stdout, NULL, _IONBF, 0);

    char room[64];
    struct dcl$message message;
    dcl$begin(&message, DCL$REQUEST_DEBUG, room, sizeof room);
    dcl$ask(&message);
    dcl$debug_returned();
}
