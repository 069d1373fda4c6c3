/* DEC Fortran's input and output. src/toolchain/fortran/translate/io.ts shows the calls that a statement becomes. */
#ifndef DCL_FORRTL_H
#define DCL_FORRTL_H

#include <stddef.h>
#include <stdint.h>

#define IS_VMS_TARGET (sizeof(long) == 4)
#define CALLER __builtin_return_address(0)

enum verb { READ, WRITE, REWRITE, OPEN, CLOSE, INQUIRE, REWIND, BACKSPACE, ENDFILE, UNLOCK, DELETE, FIND, FLUSH };
enum { HAS_ERR = 1, HAS_END = 2, HAS_IOSTAT = 4, HAS_EOR = 8, IS_FORTRAN_90 = 16 };
enum { INTERNAL_UNIT = -5, MOST_VARIABLES = 64, DEEPEST_GROUP = 16 };

/* What IOSTAT gets, and the numbers of the messages in cld/for.msg. */
enum error {
    END_OF_RECORD = -2, SYNERRNAM = 17, TOOMANVAL, INVREFVAR, REWERR, DUPFILSPE, INPRECTOO, BACERR, ENDDURREA, RECNUMOUT,
    OPEDEFREQ, TOOMANREC, CLOERR, FILNOTFOU, OPEFAI, MIXFILACC, INVLOGUNI, ENDFILERR, UNIALROPE, SEGRECFOR, ATTACCNON,
    INCRECLEN, ERRDURWRI, ERRDURREA, RECIO_OPE, INSVIRMEM, NO_SUCDEV, FILNAMSPE, INCRECTYP, KEYVALERR, INCOPECLO, WRIREAFIL,
    INVARGFOR, INVKEYSPE, INCKEYCHG, INCFILORG, SPERECLOC, NO_CURREC, REWRITERR, DELERR, UNLERR, FINERR,
    LISIO_SYN = 59, INFFORLOO, FORVARMIS, SYNERRFOR, OUTCONERR, INPCONERR, OUTSTAOVE = 66, INPSTAREQ, VFEVALERR,
};

/* gfortran's numbers. */
enum type { INTEGER = 1, LOGICAL, REAL, COMPLEX, DERIVED, CHARACTER };

struct item {
    enum type type;
    char *data;
    size_t size;
};

struct buffer {
    char *bytes;
    size_t size, room;
};

struct unit {
    struct unit *next;
    int number;
    /* The shell's number for the file. The standard streams have none. */
    unsigned handle;
    enum stream { DISK_FILE, SYS_INPUT, SYS_OUTPUT, SYS_ERROR } stream;
    enum access { SEQUENTIAL, DIRECT, KEYED } access;
    char name[512], organization[16], record_type[16], control[16], action[16];
    int is_formatted, is_read_only, is_shared, blanks_are_zeros, is_busy;
    char delimiter;
    /* In bytes; 0 for no limit. */
    size_t record_size;
    int64_t most_records;
    /* How many records lie before the next, or with direct access the next one's number less 1. */
    int64_t position;
    struct item associated;
    /* Records that have been read ahead or are yet to be written, each after a length of four bytes. */
    struct buffer ahead, behind;
    size_t ahead_at;
    int64_t behind_position;
    /* The record that ADVANCE='NO' has left open. */
    struct buffer partial;
    size_t partial_column;
    int is_partial, is_partial_output;
};

struct specifier {
    char name[24];
    enum { TEXT, NUMBER, PLACE } kind;
    int64_t number;
    struct item item;
};

struct format {
    const char *text, *at, *reversion;
    struct { const char *start; int repeats; } groups[DEEPEST_GROUP];
    int depth, repeats, has_field, scale, shows_plus, blanks_are_zeros, is_prompt;
    /* The field in hand. What was not given is -1. */
    char letter, variant;
    int width, digits, exponent;
    int variables[MOST_VARIABLES];
};

/* A value of list-directed or namelist input. */
struct list {
    enum { NO_VALUE, WORD, STRING, PAIR } kind;
    struct buffer value;
    long repeats;
    int is_ended, has_read;
};

struct member {
    char *name;
    struct item item;
    int rank;
    struct { ptrdiff_t lower, upper; } bounds[15];
};

struct statement {
    struct statement *outer;
    enum verb verb;
    enum { UNFORMATTED, FORMATTED, LIST_DIRECTED, NAMELIST } form;
    int number, flags, is_started, is_advancing;
    struct unit *unit;
    struct specifier *specifiers;
    int specifier_count;
    unsigned (*user_open)();

    /* `error` ends the transfer. After `late_error` it goes on. */
    int error, late_error;
    unsigned cause;
    char detail[80];

    struct buffer record;
    size_t column, limit;
    int64_t records_done, characters_read;
    struct format format;
    struct list list;
    struct member *members;
    int member_count;
};

/* statement.c */
extern __thread struct statement *dcl$statement;
void dcl$append(struct buffer *buffer, const void *bytes, size_t size);
int dcl$fail(struct statement *s, int error);
struct specifier *dcl$given(const struct statement *s, const char *name);
/* In upper case and without trailing blanks; empty if it was not given. It lasts until the next call. */
const char *dcl$word(const struct statement *s, const char *name);
int64_t dcl$integer(const struct item *item);
void dcl$set_integer(const struct item *item, int64_t value);
void dcl$set_truth(const struct item *item, int is_true);
void dcl$set_text(const struct item *item, const char *text, size_t size);
void dcl$transfer(struct statement *s, struct item *item);

/* units.c */
struct units {
    struct unit *first;
    int last_new, is_line_open, has_printed;
    /* For ERRSNS, ERRSET and ERRTST. */
    int last_error, last_cause, last_unit;
    struct { char continues, is_quiet, has_occurred; } errors[128];
};
struct units *dcl$units(void);
struct unit *dcl$find_unit(int number);
void dcl$open(struct statement *s), dcl$close(struct statement *s), dcl$inquire(struct statement *s);

/* records.c. Each returns false if the statement has failed. */
int dcl$get_record(struct statement *s), dcl$put_record(struct statement *s), dcl$flush_unit(struct statement *s, struct unit *unit);
int dcl$emit(struct statement *s, const char *text, size_t size);
void dcl$position(struct statement *s);
int dcl$check(struct statement *s, unsigned status, int error);

/* format.c, list.c and namelist.c */
void dcl$start_format(struct statement *s), dcl$end_format(struct statement *s);
void dcl$format_item(struct statement *s, const struct item *item);
void dcl$write_list_item(struct statement *s, const struct item *item), dcl$read_list_item(struct statement *s, const struct item *item);
void dcl$list_text(struct buffer *text, const struct item *item, char delimiter, int is_padded);
int dcl$next_character(struct statement *s), dcl$next_value(struct statement *s);
void dcl$store_value(struct statement *s, const struct item *item);
void dcl$write_namelist(struct statement *s), dcl$read_namelist(struct statement *s);

/* numbers.c. The first three fill `field` with `width` characters, and return false if those are asterisks. */
int dcl$edit_integer(char *field, const struct format *f, int width, const struct item *item);
int dcl$edit_bits(char *field, const struct format *f, int width, const struct item *item);
int dcl$edit_real(char *field, const struct format *f, int width, const struct item *item);
/* These take text with no blanks, and return false if it is invalid. */
int dcl$read_integer(const char *text, const struct item *item), dcl$read_bits(const char *text, int radix, const struct item *item);
int dcl$read_real(const char *text, int digits, int scale, const struct item *item);

#endif
