/* Turns the host's signals for faults into VMS conditions, and gives the shell the calls that led to them. */
#include "channel.h"
#include "handlers.h"
#include <dlfcn.h>
#include <link.h>
#include <setjmp.h>
#include <signal.h>
#include <ssdef.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>
#include <unwind.h>

enum { MAXIMUM_FRAMES = 64, PATIENCE_SECONDS = 10, WRITE_ACCESS = 4 };

static const int FAULTS[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT };

static uintptr_t frames[MAXIMUM_FRAMES];
static int frame_count;
static sigjmp_buf escape;
static volatile sig_atomic_t is_handling;

#if defined(__i386__)
#define REG_RIP REG_EIP
#define REG_RSP REG_ESP
#endif

#if defined(__x86_64__) || defined(__i386__)
#define PC(context) (context)->uc_mcontext.gregs[REG_RIP]
#define PS(context) (context)->uc_mcontext.gregs[REG_EFL]
#define WAS_WRITING(context) ((context)->uc_mcontext.gregs[REG_ERR] & 2)

static uintptr_t leave_routine(ucontext_t *context)
{
    greg_t *stack = &context->uc_mcontext.gregs[REG_RSP];
    *stack += sizeof(uintptr_t);
    return ((uintptr_t *)*stack)[-1];
}

/* Division by zero is a trap on VMS, so that a handler continues after it. This is the length of a DIV or IDIV. */
static int division_length(const unsigned char *start)
{
    const unsigned char *at = start;
    while ((*at & 0xfe) != 0xf6) at++;
    const int mode = at[1] >> 6, has_index = mode != 3 && (at[1] & 7) == 4, base = at[1 + has_index] & 7;
    return at - start + 2 + has_index + (mode == 1 ? 1 : mode == 2 || (mode == 0 && base == 5) ? 4 : 0);
}
#else
#define PC(context) (context)->uc_mcontext.pc
#define PS(context) (context)->uc_mcontext.pstate
#define WAS_WRITING(context) 0
#define division_length(start) 4

static uintptr_t leave_routine(ucontext_t *context)
{
    return context->uc_mcontext.regs[30];
}
#endif

static unsigned status_of(const siginfo_t *fault)
{
    if (fault->si_code == SI_QUEUE) return fault->si_value.sival_int;
    if (fault->si_signo == SIGABRT) return SS$_OPCCUS;
    if (fault->si_signo == SIGILL) return SS$_OPCDEC;
    if (fault->si_signo != SIGFPE) return SS$_ACCVIO;
    switch (fault->si_code) {
    case FPE_INTDIV: return SS$_INTDIV;
    case FPE_FLTDIV: return SS$_FLTDIV;
    case FPE_FLTOVF: return SS$_FLTOVF;
    default: return SS$_FLTINV;
    }
}

