/*
 * Takes a call to the shell, and does what the shell then asks: its reply is a row of steps, such as storing a result.
 * Some steps have an answer, with which the call goes on. src/services/call.ts is the other end.
 */
#include "call.h"
#include "../rtl/channel.h"
#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <libdef.h>
#include <link.h>
#include <spawn.h>
#include <ssdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#pragma weak dcl$channel

enum { BLOCK = 256, MOST_FRAMES = 64, MOST_PASSED = 8, SHELL_CHANNEL = 3 };

static char kind_of(const struct dcl$call *call, size_t index)
{
    return index < strlen(call->signature) ? call->signature[index] : '*';
}

/* Any argument that the signature does not cover may have a length, so as many are taken; the shell knows which. */
static void describe_strings(struct dcl$call *call, va_list lengths)
{
    for (int i = 0; i < call->count; i++) {
        const char kind = kind_of(call, i);
        if (kind == '*') call->lengths[call->length_count++] = va_arg(lengths, uintptr_t);
        if ((kind != 's' && kind != 'o') || !call->argument[i]) continue;
        size_t size = va_arg(lengths, size_t);
        if (size > DCL$LONGEST_STRING) size = DCL$LONGEST_STRING;
        call->strings[i] = (struct dsc$descriptor){ size, DSC$K_DTYPE_T, DSC$K_CLASS_S, ARGUMENT(i) };
        call->argument[i] = (uintptr_t)&call->strings[i];
    }
}

/* Under the VMS target a mark takes two arguments' room. */
static int is_mark(uintptr_t word, va_list rest)
{
    if (word != (uintptr_t)DCL$END_OF_C && word != (uintptr_t)DCL$END_OF_FORTRAN) return 0;
    if (sizeof word == sizeof(uint64_t)) return 1;
    va_list ahead;
    va_copy(ahead, rest);
    const int is_whole = va_arg(ahead, uintptr_t) == DCL$END_OF_C >> 32;
    va_end(ahead);
    return is_whole;
}

unsigned dcl$enter(dcl$body *body, const char *name, const char *signature, void *caller, uintptr_t first, va_list rest)
{
    struct dcl$call call;
    call.name = name;
    call.signature = signature;
    call.caller = caller;
    call.count = call.length_count = 0;
    memset(call.argument, 0, sizeof call.argument);

    /* A call through a pointer has no mark, and must pass every argument. */
    const int most = strchr(signature, '*') ? DCL$MOST_ARGUMENTS : strlen(signature);
    uintptr_t next = first;
    for (; !is_mark(next, rest) && call.count < most; next = va_arg(rest, uintptr_t)) call.argument[call.count++] = next;
    call.is_fortran = next == (uintptr_t)DCL$END_OF_FORTRAN && is_mark(next, rest);
    if (call.is_fortran && sizeof next < sizeof(uint64_t)) va_arg(rest, uintptr_t);
    if (call.is_fortran) describe_strings(&call, rest);
    return body(&call);
}

/* Memory travels with its address before it. */
static size_t put_memory(struct dcl$message *message, const void *address, size_t size)
{
    const uint64_t number = (uintptr_t)address;
    char field[sizeof number + size];
    memcpy(field, &number, sizeof number);
    size = dcl$read(field + sizeof number, address, size);
    dcl$put(message, field, sizeof number + size);
    return size;
}

static void put_words(struct dcl$message *message, const uintptr_t *words, int count)
{
    uint64_t wide[DCL$MOST_ARGUMENTS];
    for (int i = 0; i < count; i++) wide[i] = words[i];
    dcl$put(message, wide, count * sizeof *wide);
}

/* What the shell is sure to want goes with the call, to save it from asking. */
static void put_argument(struct dcl$message *message, char kind, const void *address)
{
    struct dsc$descriptor string;
    if (!address) return;
    if (kind == 'r') put_memory(message, address, sizeof(uint64_t));
    if (kind == 'b' || kind == 'z') put_memory(message, address, BLOCK);
    if (kind == 's' || kind == 'o') put_memory(message, address, sizeof string);
    if (kind == 's' && dcl$read_descriptor(address, &string) & 1) put_memory(message, string.dsc$a_pointer, string.dsc$w_length);
}

