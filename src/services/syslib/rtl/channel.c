/* Requests to the shell. Given room of its own, a message needs no heap, so that a crashed image can still send one. */
#include "channel.h"
#include <errno.h>
#include <pthread.h>
#include <ssdef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

/* A shareable image may be loaded by a program that LINK did not make. */
#pragma weak dcl$channel

enum { LENGTH = sizeof(uint32_t) };

static int reserve(struct dcl$message *message, size_t size)
{
    if (size <= message->capacity) return 1;
    char *bytes = message->has_room || size > UINT32_MAX / 2 ? NULL : realloc(message->bytes, 2 * size);
    if (!bytes) {
        message->failed = 1;
        return 0;
    }
    message->bytes = bytes;
    message->capacity = 2 * size;
    return 1;
}

void dcl$begin(struct dcl$message *message, const char *service, char *room, size_t capacity)
{
    *message = (struct dcl$message){ .bytes = room, .size = LENGTH, .capacity = capacity, .has_room = room != NULL };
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

static int transfer(char *bytes, size_t size, int is_sending)
{
    while (size > 0) {
        ssize_t done = is_sending ? send(dcl$channel, bytes, size, MSG_NOSIGNAL) : recv(dcl$channel, bytes, size, 0);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0) return 0;
        bytes += done;
        size -= done;
    }
    return 1;
}

static unsigned exchange(struct dcl$message *message)
{
    uint32_t length = message->size - LENGTH;
    memcpy(message->bytes, &length, LENGTH);
    if (!transfer(message->bytes, message->size, 1) || !transfer((char *)&length, LENGTH, 0)) return SS$_NOLINKS;
    if (!reserve(message, length)) {
        /* The reply is read all the same, or it would be taken for the next one. */
        for (char byte; length > 0 && transfer(&byte, 1, 0);) length--;
        return SS$_INSFMEM;
    }
    if (!transfer(message->bytes, length, 0)) return SS$_NOLINKS;
    message->size = length;
    message->next = 0;

    size_t size = 0;
    unsigned status = 0;
    for (const char *digit = dcl$get(message, &size); size > 0; size--) status = 10 * status + (*digit++ - '0');
    return status;
}

unsigned dcl$ask(struct dcl$message *message)
{
    static pthread_mutex_t turn = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
    message->next = SIZE_MAX;
    if (!&dcl$channel || dcl$channel < 0) return SS$_NOLINKS;
    if (message->failed) return SS$_INSFMEM;
    pthread_mutex_lock(&turn);
    unsigned status = exchange(message);
    pthread_mutex_unlock(&turn);
    return status;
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

void dcl$release(struct dcl$message *message)
{
    if (!message->has_room) free(message->bytes);
}
