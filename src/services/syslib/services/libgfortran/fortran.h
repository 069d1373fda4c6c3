/* The blocks that gfortran passes for I/O statements, as libgfortran 5 has them, and DEC's ways with those statements. */
#ifndef DCL_FORTRAN_H
#define DCL_FORTRAN_H

#include <stddef.h>
#include <stdint.h>

struct statement {
    int flags, unit;
    const char *source;
    int line;
    size_t message_size;
    char *message;
    int *iostat;
};

struct open {
    struct statement statement;
    int64_t record_size;
    size_t file_size;
    const char *file, *status;
    size_t status_size, access_size;
    const char *access, *form;
    size_t form_size;
    size_t others[24];
    size_t control_size;
    const char *control;
};

struct inquire {
    struct statement statement;
    void *results[7];
    const char *file;
    size_t file_size;
};

struct transfer {
    struct statement statement;
    int64_t record;
    void *results[2], *internal_array;
    size_t others[4];
    char *internal;
    size_t internal_size;
};

/* The low bits of any statement's flags say how it ended. */
enum { FAILED = 1, AT_END = 2, AT_RECORD_END = 3, OUTCOME = 3 };
enum { HAS_ERR = 1 << 2, HAS_END = 1 << 3, HAS_EOR = 1 << 4, HAS_IOSTAT = 1 << 5, HAS_IOMSG = 1 << 6 };
enum { HAS_FILE = 1 << 8, HAS_STATUS = 1 << 9, HAS_FORM = 1 << 11, HAS_CONTROL = 1 << 25, INQUIRES_BY_FILE = 1 << 14 };
enum { IS_LIST_DIRECTED = 1 << 7, HAS_RECORD = 1 << 9, HAS_ADVANCE = 1 << 13, IS_INTERNAL = 1 << 14, IS_NAMELIST = 1 << 15 };
enum { IS_FORMATTED = IS_LIST_DIRECTED | 1 << 12 | IS_NAMELIST };

void _gfortran_st_open(struct open *), _gfortran_st_inquire(struct inquire *);
void _gfortran_st_close(struct statement *), _gfortran_st_rewind(struct statement *);
void _gfortran_st_backspace(struct statement *), _gfortran_st_endfile(struct statement *);
void _gfortran_st_read(struct transfer *), _gfortran_st_read_done(struct transfer *);
void _gfortran_st_write(struct transfer *), _gfortran_st_write_done(struct transfer *);
int _gfortran_fnum_i4(int *unit);

/* forerror.c. A kind of statement goes by DEC's number for a failure of it that has no closer one. */
enum dcl$statement { REWERR = 20, BACERR = 23, CLOERR = 28, OPEFAI = 30, ENDFILERR = 33, ERRDURWRI = 38, ERRDURREA = 39 };

/* Keeps the host's library from ending the image if the statement fails. */
void dcl$guard(struct statement *statement);

/* Gives a failure DEC's number, and signals it unless the statement deals with it. */
void dcl$conclude(struct statement *statement, enum dcl$statement kind, const char *file, void *caller);

/* forprint.c. What is written to this unit is printed with carriage control. */
enum { DCL$PRINTER = 1999999999 };

/* Returns false if the unit cannot be had. */
int dcl$open_printer(void);
void dcl$print(int may_go_on);
void dcl$note_reply(void);

#endif
