/*
 * $GET and $PUT. During a run of sequential calls the shell lends the stream to one of these buffers, which then serves
 * without it. src/services/routines/rms/buffers.ts fills and empties them.
 */
#include "call.h"
#include <rabdef.h>
#include <rmsdef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BUFFERS = 16, CAPACITY = 60000, BLOCK = 512, COUNT_SIZE = 2, OFFSET_SIZE = 6, CONTROL_Z = 26 };
enum { GET_LINES = 1, GET_COUNTED, PUT_LINES, PUT_COUNTED };

static struct buffer {
    /* The stream, or zero; and the part of the data that is still to be read or filled. */
    uint32_t isi, mode, next, end;
    /* For $PUT: the sizes that a record may have, the bytes that the file adds, and whether it makes them even. */
    uint32_t least, most, extra, pads;
    /* In the file: where the data begin, or for $PUT the next record; and the last record that was read. */
    uint64_t offset, last;
    char data[CAPACITY];
} buffers[BUFFERS];

static int is_ending;
static pid_t owner;

unsigned sys$dclexh();

/* What an exit handler puts after this goes straight to the shell. */
static void settle(void)
{
    if (is_ending || getpid() != owner) return;
    is_ending = 1;
    for (int i = 0; i < BUFFERS; i++) {
        if (!buffers[i].isi || buffers[i].mode < PUT_LINES) continue;
        dcl$request("rms$settle", "");
        return;
    }
}

/* Exit handlers run after a fault too, but the program can cancel them all. */
static void await_exit(void)
{
    static unsigned status;
    static uintptr_t block[4];
    owner = getpid();
    block[1] = (uintptr_t)settle;
    block[2] = 1;
    block[3] = (uintptr_t)&status;
    sys$dclexh(block, DCL$END_OF_C);
    atexit(settle);
}

/* Null unless the call is a plain sequential one, on a stream that has been lent. */
static struct buffer *lent_buffer(const struct dcl$call *call, const struct RAB *rab)
{
    struct buffer *buffer = &buffers[rab->rab$w_isi % BUFFERS];
    const int is_plain = !ARGUMENT(1) && !ARGUMENT(2) && rab->rab$b_rac == RAB$C_SEQ && !(rab->rab$l_rop & RAB$M_SYNCSTS);
    return is_plain && !is_ending && rab->rab$w_isi && buffer->isi == rab->rab$w_isi ? buffer : NULL;
}

static unsigned succeed(struct RAB *rab, uint64_t offset)
{
    rab->rab$l_rfa0 = offset / BLOCK + 1;
    rab->rab$w_rfa4 = offset % BLOCK;
    rab->rab$l_stv = 0;
    return rab->rab$l_sts = RMS$_NORMAL;
}

/* The key or the record goes with the call, to save the shell from asking for it. */
static unsigned ask_shell(struct dcl$call *call, const struct RAB *rab, char *text, unsigned short size)
{
    struct dsc$descriptor string = { size, DSC$K_DTYPE_T, DSC$K_CLASS_S, text };
    call->signature = "b---s";
    call->count = 5;
    call->argument[3] = is_ending ? 0 : (uintptr_t)&buffers[rab->rab$w_isi % BUFFERS];
    call->argument[4] = size ? (uintptr_t)&string : 0;
    return dcl$ask_shell(call);
}

/* A RAB that has been served once is taken to be there still. */
static int is_readable(const struct RAB *rab)
{
    static const struct RAB *known[BUFFERS];
    const struct RAB **place = &known[(uintptr_t)rab / sizeof *rab % BUFFERS];
    struct RAB copy;
    if (rab && *place == rab) return 1;
    if (dcl$read(&copy, rab, sizeof copy) != sizeof copy || !(dcl$write((void *)rab, &copy, sizeof copy) & 1)) return 0;
    *place = rab;
    return 1;
}

static int take_record(struct buffer *buffer, struct RAB *rab)
{
    if (buffer->mode > GET_COUNTED || buffer->next >= buffer->end) return 0;
    const char *start = buffer->data + buffer->next;
    uint64_t offset = buffer->offset + buffer->next;
    size_t size = 0;
    if (buffer->mode == GET_LINES) {
        size = (char *)rawmemchr(start, '\n') - start;
    } else {
        offset = 0;
        memcpy(&size, start, COUNT_SIZE);
        memcpy(&offset, start + COUNT_SIZE, OFFSET_SIZE);
        start += COUNT_SIZE + OFFSET_SIZE;
    }
    if (size > rab->rab$w_usz || !(dcl$write(rab->rab$l_ubf, start, size) & 1)) return 0;
    buffer->next = start + size + (buffer->mode == GET_LINES) - buffer->data;
    buffer->last = offset;
    rab->rab$w_rsz = size;
    rab->rab$l_rbf = rab->rab$l_ubf;
    return 1;
}

/* Anything else might not come back from a line, which is for the shell to see to. */
static int is_text(const char *record, size_t size)
{
    if (size > 0 && record[size - 1] == CONTROL_Z) return 0;
    return strcspn(record, "\n\r") == size;
}

static int add_record(struct buffer *buffer, const struct RAB *rab)
{
    const size_t size = rab->rab$w_rsz;
    const int is_line = buffer->mode == PUT_LINES;
    if (buffer->mode < PUT_LINES || size < buffer->least || size > buffer->most) return 0;
    if (buffer->next + COUNT_SIZE + size + 1 > buffer->end) return 0;
    char *place = buffer->data + buffer->next, *record = is_line ? place : place + COUNT_SIZE;
    if (dcl$read(record, rab->rab$l_rbf, size) != size) return 0;
    record[size] = '\0';
    if (is_line && !is_text(record, size)) return 0;
    if (is_line) record[size] = '\n';
    else memcpy(place, &size, COUNT_SIZE);
    buffer->next = record + size + is_line - buffer->data;
    buffer->last = buffer->offset;
    buffer->offset += size + buffer->extra + (size & buffer->pads);
    return 1;
}

ROUTINE(sys$get)
{
    struct RAB *rab = ARGUMENT(0);
    if (!is_readable(rab)) return dcl$ask_shell(call);
    struct buffer *buffer = lent_buffer(call, rab);
    if (buffer && take_record(buffer, rab)) return succeed(rab, buffer->last);
    const int key_size = rab->rab$b_ksz ? rab->rab$b_ksz : sizeof(int);
    return ask_shell(call, rab, rab->rab$l_kbf, rab->rab$b_rac == RAB$C_KEY ? key_size : 0);
}

ROUTINE(sys$put)
{
    struct RAB *rab = ARGUMENT(0);
    if (!is_readable(rab)) return dcl$ask_shell(call);
    struct buffer *buffer = lent_buffer(call, rab);
    if (buffer && add_record(buffer, rab)) return succeed(rab, buffer->last);
    if (!owner) await_exit();
    return ask_shell(call, rab, rab->rab$l_rbf, rab->rab$w_rsz);
}
