/* The calls by which gfortran's code hands over the items of a list. FORTRAN renames them from libgfortran's. */
#include "statement.h"
#include <stdlib.h>

/* An array's descriptor, as libgfortran 5 has it. */
struct element {
    size_t size;
    int version;
    signed char rank, type;
    short attribute;
};

struct array {
    char *data;
    size_t offset;
    struct element element;
    ptrdiff_t span;
    struct { ptrdiff_t stride, lower, upper; } dimensions[];
};

static void transfer(enum type type, void *data, size_t size)
{
    dcl$transfer(dcl$statement, &(struct item){ type, data, size });
}

void for$io_st(void *block)
{
}

void for$io_st_done(void *block)
{
    struct statement *s = dcl$statement;
    if (s->form == NAMELIST && !s->error) (s->verb == READ ? dcl$read_namelist : dcl$write_namelist)(s);
}

void for$io_transfer_integer(void *block, void *data, int size)
{
    transfer(INTEGER, data, size);
}

void for$io_transfer_logical(void *block, void *data, int size)
{
    transfer(LOGICAL, data, size);
}

/* The host's REAL*10 is edited as REAL*8. */
void for$io_transfer_real(void *block, void *data, int size)
{
    if (size != 10 || dcl$statement->form == UNFORMATTED) return transfer(REAL, data, size);
    double value = *(long double *)data;
    transfer(REAL, &value, sizeof value);
    if (dcl$statement->verb == READ) *(long double *)data = value;
}

void for$io_transfer_complex(void *block, void *data, int part_size)
{
    transfer(COMPLEX, data, 2 * part_size);
}

void for$io_transfer_character(void *block, void *data, size_t size)
{
    transfer(CHARACTER, data, size);
}

void for$io_bytes(void *data, int size)
{
    if (dcl$statement->form != UNFORMATTED) dcl$fail(dcl$statement, FORVARMIS);
    transfer(CHARACTER, data, size);
}

static void transfer_dimension(const struct array *array, int dimension, char *data, size_t size)
{
    if (dimension < 0) return transfer(array->element.type > CHARACTER ? CHARACTER : array->element.type, data, size);
    const ptrdiff_t count = array->dimensions[dimension].upper - array->dimensions[dimension].lower + 1;
    const ptrdiff_t stride = array->dimensions[dimension].stride * array->element.size;
    const int is_one_piece = dimension == 0 && stride == (ptrdiff_t)size && dcl$statement->form == UNFORMATTED;
    if (is_one_piece && count > 0 && dcl$statement->is_started) return transfer(CHARACTER, data, count * size);
    for (ptrdiff_t i = 0; i < count && !dcl$statement->error; i++) transfer_dimension(array, dimension - 1, data + i * stride, size);
}

void for$io_transfer_array(void *block, const struct array *array, int kind, size_t length)
{
    transfer_dimension(array, array->element.rank - 1, array->data, array->element.type == CHARACTER ? length : array->element.size);
}

void for$io_st_set_nml_var(void *block, void *data, char *name, int kind, size_t length, struct element element)
{
    struct statement *s = dcl$statement;
    struct member *members = realloc(s->members, (s->member_count + 1) * sizeof *members);
    if (!members) abort();
    const size_t size = element.type == CHARACTER ? length : element.size;
    s->members = members;
    members[s->member_count++] = (struct member){ name, { element.type, data, size }, element.rank };
}

void for$io_st_set_nml_var_dim(void *block, int dimension, ptrdiff_t stride, ptrdiff_t lower, ptrdiff_t upper)
{
    struct member *member = &dcl$statement->members[dcl$statement->member_count - 1];
    member->bounds[dimension].lower = lower;
    member->bounds[dimension].upper = upper;
}
