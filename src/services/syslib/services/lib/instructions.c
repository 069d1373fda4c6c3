/* The VAX's instructions as routines: long arithmetic, bit fields, queues and CALLG. */
#include "arguments.h"
#include <sched.h>

enum { MOST_CALLG_ARGUMENTS = 32, USUAL_RETRIES = 10, CRC_TABLE_SIZE = 16 };

static unsigned add_longwords(struct dcl$call *call, int is_subtraction)
{
    OPTIONAL(int, count, 3, 2);
    if (count < 0) return LIB$_INVARG;
    int64_t carry = is_subtraction, signed_sum = 0;
    for (int i = 0; i < count; i++) {
        uint32_t first, second;
        FETCH(first, (uint32_t *)ARGUMENT(0) + i);
        FETCH(second, (uint32_t *)ARGUMENT(1) + i);
        if (is_subtraction) second = ~second;
        const int64_t sum = carry + first + second;
        signed_sum = carry + (int32_t)first + (int32_t)second;
        carry = sum >> 32;
        CHECK(dcl$write((uint32_t *)ARGUMENT(2) + i, &sum, sizeof first));
    }
    return signed_sum == (int32_t)signed_sum ? SS$_NORMAL : SS$_INTOVF;
}

ROUTINE(lib$addx)
{
    return add_longwords(call, 0);
}

ROUTINE(lib$subx)
{
    return add_longwords(call, 1);
}

ROUTINE(lib$emul)
{
    NUMBER(int, multiplier, 0);
    NUMBER(int, multiplicand, 1);
    NUMBER(int, addend, 2);
    const int64_t product = (int64_t)multiplier * multiplicand + addend;
    STORE(3, product);
    return SS$_NORMAL;
}

/* Where there is no quotient, the instruction leaves the dividend's low half. */
ROUTINE(lib$ediv)
{
    NUMBER(int, divisor, 0);
    NUMBER(int64_t, dividend, 1);
    const int64_t whole = divisor == 0 || dividend == INT64_MIN ? INT64_MAX : dividend / divisor;
    const int fits = whole == (int)whole, quotient = fits ? whole : dividend, remainder = fits ? dividend % divisor : 0;
    STORE(2, quotient);
    STORE(3, remainder);
    return fits ? SS$_NORMAL : divisor ? SS$_INTOVF : SS$_INTDIV;
}

ROUTINE(lib$adawi)
{
    NUMBER(short, addend, 0);
    NUMBER(short, before, 1);
    if (call->argument[1] & 1) return SS$_ROPRAND;
    before = __atomic_fetch_add((short *)ARGUMENT(1), addend, __ATOMIC_SEQ_CST);
    const short sum = before + addend, sign = (sum > 0) - (sum < 0);
    STORE(2, sign);
    return sum == before + addend ? LIB$_NORMAL : LIB$_INTOVF;
}

/* The bytes that hold a field. Its position is signed, and counts from the base. */
struct field {
    char *place;
    size_t size;
    int position, width, shift;
    uint64_t bytes, mask;
};

/* The position, the width and the base are three arguments in a row. */
static unsigned read_field(struct dcl$call *call, int first, struct field *field)
{
    NUMBER(int, position, first);
    NUMBER(unsigned char, width, first + 1);
    if (width > 32) return SS$_ROPRAND;
    const int shift = position & 7;
    char *place = (char *)ARGUMENT(first + 2) + (position >> 3);
    *field = (struct field){ place, width ? (shift + width + 7) / 8 : 0, position, width, shift, 0, ((1ULL << width) - 1) << shift };
    return dcl$read(&field->bytes, place, field->size) == field->size ? SS$_NORMAL : SS$_ACCVIO;
}

static unsigned extract(struct dcl$call *call, int is_signed)
{
    struct field field;
    CHECK(read_field(call, 0, &field));
    const uint64_t value = (field.bytes & field.mask) >> field.shift;
    return is_signed && field.width && value >> (field.width - 1) ? value - (1ULL << field.width) : value;
}

ROUTINE(lib$extv)
{
    return extract(call, 1);
}

ROUTINE(lib$extzv)
{
    return extract(call, 0);
}

ROUTINE(lib$insv)
{
    struct field field;
    NUMBER(unsigned, value, 0);
    CHECK(read_field(call, 1, &field));
    const uint64_t bytes = (field.bytes & ~field.mask) | ((uint64_t)value << field.shift & field.mask);
    return dcl$write(field.place, &bytes, field.size);
}

static unsigned find_bit(struct dcl$call *call, int is_set)
{
    struct field field;
    CHECK(read_field(call, 0, &field));
    const uint64_t bits = (is_set ? field.bytes : ~field.bytes) & field.mask;
    const int found = field.position + (bits ? __builtin_ctzll(bits) - field.shift : field.width);
    STORE(3, found);
    return bits ? SS$_NORMAL : LIB$_NOTFOU;
}

ROUTINE(lib$ffs)
{
    return find_bit(call, 1);
}

ROUTINE(lib$ffc)
{
    return find_bit(call, 0);
}

static unsigned change_bit(struct dcl$call *call, int is_set)
{
    NUMBER(int, position, 0);
    unsigned char *place = (unsigned char *)ARGUMENT(1) + (position >> 3), bit = 1 << (position & 7), before;
    FETCH(before, place);
    before = is_set ? __atomic_fetch_or(place, bit, __ATOMIC_SEQ_CST) : __atomic_fetch_and(place, ~bit, __ATOMIC_SEQ_CST);
    return (before & bit) != 0;
}