static uintptr_t get_number(struct dcl$message *message)
{
    size_t size = 0;
    uint64_t number = 0;
    for (const char *digit = dcl$get(message, &size); size > 0; size--) number = 10 * number + (*digit++ - '0');
    return number;
}

/* What is typed or piped after the line belongs to the next reader, so only a file is read ahead. */
static int next_byte(int is_file)
{
    unsigned char byte;
    if (is_file || stdin->_IO_read_ptr < stdin->_IO_read_end) return getc(stdin);
    for (;;) {
        ssize_t done = read(STDIN_FILENO, &byte, 1);
        if (done >= 0 || errno != EINTR) return done > 0 ? byte : EOF;
    }
}

static void read_line(struct dcl$message *answer, int may_read_ahead)
{
    static char line[DCL$LONGEST_STRING];
    size_t size = 0;
    int byte;
    while ((byte = next_byte(may_read_ahead)) != EOF && byte != '\n')
        if (size < sizeof line) line[size++] = byte;
    if (byte != EOF || size > 0) dcl$put(answer, line, size);
}

/* Each argument goes by value, by reference or by dynamic descriptor. The answer has the result, and each string. */
static void call_back(struct dcl$message *steps, struct dcl$message *answer)
{
    unsigned (*routine)() = (unsigned (*)())get_number(steps);
    const size_t count = get_number(steps);
    uintptr_t passed[MOST_PASSED + 2] = { 0 };
    struct dsc$descriptor strings[MOST_PASSED];
    for (size_t i = 0, size; i < count; i++) {
        const char mechanism = *dcl$get(steps, &size);
        strings[i] = (struct dsc$descriptor){ 0, DSC$K_DTYPE_T, DSC$K_CLASS_D, NULL };
        if (mechanism == 'v') {
            passed[i] = get_number(steps);
            continue;
        }
        const char *text = dcl$get(steps, &size);
        dcl$assign(&strings[i], text, size, NULL);
        passed[i] = mechanism == 'r' ? (uintptr_t)strings[i].dsc$a_pointer : (uintptr_t)&strings[i];
    }
    memcpy(passed + count, &(uint64_t){ DCL$END_OF_C }, sizeof(uint64_t));
    dcl$put_number(answer, routine(passed[0], passed[1], passed[2], passed[3], passed[4], passed[5], passed[6], passed[7]));
    fflush(stdout);
    for (size_t i = 0; i < count; i++) {
        char *text = "";
        size_t size = 0;
        if (!(dcl$text_of(&strings[i], &text, &size) & 1)) size = 0;
        dcl$put(answer, text, size);
        dcl$assign(&strings[i], "", 0, NULL);
    }
}

/* From the routine's caller outwards, in the form that a fault has. */
static void put_frames(struct dcl$message *answer, void *caller)
{
    void *frames[MOST_FRAMES];
    int count = backtrace(frames, MOST_FRAMES), first = 0;
    while (first < count && frames[first] != caller) first++;
    for (int i = first; i < count; i++) {
        Dl_info unused;
        struct link_map *image;
        const uintptr_t address = (uintptr_t)frames[i] - 1;
        if (!dladdr1((void *)address, &unused, (void **)&image, RTLD_DL_LINKMAP)) continue;
        dcl$put_text(answer, image->l_name);
        dcl$put_number(answer, address - image->l_addr);
        dcl$put_number(answer, address);
    }
}

