/*
 * The channel between an image and the shell that started it. docs/toolchain.md describes the messages, and
 * src/image/channel.ts is the other end.
 */
#ifndef DCL_CHANNEL_H
#define DCL_CHANNEL_H

#include <pthread.h>
#include <stddef.h>
#include <stdint.h>

/* A message being built or read: fields of bytes, each after its length. */
struct dcl$message {
    char *bytes;
    size_t size, capacity, next;
    int has_room, failed;
};

/* The channel's descriptor, or -1 if the image was not started by the shell. The executable image owns it. */
extern int dcl$channel;

/*
 * What all the threads and shareable images of a program share, so that several requests may be under way. Each request
 * has a tag. One waiting thread at a time reads replies, and puts aside those that are another's.
 */
struct dcl$switchboard {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t reader;
    uint32_t last_tag;
    struct dcl$reply *replies;
    /* The doorbell's: how often it has rung, and whether ASTs are held back. */
    volatile unsigned rings, holds, has_missed_ring;
    /* What has been read ahead. */
    size_t start, end;
    char bytes[4096];
};

struct dcl$switchboard *dcl$find_switchboard(void);

struct dcl$bytes {
    const char *start;
    size_t size;
};

/* Starts a request. A message that outgrows its `room` moves to the heap, and must be given to dcl$release. */
void dcl$begin(struct dcl$message *message, const char *service, char *room, size_t capacity);
void dcl$put(struct dcl$message *message, const void *bytes, size_t size);
void dcl$put_text(struct dcl$message *message, const char *text);
void dcl$put_number(struct dcl$message *message, uint64_t number);

/* Sends the request and waits. Returns the reply's status, and leaves the reply's other fields in the message. */
unsigned dcl$ask(struct dcl$message *message);

/* The doorbell must be silent while a thread talks with the shell. A ring is then heard afterwards. */
void dcl$set_doorbell(int is_audible);

/* The next field of a reply, or NULL after the last. */
const char *dcl$get(struct dcl$message *message, size_t *size);
struct dcl$bytes dcl$get_bytes(struct dcl$message *message);
uintptr_t dcl$get_number(struct dcl$message *message);
void dcl$release(struct dcl$message *message);

/* Ends the image as a fault would, with this status and a traceback. */
void dcl$stop(unsigned status);

#include "protocol.h"

#endif
