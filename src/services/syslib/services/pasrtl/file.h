/* A Pascal file's state. A file variable holds its address, or zero until its first use. */
#include "../call.h"
#include "entries.h"
#include <pasdef.h>
#include <rms.h>
#include <stdio.h>

enum { LONGEST_LINE = 32767, LONGEST_NAME = 255 };

struct pas$file {
    void *variable;
    pas$file *next_open;
    /* The variable's name, and whether the program's heading has it, which makes it the file's name too. */
    const char *label;
    int is_external;
    /* Of a component. Zero for text, and negative for a VARYING, whose records are as long as its text. */
    int size;
    enum { CLOSED, OPENED, INSPECTION, GENERATION } mode;
    enum { SEQUENTIAL, DIRECT, KEYED } access;
    int is_readonly, is_fresh, is_string;
    int status, continues;
    int is_at_end, is_defined;
    char *component;
    /* The number of the component that a PUT writes under direct access. */
    unsigned number;

    /* Text. A line is fetched only when something of it is wanted, so that a prompt can come first. */
    char *line;
    int length, position, longest, has_line, lines_left;
    /* For the standard streams, which do without RMS. */
    FILE *stream;
    char control;

    struct FAB fab;
    struct RAB rab;
    struct NAM nam;
    /* A USER_ACTION function may look for it in the FAB's chain. */
    struct XABFHC header;
    char name[LONGEST_NAME + 1];
    const char *disposition;
};

/* Notes a failure, and stops the image unless the statement says ERROR := CONTINUE. Gives zero. */
int pas$fail(pas$file *f, unsigned condition, unsigned cause, pas$string text);
#define FAIL(f, name) pas$fail(f, PAS$_##name, 0, (pas$string){ 0 })

/* These give whether the file can now be read, with a line unless it is at its end, or written. */
int pas$may_read(pas$file *f);
int pas$may_write(pas$file *f);
void pas$put_line(pas$file *f);
