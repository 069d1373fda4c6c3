/* The routines that only move bytes. They have no rule to share with the shell, and run in tight loops. */
#include "lib/arguments.h"
#include <libdef.h>
#include <ssdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <strdef.h>
#include <string.h>

static const struct text NOTHING = { "", 0 };

/* Assigns the parts, joined, to the first argument. Any of them may lie in its old text. */
static unsigned join(struct dcl$call *call, int count, const struct text *parts)
{
    size_t size = 0;
    for (int i = 0; i < count; i++) size += parts[i].size;
    if (size > DCL$LONGEST_STRING) return STR$_STRTOOLON;
    char whole[size + 1], *end = whole;
    for (int i = 0; i < count; i++) end = mempcpy(end, parts[i].bytes, parts[i].size);
    unsigned status = dcl$assign(ARGUMENT(0), whole, size, NULL);
    return status == LIB$_STRTRU ? STR$_TRU : status == LIB$_INVSTRDES ? STR$_ILLSTRCLA : status;
}

#define JOIN(...) join(call, sizeof((struct text[]){ __VA_ARGS__ }) / sizeof(struct text), (struct text[]){ __VA_ARGS__ })

/* Positions count from 1, and both ends belong to the part. */
static struct text part_of(struct text text, int64_t first, int64_t last)
{
    if (first < 1) first = 1;
    if (last > (int64_t)text.size) last = text.size;
    return first > last ? NOTHING : (struct text){ text.bytes + first - 1, last - first + 1 };
}

/* Positions that make no sense are mended, and a status that is still a success says so. */
static unsigned remark(unsigned status, unsigned complaint)
{
    return status == SS$_NORMAL && complaint ? complaint : status;
}

static unsigned check_range(struct text text, int64_t first, int64_t last)
{
    return first < 1 || last > (int64_t)text.size ? STR$_ILLSTRPOS : first > last ? STR$_ILLSTRSPE : 0;
}

/* The shorter string counts as filled with blanks. */
static int compare(struct text a, struct text b, int is_case_blind)
{
    for (size_t i = 0; i < a.size || i < b.size; i++) {
        unsigned char x = i < a.size ? a.bytes[i] : ' ', y = i < b.size ? b.bytes[i] : ' ';
        int difference = is_case_blind ? upper(x) - upper(y) : x - y;
        if (difference) return difference < 0 ? -1 : 1;
    }
    return 0;
}

static int position(struct text text, struct text wanted, int64_t start)
{
    if (start < 1) start = 1;
    if (start > (int64_t)text.size + 1) return 0;
    if (wanted.size == 0) return start;
    const char *found = memmem(text.bytes + start - 1, text.size - start + 1, wanted.bytes, wanted.size);
    return found ? found - text.bytes + 1 : 0;
}

static int first_in_set(struct text text, struct text set, int is_member)
{
    for (size_t i = 0; i < text.size; i++)
        if ((set.size > 0 && memchr(set.bytes, text.bytes[i], set.size)) == is_member) return i + 1;
    return 0;
}

static unsigned fill(void *descriptor, int64_t size, char byte)
{
    if (size > DCL$LONGEST_STRING) return STR$_STRTOOLON;
    char text[size > 0 ? size : 1];
    memset(text, byte, sizeof text);
    unsigned status = dcl$assign(descriptor, text, size > 0 ? size : 0, NULL);
    return status == LIB$_STRTRU ? STR$_TRU : size < 0 && status & 1 ? STR$_NEGSTRLEN : status;
}

/* Makes a dynamic string of a descriptor that may hold anything yet. */
static unsigned allocate(struct dsc$descriptor *string, unsigned short size)
{
    unsigned status = dcl$write((char *)string + offsetof(struct dsc$descriptor, dsc$b_class), &(char){ DSC$K_CLASS_D }, 1);
    return status & 1 ? fill(string, size, ' ') : status;
}

static unsigned copy_from(const void *address, unsigned short size, void *descriptor)
{
    char text[size + 1];
    return dcl$read(text, address, size) == size ? dcl$assign(descriptor, text, size, NULL) : SS$_ACCVIO;
}

static unsigned release(struct dcl$call *call)
{
    return dcl$assign(ARGUMENT(0), "", 0, NULL);
}

