/*
 * How the shell breaks into a program that is not calling it: it sends a signal, and the handler asks what there is.
 *
 * An AST may call malloc or printf, so it must not run in the middle of them. The handler goes ahead only where the
 * program's own code was interrupted, or a library was waiting in the kernel. Elsewhere it tries again a moment later.
 */
#include "../rtl/channel.h"
#include "call.h"
#include <errno.h>
#include <link.h>
#include <signal.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#pragma weak dcl$channel

enum { MOST_LIBRARIES = 128, SOON_NANOSECONDS = 50000, LATER_NANOSECONDS = 1000000, EAGER_TRIES = 10000 };

/* The code of the host's libraries. */
static struct {
    uintptr_t start, end;
} libraries[MOST_LIBRARIES];
static int library_count, tries;
static timer_t retry;

static int note_library(struct dl_phdr_info *image, size_t size, void *unused)
{
    if (!strstr(image->dlpi_name, ".so")) return 0;
    for (const ElfW(Phdr) *each = image->dlpi_phdr; each < image->dlpi_phdr + image->dlpi_phnum; each++) {
        if (each->p_type != PT_LOAD || !(each->p_flags & PF_X) || library_count == MOST_LIBRARIES) continue;
        libraries[library_count].start = image->dlpi_addr + each->p_vaddr;
        libraries[library_count++].end = image->dlpi_addr + each->p_vaddr + each->p_memsz;
    }
    return 0;
}

#if defined(__x86_64__)
#define TRAP "\x0f\x05"
#define PC(machine) (machine)->gregs[REG_RIP]
#define SERVICE_NUMBER(machine) (machine)->gregs[REG_RAX]
#define FIRST_ARGUMENT(machine) (machine)->gregs[REG_RDI]
#define RESULT(machine) (machine)->gregs[REG_RAX]
#elif defined(__i386__)
#define TRAP "\xcd\x80"
#define PC(machine) (machine)->gregs[REG_EIP]
#define SERVICE_NUMBER(machine) (machine)->gregs[REG_EAX]
#define FIRST_ARGUMENT(machine) (machine)->gregs[REG_EBX]
#define RESULT(machine) (machine)->gregs[REG_EAX]
#else
#define TRAP "\x01\x00\x00\xd4"
#define PC(machine) (machine)->pc
#define SERVICE_NUMBER(machine) (machine)->regs[8]
#define FIRST_ARGUMENT(machine) (machine)->regs[0]
#define RESULT(machine) (machine)->regs[0]
#endif

/* A wait that a signal broke has either failed with EINTR, or is about to be made again. */
static int is_waiting(const mcontext_t *machine)
{
    const char *pc = (const char *)PC(machine);
    const size_t size = sizeof TRAP - 1;
    if ((long)RESULT(machine) == -EINTR && memcmp(pc - size, TRAP, size) == 0) return 1;
    if (memcmp(pc, TRAP, size) != 0) return 0;
    switch (SERVICE_NUMBER(machine)) {
#ifdef SYS_socketcall
    case SYS_socketcall:
    case SYS_waitpid:
#else
    case SYS_accept:
#endif
    case SYS_read:
    case SYS_readv:
    case SYS_recvfrom:
    case SYS_recvmsg:
    case SYS_wait4:
    case SYS_waitid:
    case SYS_futex: return 1;
    default: return 0;
    }
}

static int is_safe(const mcontext_t *machine)
{
    const uintptr_t pc = PC(machine);
    /* A shareable image of the first release does not block the signal while it waits for the shell. */
    if (sizeof(void *) == 8 && (int)FIRST_ARGUMENT(machine) == dcl$channel && is_waiting(machine)) return 0;
    for (int i = 0; i < library_count; i++)
        if (pc >= libraries[i].start && pc < libraries[i].end) return is_waiting(machine);
    return 1;
}

static void answer(int number, siginfo_t *ring, void *interrupted)
{
    const int error = errno;
    struct dcl$switchboard *board = dcl$find_switchboard();
    board->rings++;
    if (board->holds > 0) {
        board->has_missed_ring = 1;
    } else if (is_safe(&((ucontext_t *)interrupted)->uc_mcontext)) {
        tries = 0;
        dcl$take_deliveries();
    } else {
        const long delay = tries++ < EAGER_TRIES ? SOON_NANOSECONDS : LATER_NANOSECONDS;
        timer_settime(retry, 0, &(struct itimerspec){ .it_value.tv_nsec = delay }, NULL);
    }
    errno = error;
}

void dcl$fit_doorbell(void)
{
    static int is_fitted;
    if (is_fitted) return;
    is_fitted = 1;
    dl_iterate_phdr(note_library, NULL);
    timer_create(CLOCK_MONOTONIC, &(struct sigevent){ .sigev_notify = SIGEV_SIGNAL, .sigev_signo = DCL$DOORBELL }, &retry);
    sigaction(DCL$DOORBELL, &(struct sigaction){ .sa_sigaction = answer, .sa_flags = SA_SIGINFO | SA_RESTART }, NULL);
}

void dcl$hold_asts(void)
{
    dcl$find_switchboard()->holds++;
}

void dcl$release_asts(void)
{
    struct dcl$switchboard *board = dcl$find_switchboard();
    if (--board->holds > 0 || !board->has_missed_ring) return;
    board->has_missed_ring = 0;
    dcl$take_deliveries();
}

/* As on VMS, an AST does not cut a sleep short. The program's own signals still do. */
static int rest(struct timespec *left)
{
    const struct dcl$switchboard *board = dcl$find_switchboard();
    for (;;) {
        const unsigned rings = board->rings;
        if (nanosleep(left, left) == 0) return 0;
        if (errno != EINTR || board->rings == rings) return -1;
    }
}

__attribute__((weak)) unsigned sleep(unsigned seconds)
{
    struct timespec left = { seconds };
    return rest(&left) == 0 ? 0 : left.tv_sec;
}

__attribute__((weak)) int usleep(useconds_t microseconds)
{
    return rest(&(struct timespec){ microseconds / 1000000, microseconds % 1000000 * 1000 });
}