ROUTINE(lib$bbssi)
{
    return change_bit(call, 1);
}

ROUTINE(lib$bbcci)
{
    return change_bit(call, 0);
}

/*
 * A self-relative queue, which may lie in a section that processes map at different addresses. The low bit of the
 * header's forward link is the interlock. Links are longwords under either target.
 */
enum direction { FORWARD, BACKWARD };
typedef int32_t links[2];

static links *follow(links *from, enum direction direction)
{
    return (links *)((char *)from + ((*from)[direction] & ~1));
}

/* Only the header can have the interlock, which stays. */
static void join(links *from, enum direction direction, links *to)
{
    (*from)[direction] = ((char *)to - (char *)from) | ((*from)[direction] & 1);
    (*to)[!direction] = ((char *)from - (char *)to) | ((*to)[!direction] & 1);
}

static unsigned check_links(links *address)
{
    links present;
    FETCH(present, address);
    return (uintptr_t)address % sizeof(int32_t) ? SS$_ROPRAND : SS$_NORMAL;
}

/* The holder may have lost its processor, which on VMS it could not, so each try gives way to it. */
static unsigned interlock(struct dcl$call *call, links *header)
{
    OPTIONAL(int, retries, 2, USUAL_RETRIES);
    CHECK(check_links(header));
    while (__atomic_fetch_or(*header, 1, __ATOMIC_ACQUIRE) & 1) {
        if (retries-- <= 0) return LIB$_SECINTFAI;
        sched_yield();
    }
    return SS$_NORMAL;
}

static unsigned release(links *header, unsigned status)
{
    __atomic_fetch_and(*header, ~1, __ATOMIC_RELEASE);
    return status;
}

static unsigned insert_entry(struct dcl$call *call, enum direction end)
{
    links *entry = ARGUMENT(0), *header = ARGUMENT(1);
    const ptrdiff_t distance = (char *)entry - (char *)header;
    CHECK(check_links(entry));
    if (distance == 0 || distance != (int32_t)distance) return SS$_ROPRAND;
    CHECK(interlock(call, header));
    links *neighbour = follow(header, end);
    (*entry)[FORWARD] = (*entry)[BACKWARD] = 0;
    join(entry, end, neighbour);
    join(header, end, entry);
    return release(header, neighbour == header ? LIB$_ONEENTQUE : SS$_NORMAL);
}

static unsigned remove_entry(struct dcl$call *call, enum direction end)
{
    links *header = ARGUMENT(0);
    if (ARGUMENT(1) == header) return SS$_ROPRAND;
    CHECK(interlock(call, header));
    links *entry = follow(header, end), *neighbour = follow(entry, end);
    const unsigned status = store_address(call, ARGUMENT(1), entry);
    if (!(status & 1) || entry == header) return release(header, status & 1 ? LIB$_QUEWASEMP : status);
    join(header, end, neighbour);
    return release(header, neighbour == header ? LIB$_ONEENTQUE : SS$_NORMAL);
}

ROUTINE(lib$insqhi)
{
    return insert_entry(call, FORWARD);
}

ROUTINE(lib$insqti)
{
    return insert_entry(call, BACKWARD);
}

ROUTINE(lib$remqhi)
{
    return remove_entry(call, FORWARD);
}

ROUTINE(lib$remqti)
{
    return remove_entry(call, BACKWARD);
}

#define EIGHT(list, at) list[at], list[at + 1], list[at + 2], list[at + 3], list[at + 4], list[at + 5], list[at + 6], list[at + 7]

/* The mark follows the arguments, in case the procedure is a routine of the library. */
ROUTINE(lib$callg)
{
    const size_t width = address_size(call);
    const uint64_t mark = DCL$END_OF_C;
    uintptr_t list[MOST_CALLG_ARGUMENTS + 8] = { 0 };
    NUMBER(unsigned char, count, 0);
    if (count > MOST_CALLG_ARGUMENTS) return LIB$_WRONUMARG;
    if (!ARGUMENT(1)) return SS$_ACCVIO;
    for (int i = 0; i < count; i++)
        if (dcl$read(list + i, (char *)ARGUMENT(0) + (i + 1) * width, width) != width) return SS$_ACCVIO;
    __builtin_memcpy(list + count, &mark, sizeof mark);
    return ((dcl$procedure *)ARGUMENT(1))(EIGHT(list, 0), EIGHT(list, 8), EIGHT(list, 16), EIGHT(list, 24), EIGHT(list, 32));
}

ROUTINE(lib$crc_table)
{
    NUMBER(unsigned, polynomial, 0);
    unsigned table[CRC_TABLE_SIZE];
    for (int i = 0; i < CRC_TABLE_SIZE; i++) {
        table[i] = i;
        for (int bit = 0; bit < 4; bit++) table[i] = table[i] >> 1 ^ (table[i] & 1 ? polynomial : 0);
    }
    STORE(1, table);
    return SS$_NORMAL;
}

ROUTINE(lib$crc)
{
    unsigned table[CRC_TABLE_SIZE];
    FETCH(table, ARGUMENT(0));
    NUMBER(unsigned, crc, 1);
    TEXT(stream, 2);
    for (size_t i = 0; i < stream.size; i++) {
        crc ^= (unsigned char)stream.bytes[i];
        crc = crc >> 4 ^ table[crc & 15];
        crc = crc >> 4 ^ table[crc & 15];
    }
    return crc;
}
