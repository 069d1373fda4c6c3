/*
 * Takes a call to the shell, and does what the shell then asks: its reply is a row of steps, such as storing a result.
 * Some steps have an answer, with which the call goes on. src/services/protocol.ts declares them.
 */
#include "call.h"
#include "../rtl/channel.h"
#include "../rtl/handlers.h"
#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <libdef.h>
#include <link.h>
#include <spawn.h>
#include <ssdef.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#pragma weak dcl$channel
#pragma weak dcl$handlers

enum { BLOCK = 256, MOST_FRAMES = 64, MOST_PASSED = 12, ROOM = 2048, SHELL_CHANNEL = 3 };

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
    char line[DCL$LONGEST_STRING];
    size_t size = 0;
    int byte;
    while ((byte = next_byte(may_read_ahead)) != EOF && byte != '\n')
        if (size < sizeof line) line[size++] = byte;
    if (byte != EOF || size > 0) dcl$put(answer, line, size);
}

/* Each argument goes by value, by reference or by dynamic descriptor. The answer has the result, and each string. */
static void call_back(struct dcl$message *steps, struct dcl$message *answer)
{
    const struct dcl$call_back_step step = dcl$get_call_back_step(steps);
    const size_t count = step.count;
    uintptr_t w[MOST_PASSED + 2] = { 0 };
    struct dsc$descriptor strings[MOST_PASSED];
    for (size_t i = 0; i < count; i++) {
        const char mechanism = *dcl$get_bytes(steps).start;
        strings[i] = (struct dsc$descriptor){ 0, DSC$K_DTYPE_T, DSC$K_CLASS_D, NULL };
        if (mechanism == DCL$BY_VALUE) {
            w[i] = dcl$get_number(steps);
            continue;
        }
        const struct dcl$bytes text = dcl$get_bytes(steps);
        dcl$assign(&strings[i], text.start, text.size, NULL);
        w[i] = mechanism == DCL$BY_REFERENCE ? (uintptr_t)strings[i].dsc$a_pointer : (uintptr_t)&strings[i];
    }
    memcpy(w + count, &(uint64_t){ DCL$END_OF_C }, sizeof(uint64_t));
    dcl$set_doorbell(1);
    const unsigned status = ((unsigned (*)())step.routine)(w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11], w[12], w[13]);
    dcl$set_doorbell(0);
    dcl$put_number(answer, status);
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
        if (&dcl$handlers && dcl$handlers.is_stub(address + 1)) continue;
        if (!dladdr1((void *)address, &unused, (void **)&image, RTLD_DL_LINKMAP)) continue;
        dcl$put_text(answer, image->l_name);
        dcl$put_number(answer, address - image->l_addr);
        dcl$put_number(answer, address);
    }
}

static unsigned obey(char order, struct dcl$message *steps)
{
    switch (order) {
    case DCL$STEP_STORE: {
        const struct dcl$store_step step = dcl$get_store_step(steps);
        return dcl$write((void *)step.address, step.bytes.start, step.bytes.size);
    }
    case DCL$STEP_ASSIGN: {
        const struct dcl$assign_step step = dcl$get_assign_step(steps);
        return dcl$assign((void *)step.descriptor, step.text.start, step.text.size, NULL);
    }
    case DCL$STEP_WRITE: {
        const struct dcl$write_step step = dcl$get_write_step(steps);
        fwrite(step.text.start, 1, step.text.size, stdout);
        if (step.flushes) fflush(stdout);
        return SS$_NORMAL;
    }
    case DCL$STEP_CHANGE_FOLDER: return chdir(dcl$get_change_folder_step(steps).path.start) == 0 ? SS$_NORMAL : SS$_NOPRIV;
    case DCL$STEP_EXIT: dcl$set_doorbell(1); exit(dcl$get_exit_step(steps).status);
    default: return SS$_NORMAL;
    }
}

static void answer_question(char question, struct dcl$message *steps, struct dcl$message *answer, void *caller)
{
    switch (question) {
    case DCL$STEP_FETCH: {
        const struct dcl$fetch_step step = dcl$get_fetch_step(steps);
        put_memory(answer, (void *)step.address, step.size);
        break;
    }
    case DCL$STEP_READ_LINE:
        dcl$set_doorbell(1);
        read_line(answer, dcl$get_read_line_step(steps).may_read_ahead);
        dcl$set_doorbell(0);
        break;
    case DCL$STEP_CALL_BACK: call_back(steps, answer); break;
    case DCL$STEP_TRACE: put_frames(answer, caller); break;
    }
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
static unsigned converse(struct dcl$message *message, void *caller)
{
    for (unsigned failure = 0;;) {
        const unsigned status = dcl$ask(message);
        const char *step;
        for (int is_late = 0; (step = dcl$get_bytes(message).start) && strchr(DCL$ORDERS, *step);) {
            const unsigned outcome = obey(*step, message);
            is_late |= *step == DCL$STEP_LATE;
            if (!(outcome & 1) && !is_late) failure = outcome;
        }
        if (!step) return failure ? failure : status;
        struct dcl$message answer;
        dcl$begin(&answer, DCL$REQUEST_RESUME, NULL, 0);
        dcl$put_number(&answer, status);
        answer_question(*step, message, &answer, caller);
        dcl$release(message);
        *message = answer;
    }
}

static unsigned send_request(struct dcl$message *message, void *caller)
{
    dcl$set_doorbell(0);
    const unsigned status = converse(message, caller);
    dcl$release(message);
    dcl$set_doorbell(1);
    return status;
}

void dcl$take_deliveries(void)
{
    char room[ROOM];
    struct dcl$message message;
    dcl$begin(&message, DCL$REQUEST_DELIVER, room, sizeof room);
    send_request(&message, NULL);
}

static unsigned flags_of(const struct dcl$call *call)
{
    return DCL$FLAG_LISTENING | (call->is_fortran ? DCL$FLAG_FORTRAN : 0) | (sizeof(void *) == 4 ? DCL$FLAG_NARROW : 0)
        | (__fpending(stdout) ? DCL$FLAG_BUFFERED : 0) | (dcl$find_switchboard()->holds ? DCL$FLAG_HELD : 0);
}

unsigned dcl$ask_shell(struct dcl$call *call)
{
    const int saved_errno = errno;
    char room[ROOM];
    struct dcl$message message;
    if (!connect_to_shell()) return LIB$_NOCLI;
    dcl$fit_doorbell();
    dcl$begin(&message, DCL$REQUEST_INVOKE, room, sizeof room);
    dcl$put_number(&message, flags_of(call));
    dcl$put_text(&message, call->name);
    put_words(&message, call->argument, call->count);
    put_words(&message, call->lengths, call->length_count);
    for (int i = 0; i < call->count; i++) put_argument(&message, dcl$kind_of(call, i), ARGUMENT(i));
    const unsigned status = send_request(&message, call->caller);
    errno = saved_errno;
    if (&dcl$handlers) dcl$handlers.unwind();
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