ROUTINE(str$copy_dx)
{
    TEXT(source, 1);
    return JOIN(source);
}

ROUTINE(str$copy_r)
{
    NUMBER(unsigned short, size, 1);
    unsigned status = copy_from(ARGUMENT(2), size, ARGUMENT(0));
    return status == LIB$_STRTRU ? STR$_TRU : status;
}

ROUTINE(str$concat)
{
    struct text parts[DCL$MOST_ARGUMENTS];
    if (call->count < 2) return STR$_WRONUMARG;
    for (int i = 1; i < call->count; i++) {
        TEXT(part, i);
        parts[i - 1] = part;
    }
    return join(call, call->count - 1, parts);
}

ROUTINE(str$append)
{
    TEXT(start, 0);
    TEXT(end, 1);
    return JOIN(start, end);
}

ROUTINE(str$prefix)
{
    TEXT(end, 0);
    TEXT(start, 1);
    return JOIN(start, end);
}

ROUTINE(str$left)
{
    TEXT(source, 1);
    NUMBER(int, last, 2);
    return remark(JOIN(part_of(source, 1, last)), last < 0 || last > (int)source.size ? STR$_ILLSTRPOS : 0);
}

ROUTINE(str$right)
{
    TEXT(source, 1);
    NUMBER(int, first, 2);
    return remark(JOIN(part_of(source, first, source.size)), first < 1 || first > (int)source.size + 1 ? STR$_ILLSTRPOS : 0);
}

ROUTINE(str$pos_extr)
{
    TEXT(source, 1);
    NUMBER(int, first, 2);
    NUMBER(int, last, 3);
    return remark(JOIN(part_of(source, first, last)), check_range(source, first, last));
}

ROUTINE(str$len_extr)
{
    TEXT(source, 1);
    NUMBER(int, first, 2);
    NUMBER(int, size, 3);
    const int64_t start = first < 1 ? 1 : first, last = start + size - 1;
    const unsigned complaint = size < 0 ? STR$_NEGSTRLEN : last > (int64_t)source.size ? STR$_ILLSTRSPE : 0;
    return remark(JOIN(part_of(source, start, last)), first < 1 ? STR$_ILLSTRPOS : complaint);
}

ROUTINE(str$replace)
{
    TEXT(source, 1);
    NUMBER(int, first, 2);
    NUMBER(int, last, 3);
    TEXT(replacement, 4);
    const unsigned status = JOIN(part_of(source, 1, first - 1LL), replacement, part_of(source, last + 1LL, source.size));
    return remark(status, check_range(source, first, last));
}

ROUTINE(str$element)
{
    NUMBER(int, number, 1);
    TEXT(delimiter, 2);
    TEXT(source, 3);
    if (delimiter.size != 1) return STR$_INVDELIM;
    if (number < 0) number = 0;
    for (int64_t first = 1; number >= 0; number--) {
        const int64_t end = position(source, delimiter, first);
        if (number == 0) return JOIN(part_of(source, first, end ? end - 1 : (int64_t)source.size));
        if (!end) break;
        first = end + 1;
    }
    return STR$_NOELEM;
}

ROUTINE(str$trim)
{
    TEXT(source, 1);
    while (source.size > 0 && memchr(" \t", source.bytes[source.size - 1], 2)) source.size--;
    unsigned status = dcl$assign(ARGUMENT(0), source.bytes, source.size, ARGUMENT(2));
    return status == LIB$_STRTRU ? STR$_TRU : status;
}

ROUTINE(str$upcase)
{
    TEXT(source, 1);
    char bytes[source.size + 1];
    for (size_t i = 0; i < source.size; i++) bytes[i] = upper(source.bytes[i]);
    return JOIN({ bytes, source.size });
}

ROUTINE(str$translate)
{
    TEXT(source, 1);
    TEXT(translation, 2);
    TEXT(match, 3);
    char bytes[source.size + 1];
    for (size_t i = 0; i < source.size; i++) {
        const size_t place = position(match, (struct text){ source.bytes + i, 1 }, 1);
        bytes[i] = !place ? source.bytes[i] : place <= translation.size ? translation.bytes[place - 1] : ' ';
    }
    return JOIN({ bytes, source.size });
}

