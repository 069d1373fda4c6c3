/*
 * The channel between an image and the shell that started it. docs/toolchain.md describes the messages, and
 * src/image/channel.ts is the other end.
 */
#ifndef DCL_CHANNEL_H
#define DCL_CHANNEL_H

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

/* Starts a request. Without `room` the message grows on the heap, and must be given to dcl$release. */
void dcl$begin(struct dcl$message *message, const char *service, char *room, size_t capacity);
void dcl$put(struct dcl$message *message, const void *bytes, size_t size);
void dcl$put_text(struct dcl$message *message, const char *text);
void dcl$put_number(struct dcl$message *message, uint64_t number);

/* Sends the request and waits. Returns the reply's status, and leaves the reply's other fields in the message. */
unsigned dcl$ask(struct dcl$message *message);

/* The next field of a reply, or NULL after the last. */
const char *dcl$get(struct dcl$message *message, size_t *size);
void dcl$release(struct dcl$message *message);

/* Ends the image as a fault would, with this status and a traceback. */
void dcl$stop(unsigned status);

#endif