/* The frames before the one that was interrupted are this handler's own. A caller's address is put within its call. */
static _Unwind_Reason_Code note_frame(struct _Unwind_Context *frame, void *unused)
{
    int was_interrupted;
    uintptr_t address = _Unwind_GetIPInfo(frame, &was_interrupted);
    (void)unused;
    if (dcl$is_stub(address)) return _URC_NO_REASON;
    if (address && (was_interrupted || frame_count > 0)) frames[frame_count++] = address - !was_interrupted;
    return frame_count < MAXIMUM_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static void put_frame(struct dcl$message *message, uintptr_t address)
{
    Dl_info unused;
    struct link_map *image;
    if (!dladdr1((void *)address, &unused, (void **)&image, RTLD_DL_LINKMAP)) return;
    dcl$put_text(message, image->l_name);
    dcl$put_number(message, address - image->l_addr);
    dcl$put_number(message, address);
}

/* Without the shell there is nobody to look up texts and line numbers. */
static void print_fault(unsigned status, unsigned reason, unsigned long address, unsigned long pc, unsigned ps)
{
    if (status == SS$_ACCVIO) {
        dprintf(STDERR_FILENO, "%%SYSTEM-F-ACCVIO, access violation, reason mask=%02X, virtual address=%016lX, ", reason, address);
        dprintf(STDERR_FILENO, "PC=%016lX, PS=%08X\n", pc, ps);
    } else if (status == SS$_CALLUNDEFSYM) {
        dprintf(STDERR_FILENO, "%%SYSTEM-F-CALLUNDEFSYM, Call using undefined function symbol\n");
    }
}

/* There only if the program declares exit handlers. */
void dcl$run_exit_handlers(unsigned status) __attribute__((weak));

static void leave(unsigned status)
{
    if (dcl$run_exit_handlers && !sigsetjmp(escape, 1)) {
        dcl$run_exit_handlers(status);
        fflush(NULL);
    }
    syscall(SYS_exit_group, 4);
}

/* Returns whether one of the program's handlers continued. They may change the status. */
static int is_handled(const siginfo_t *fault, ucontext_t *context, unsigned *status)
{
    const mcontext_t registers = context->uc_mcontext;
    const uintptr_t pc = PC(context), address = (uintptr_t)fault->si_addr;
    unsigned access[] = { 5, *status, WAS_WRITING(context) ? WRITE_ACCESS : 0, address, pc, PS(context) };
    unsigned other[] = { 3, *status, pc, PS(context) };
    unsigned *signal = *status == SS$_ACCVIO ? access : other;
    if (fault->si_signo == SIGSEGV && address == pc) PC(context) = leave_routine(context) - 1;
    const enum dcl$verdict verdict = dcl$handlers.signal((void *)PC(context), signal);
    dcl$handlers.unwind();
    context->uc_mcontext = registers;
    if (verdict == DCL$CONTINUED && *status == SS$_INTDIV && fault->si_code > 0) PC(context) += division_length((void *)pc);
    *status = signal[1];
    return verdict == DCL$CONTINUED && fault->si_code > 0;
}

static void handle_fault(int number, siginfo_t *fault, void *interrupted)
{
    /* A program this broken may fault again in any of the steps below; each is then given up. */
    if (is_handling) siglongjmp(escape, 1);
    ucontext_t *context = interrupted;
    unsigned status = status_of(fault);
    if (dcl$may_have_handlers() && is_handled(fault, context, &status)) return;
    is_handling = 1;
    dcl$set_doorbell(0);
    signal(SIGALRM, SIG_DFL);
    alarm(PATIENCE_SECONDS);

    const unsigned ps = PS(context), reason = WAS_WRITING(context) ? WRITE_ACCESS : 0;
    const unsigned long pc = PC(context), address = fault->si_code > 0 ? (uintptr_t)fault->si_addr : 0;
    if (!sigsetjmp(escape, 1)) fflush(NULL);
    if (!sigsetjmp(escape, 1)) {
        /* After a call through a bad pointer there is no routine to unwind, so start from its caller. */
        if (number == SIGSEGV && address == pc) PC(context) = leave_routine(context) - 1;
        _Unwind_Backtrace(note_frame, NULL);
    }
    if (!sigsetjmp(escape, 1)) {
        static char room[1 << 16];
        struct dcl$message message;
        const uint64_t facts[] = { status, reason, address, pc, ps };
        dcl$begin(&message, DCL$REQUEST_FAULT, room, sizeof room);
        for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) dcl$put_number(&message, facts[i]);
        for (int i = 0; i < frame_count; i++) put_frame(&message, frames[i]);
        if (dcl$ask(&message) & 1) leave(status);
        print_fault(status, reason, address, pc, ps);
    }
    signal(number, SIG_DFL);
    raise(number);
}

void dcl$catch_faults(void)
{
    /* A stack of its own lets the handler report the overflow of the program's. */
    static char stack[1 << 20];
    struct sigaction action = { .sa_sigaction = handle_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER };
    sigaltstack(&(stack_t){ .ss_sp = stack, .ss_size = sizeof stack }, NULL);
    for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++) sigaction(FAULTS[i], &action, NULL);
}