/* Does a step that has no answer: a number and some bytes follow its letter. */
static unsigned perform(char step, struct dcl$message *steps)
{
    size_t size;
    const uintptr_t number = get_number(steps);
    const char *bytes = dcl$get(steps, &size);
    if (step == 'S') return dcl$write((void *)number, bytes, size);
    if (step == 'A') return dcl$assign((void *)number, bytes, size, NULL);
    if (step == 'X') exit(number);
    if (step == 'D') return chdir(bytes) == 0 ? SS$_NORMAL : SS$_NOPRIV;
    fwrite(bytes, 1, size, stdout);
    if (number) fflush(stdout);
    return SS$_NORMAL;
}

static void answer_step(char step, struct dcl$message *steps, struct dcl$message *answer, const struct dcl$call *call)
{
    if (step == 'F') {
        const void *address = (void *)get_number(steps);
        put_memory(answer, address, get_number(steps));
    }
    if (step == 'R') read_line(answer, get_number(steps));
    if (step == 'C') call_back(steps, answer);
    if (step == 'T') put_frames(answer, call->caller);
}

static pid_t own_shell, own_shell_parent;

/* The shell may still have LIB$DO_COMMAND's command to run. */
__attribute__((destructor)) static void dismiss_own_shell(void)
{
    if (!own_shell || getpid() != own_shell_parent) return;
    fflush(NULL);
    shutdown(dcl$channel, SHUT_WR);
    waitpid(own_shell, NULL, 0);
}

/* An image that the shell did not start, starts a shell: the one that linked it, or else the one on the PATH. */
static int connect_to_shell(void)
{
    static char *arguments[] = { "dcl", "--image-context", NULL };
    int ends[2];
    posix_spawn_file_actions_t actions;
    if (!&dcl$channel) return 0;
    if (dcl$channel >= 0) return 1;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return 0;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], SHELL_CHANNEL);
    const int has_started = posix_spawn(&own_shell, DCL$SHELL, &actions, NULL, arguments, environ) == 0
        || posix_spawnp(&own_shell, "dcl", &actions, NULL, arguments, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (!has_started) {
        close(ends[0]);
        return own_shell = 0;
    }
    own_shell_parent = getpid();
    dcl$channel = ends[0];
    return 1;
}

/* While a call is to go on, the reply's status is the number by which the shell knows it. */
static unsigned converse(const struct dcl$call *call, struct dcl$message *message)
{
    for (unsigned failure = 0;;) {
        const unsigned status = dcl$ask(message);
        const char *step;
        size_t size;
        while ((step = dcl$get(message, &size)) && strchr("SAXDW", *step)) {
            const unsigned outcome = perform(*step, message);
            if (!(outcome & 1)) failure = outcome;
        }
        if (!step) return failure ? failure : status;
        struct dcl$message answer;
        dcl$begin(&answer, "RESUME", NULL, 0);
        dcl$put_number(&answer, status);
        answer_step(*step, message, &answer, call);
        dcl$release(message);
        *message = answer;
    }
}

unsigned dcl$ask_shell(struct dcl$call *call)
{
    const int saved_errno = errno;
    struct dcl$message message;
    if (!connect_to_shell()) return LIB$_NOCLI;
    dcl$begin(&message, sizeof(void *) == 4 ? call->is_fortran ? "FORTRAN32" : "CALL32" : call->is_fortran ? "FORTRAN" : "CALL", NULL, 0);
    dcl$put_text(&message, call->name);
    put_words(&message, call->argument, call->count);
    put_words(&message, call->lengths, call->length_count);
    for (int i = 0; i < call->count; i++) put_argument(&message, kind_of(call, i), ARGUMENT(i));
    const unsigned status = converse(call, &message);
    dcl$release(&message);
    errno = saved_errno;
    return status;
}

unsigned dcl$request(const char *name, const char *signature, ...)
{
    struct dcl$call call = { name, signature, .count = strlen(signature) };
    va_list arguments;
    va_start(arguments, signature);
    for (int i = 0; i < call.count; i++) call.argument[i] = va_arg(arguments, uintptr_t);
    va_end(arguments);
    return dcl$ask_shell(&call);
}
