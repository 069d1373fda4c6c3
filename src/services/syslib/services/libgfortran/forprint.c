/*
 * Fortran carriage control on SYS$OUTPUT: the first character of a record says how the rest is printed.
 *
 *     blank  on a new line       0  after a blank line       1  on a new page
 *     +      over the last line  $  as a prompt              null  with no line end on either side
 *
 * The host's library shows nobody its records, so it is given a unit that leads to a file in memory.
 */
#include "fortran.h"
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { BETWEEN_RECORDS = -1 };

static int records = -1;
static int control = BETWEEN_RECORDS;
static int is_line_open, has_printed;

int dcl$open_printer(void)
{
    int unit = DCL$PRINTER, iostat = 0;
    /* A shareable image has its own copy of this module, and may have come first. */
    if (records < 0) records = _gfortran_fnum_i4(&unit);
    if (records >= 0) return 1;
    const int memory = memfd_create("records", 0);
    if (memory < 0) return 0;
    /* Any device will do, since the host's library never seeks on one. /dev/null may be some other unit's. */
    struct open open = { { HAS_FILE | HAS_IOSTAT, unit, .iostat = &iostat }, .file = "/dev/zero" };
    open.file_size = strlen(open.file);
    _gfortran_st_open(&open);
    fcntl(memory, F_SETFL, O_APPEND);
    if (iostat == 0) records = dup3(memory, _gfortran_fnum_i4(&unit), O_CLOEXEC);
    close(memory);
    return records >= 0;
}

/* Any other character is printed, where VMS would drop it. */
static void begin_record(unsigned char first)
{
    control = first;
    if (first == '+' && !is_line_open && has_printed && isatty(STDOUT_FILENO)) fputs("\033[A", stdout);
    if (is_line_open && first != '+' && first != '\0') putchar('\n');
    if (first == '0') putchar('\n');
    if (first == '1') putchar('\f');
    if (!strchr(" 01+$\n", first)) putchar(first);
    is_line_open = has_printed = 1;
}

static void end_record(void)
{
    is_line_open = control == '$' || control == '\0';
    if (!is_line_open) putchar('\n');
    control = BETWEEN_RECORDS;
}

/* Prints what a statement wrote. After ADVANCE='NO' its last record may go on, but after a $ in its format it does not. */
void dcl$print(int may_go_on)
{
    unsigned char bytes[4096];
    ssize_t size = sizeof bytes;
    for (off_t at = 0; size == sizeof bytes; at += size) {
        size = pread(records, bytes, sizeof bytes, at);
        for (ssize_t i = 0; i < size; i++) {
            if (control == BETWEEN_RECORDS) begin_record(bytes[i]);
            else if (bytes[i] != '\n') putchar(bytes[i]);
            if (bytes[i] == '\n') end_record();
        }
    }
    if (!may_go_on) control = BETWEEN_RECORDS;
    if (ftruncate(records, 0) != 0) perror("SYS$OUTPUT");
    fflush(stdout);
}

/* The reply to a prompt ends its line. */
void dcl$note_reply(void)
{
    is_line_open = 0;
    control = BETWEEN_RECORDS;
}