ROUTINE(str$dupl_char)
{
    int size = 1;
    char byte = ' ';
    dcl$read(&size, ARGUMENT(1), sizeof size);
    dcl$read(&byte, ARGUMENT(2), sizeof byte);
    return fill(ARGUMENT(0), size, byte);
}

ROUTINE(str$compare)
{
    TEXT(a, 0);
    TEXT(b, 1);
    return compare(a, b, 0);
}

ROUTINE(str$case_blind_compare)
{
    TEXT(a, 0);
    TEXT(b, 1);
    return compare(a, b, 1);
}

ROUTINE(str$compare_eql)
{
    TEXT(a, 0);
    TEXT(b, 1);
    return a.size != b.size || compare(a, b, 0) != 0;
}

ROUTINE(str$position)
{
    TEXT(source, 0);
    TEXT(wanted, 1);
    int start = 1;
    dcl$read(&start, ARGUMENT(2), sizeof start);
    return position(source, wanted, start);
}

DCL$ENTRY(lib$index, dcl$str$position)

ROUTINE(str$find_first_in_set)
{
    TEXT(source, 0);
    TEXT(set, 1);
    return first_in_set(source, set, 1);
}

ROUTINE(str$find_first_not_in_set)
{
    TEXT(source, 0);
    TEXT(set, 1);
    if (set.size == 0) return 0;
    return source.size == 0 ? 1 : first_in_set(source, set, 0);
}

ROUTINE(str$find_first_substring)
{
    TEXT(source, 0);
    int nearest = 0, which = 0;
    for (int i = 3; i < call->count; i++) {
        TEXT(wanted, i);
        const int found = position(source, wanted, 1);
        if (!found || (nearest && found >= nearest)) continue;
        nearest = found;
        which = i - 2;
    }
    STORE(1, nearest);
    STORE(2, which);
    return nearest != 0;
}

ROUTINE(lib$len)
{
    TEXT(source, 0);
    return source.size;
}

ROUTINE(str$get1_dx)
{
    NUMBER(unsigned short, size, 0);
    return allocate(ARGUMENT(1), size);
}

DCL$ENTRY(lib$sget1_dd, dcl$str$get1_dx)
DCL$ENTRY(str$free1_dx, release)
DCL$ENTRY(lib$sfree1_dd, release)
DCL$ENTRY(ots$sfree1_dd, release)

ROUTINE(ots$sget1_dd)
{
    return allocate(ARGUMENT(1), call->argument[0]);
}

ROUTINE(lib$scopy_dxdx)
{
    TEXT(source, 0);
    return dcl$assign(ARGUMENT(1), source.bytes, source.size, NULL);
}

ROUTINE(lib$scopy_r_dx)
{
    NUMBER(unsigned short, size, 0);
    return copy_from(ARGUMENT(1), size, ARGUMENT(2));
}

/* The OTS$ forms return how many bytes did not fit. */
ROUTINE(ots$scopy_dxdx)
{
    TEXT(source, 0);
    unsigned short kept = 0;
    dcl$assign(ARGUMENT(1), source.bytes, source.size, &kept);
    return source.size - kept;
}

ROUTINE(ots$scopy_r_dx)
{
    unsigned short size = call->argument[0], kept = 0;
    dcl$assign(ARGUMENT(2), ARGUMENT(1), size, &kept);
    return size - kept;
}

ROUTINE(ots$move3)
{
    memmove(ARGUMENT(2), ARGUMENT(1), (unsigned)call->argument[0]);
    return SS$_NORMAL;
}

ROUTINE(ots$move5)
{
    const unsigned given = call->argument[0], room = call->argument[3], kept = given < room ? given : room;
    memmove(ARGUMENT(4), ARGUMENT(1), kept);
    memset((char *)ARGUMENT(4) + kept, call->argument[2], room - kept);
    return SS$_NORMAL;
}

/* There only if the program has Fortran in it. */
extern void _gfortran_set_args(void) __attribute__((weak));

ROUTINE(lib$put_output)
{
    TEXT(line, 0);
    fwrite(line.bytes, 1, line.size, stdout);
    putchar('\n');
    /* Fortran's own output does not go through this buffer. */
    if (call->is_fortran || _gfortran_set_args) fflush(stdout);
    return SS$_NORMAL;
}
