/* Requests to the shell. Given room of its own, a message needs no heap, so that a crashed image can still send one. */
#include "channel.h"
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <ssdef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

/* A shareable image may be loaded by a program that LINK did not make. */
#pragma weak dcl$channel
#pragma weak dcl$switchboard

enum { LENGTH = sizeof(uint32_t) };

struct header {
    uint32_t length, tag;
};

/* A reply that one thread has read for another. */
struct dcl$reply {
    struct dcl$reply *next;
    struct header header;
    char bytes[];
};

extern struct dcl$switchboard dcl$switchboard;

/* An executable image of the first release has none. */
struct dcl$switchboard *dcl$find_switchboard(void)
{
    static struct dcl$switchboard own = { PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP };
    return &dcl$switchboard ? &dcl$switchboard : &own;
}

static int reserve(struct dcl$message *message, size_t size)
{
    if (size <= message->capacity) return 1;
    char *bytes = size > UINT32_MAX / 2 ? NULL : realloc(message->has_room ? NULL : message->bytes, 2 * size);
    if (!bytes) {
        message->failed = 1;
        return 0;
    }
    if (message->has_room) memcpy(bytes, message->bytes, message->size);
    message->has_room = 0;
    message->bytes = bytes;
    message->capacity = 2 * size;
    return 1;
}

void dcl$begin(struct dcl$message *message, const char *service, char *room, size_t capacity)
{
    *message = (struct dcl$message){ .bytes = room, .size = sizeof(struct header), .capacity = capacity, .has_room = room != NULL };
    dcl$put_text(message, service);
}

void dcl$put(struct dcl$message *message, const void *bytes, size_t size)
{
    uint32_t length = size;
    if (!reserve(message, message->size + LENGTH + size)) return;
    memcpy(message->bytes + message->size, &length, LENGTH);
    memcpy(message->bytes + message->size + LENGTH, bytes, size);
    message->size += LENGTH + size;
}

void dcl$put_text(struct dcl$message *message, const char *text)
{
    dcl$put(message, text, strlen(text));
}

void dcl$put_number(struct dcl$message *message, uint64_t number)
{
    char digits[20], *end = digits + sizeof digits, *first = end;
    do *--first = '0' + number % 10;
    while (number /= 10);
    dcl$put(message, first, end - first);
}

static int send_all(const char *bytes, size_t size)
{
    while (size > 0) {
        ssize_t done = send(dcl$channel, bytes, size, MSG_NOSIGNAL);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0) return 0;
        bytes += done;
        size -= done;
    }
    return 1;
}

/* Waits for more bytes. Returns false if the shell has gone, and true also if a signal came first. */
static int read_ahead(struct dcl$switchboard *board)
{
    if (board->start < board->end) return 1;
    ssize_t done = recv(dcl$channel, board->bytes, sizeof board->bytes, 0);
    if (done <= 0) return done < 0 && (errno == EINTR || errno == EAGAIN);
    board->start = 0;
    board->end = done;
    return 1;
}

/* Without a place for them, the bytes are read all the same, or they would be taken for the next reply. */
static int receive(struct dcl$switchboard *board, char *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        if (!read_ahead(board)) return 0;
        const size_t part = board->end - board->start < size - done ? board->end - board->start : size - done;
        if (bytes) memcpy(bytes + done, board->bytes + board->start, part);
        board->start += part;
        done += part;
    }
    return 1;
}

/* This and the next give zero while the wanted reply has not come. */
static unsigned read_reply(struct dcl$switchboard *board, uint32_t tag, struct dcl$message *message)
{
    struct header header;
    if (!read_ahead(board)) return SS$_NOLINKS;
    if (board->start == board->end) return 0;
    if (!receive(board, (char *)&header, sizeof header)) return SS$_NOLINKS;
    header.length &= ~DCL$TAGGED;
    if (header.tag == tag) {
        const int fits = reserve(message, header.length);
        message->size = header.length;
        return !receive(board, fits ? message->bytes : NULL, header.length) ? SS$_NOLINKS : fits ? SS$_NORMAL : SS$_INSFMEM;
    }
    struct dcl$reply *reply = malloc(sizeof *reply + header.length);
    if (!reply || !receive(board, reply->bytes, header.length)) return SS$_NOLINKS;
    pthread_mutex_lock(&board->lock);
    reply->header = header;
    reply->next = board->replies;
    board->replies = reply;
    pthread_mutex_unlock(&board->lock);
    return 0;
}

static unsigned claim_reply(struct dcl$switchboard *board, uint32_t tag, struct dcl$message *message)
{
    for (struct dcl$reply **place = &board->replies, *reply; (reply = *place); place = &reply->next) {
        if (reply->header.tag != tag) continue;
        const int fits = reserve(message, reply->header.length);
        if (fits) memcpy(message->bytes, reply->bytes, message->size = reply->header.length);
        *place = reply->next;
        free(reply);
        return fits ? SS$_NORMAL : SS$_INSFMEM;
    }
    return 0;
}

/* The reader may be this very thread, if a signal's handler calls the shell while the program waits for it. */
static unsigned exchange(struct dcl$switchboard *board, struct dcl$message *message)
{
    pthread_mutex_lock(&board->lock);
    const struct header header = { DCL$TAGGED | (message->size - sizeof header), ++board->last_tag };
    memcpy(message->bytes, &header, sizeof header);
    unsigned status = send_all(message->bytes, message->size) ? 0 : SS$_NOLINKS;
    while (!status && !(status = claim_reply(board, header.tag, message))) {
        if (board->reader && !pthread_equal(board->reader, pthread_self())) {
            pthread_cond_wait(&board->changed, &board->lock);
            continue;
        }
        board->reader = pthread_self();
        pthread_mutex_unlock(&board->lock);
        status = read_reply(board, header.tag, message);
        pthread_mutex_lock(&board->lock);
        board->reader = 0;
        pthread_cond_broadcast(&board->changed);
    }
    pthread_mutex_unlock(&board->lock);
    return status;
}

unsigned dcl$ask(struct dcl$message *message)
{
    message->next = SIZE_MAX;
    if (!&dcl$channel || dcl$channel < 0) return SS$_NOLINKS;
    if (message->failed) return SS$_INSFMEM;
    const unsigned status = exchange(dcl$find_switchboard(), message);
    if (status != SS$_NORMAL) return status;
    message->next = 0;
    return dcl$get_number(message);
}

void dcl$set_doorbell(int is_audible)
{
    sigset_t doorbell;
    sigemptyset(&doorbell);
    sigaddset(&doorbell, DCL$DOORBELL);
    pthread_sigmask(is_audible ? SIG_UNBLOCK : SIG_BLOCK, &doorbell, NULL);
}

const char *dcl$get(struct dcl$message *message, size_t *size)
{
    uint32_t length;
    if (message->next >= message->size) return NULL;
    memcpy(&length, message->bytes + message->next, LENGTH);
    message->next += LENGTH + length;
    *size = length;
    return message->bytes + message->next - length;
}

struct dcl$bytes dcl$get_bytes(struct dcl$message *message)
{
    struct dcl$bytes bytes = { 0 };
    bytes.start = dcl$get(message, &bytes.size);
    return bytes;
}

uintptr_t dcl$get_number(struct dcl$message *message)
{
    const struct dcl$bytes digits = dcl$get_bytes(message);
    uintptr_t number = 0;
    for (size_t i = 0; i < digits.size; i++) number = 10 * number + (digits.start[i] - '0');
    return number;
}

void dcl$release(struct dcl$message *message)
{
    if (!message->has_room) free(message->bytes);
}
