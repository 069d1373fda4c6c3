/* Moving, searching and translating characters, and looking into descriptors. */
#include "arguments.h"
#include <string.h>

enum { EBCDIC_SUBSTITUTE = 0x3f, TABLE_SIZE = 256 };

unsigned char lib$ab_asc_ebc[TABLE_SIZE] = {
    0x00, 0x01, 0x02, 0x03, 0x37, 0x2d, 0x2e, 0x2f, 0x16, 0x05, 0x25, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f,
    0x10, 0x11, 0x12, 0x13, 0x3c, 0x3d, 0x32, 0x26, 0x18, 0x19, 0x3f, 0x27, 0x1c, 0x1d, 0x1e, 0x1f,
    0x40, 0x4f, 0x7f, 0x7b, 0x5b, 0x6c, 0x50, 0x7d, 0x4d, 0x5d, 0x5c, 0x4e, 0x6b, 0x60, 0x4b, 0x61,
    0xf0, 0xf1, 0xf2, 0xf3, 0xf4, 0xf5, 0xf6, 0xf7, 0xf8, 0xf9, 0x7a, 0x5e, 0x4c, 0x7e, 0x6e, 0x6f,
    0x7c, 0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8, 0xc9, 0xd1, 0xd2, 0xd3, 0xd4, 0xd5, 0xd6,
    0xd7, 0xd8, 0xd9, 0xe2, 0xe3, 0xe4, 0xe5, 0xe6, 0xe7, 0xe8, 0xe9, 0x4a, 0xe0, 0x5a, 0x5f, 0x6d,
    0x79, 0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88, 0x89, 0x91, 0x92, 0x93, 0x94, 0x95, 0x96,
    0x97, 0x98, 0x99, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8, 0xa9, 0xc0, 0x6a, 0xd0, 0xa1, 0x07,
    [0x80 ... 0xfe] = EBCDIC_SUBSTITUTE, 0xff,
};
unsigned char lib$ab_ebc_asc[TABLE_SIZE], lib$ab_upcase[TABLE_SIZE];

__attribute__((constructor(102))) static void fill_tables(void)
{
    memset(lib$ab_ebc_asc, '\\', TABLE_SIZE);
    for (int code = TABLE_SIZE - 1; code >= 0; code--) {
        lib$ab_ebc_asc[lib$ab_asc_ebc[code]] = code;
        lib$ab_upcase[code] = upper(code);
    }
}

/* A code has no counterpart if it does not come back. */
static unsigned recode(struct dcl$call *call, const unsigned char *there, const unsigned char *back)
{
    struct dsc$descriptor destination;
    TEXT(source, 0);
    CHECK(dcl$read_descriptor(ARGUMENT(1), &destination));
    const int is_fixed = destination.dsc$b_class != DSC$K_CLASS_D && destination.dsc$b_class != DSC$K_CLASS_VS;
    if (destination.dsc$b_class != DSC$K_CLASS_D && destination.dsc$w_length < source.size) return LIB$_INVARG;
    if (is_fixed && destination.dsc$w_length != source.size) return LIB$_INVARG;
    char bytes[source.size + 1];
    unsigned status = SS$_NORMAL;
    for (size_t i = 0; i < source.size; i++) {
        const unsigned char code = source.bytes[i];
        bytes[i] = there[code];
        if (back[there[code]] != code) status = LIB$_INVCHA;
    }
    CHECK(dcl$assign(ARGUMENT(1), bytes, source.size, NULL));
    return status;
}

ROUTINE(lib$tra_asc_ebc)
{
    return recode(call, lib$ab_asc_ebc, lib$ab_ebc_asc);
}

ROUTINE(lib$tra_ebc_asc)
{
    return recode(call, lib$ab_ebc_asc, lib$ab_asc_ebc);
}

static unsigned move(const void *from, size_t given, char fill, void *to, size_t room)
{
    char bytes[room + 1];
    const size_t kept = given < room ? given : room;
    if (dcl$read(bytes, from, kept) != kept) return SS$_ACCVIO;
    memset(bytes + kept, fill, room - kept);
    return dcl$write(to, bytes, room);
}

ROUTINE(lib$movc3)
{
    NUMBER(unsigned short, size, 0);
    return move(ARGUMENT(1), size, 0, ARGUMENT(2), size);
}

ROUTINE(lib$movc5)
{
    NUMBER(unsigned short, given, 0);
    NUMBER(char, fill, 2);
    NUMBER(unsigned short, room, 3);
    return move(ARGUMENT(1), given, fill, ARGUMENT(4), room);
}

/* Translates up to the first result that is `stop`, whose position it leaves in `stopped`. A `fill` of -1 is none. */
static unsigned translate(struct text source, struct text table, int stop, int fill, void *descriptor, size_t *stopped)
{
    struct dsc$descriptor destination;
    CHECK(dcl$read_descriptor(descriptor, &destination));
    const int is_dynamic = destination.dsc$b_class == DSC$K_CLASS_D;
    const size_t room = is_dynamic ? source.size : destination.dsc$w_length;
    unsigned char bytes[room + 1];
    size_t size = 0;
    for (; size < source.size && size < room; size++) {
        FETCH(bytes[size], table.bytes + (unsigned char)source.bytes[size]);
        if (bytes[size] != stop) continue;
        *stopped = size + 1;
        break;
    }
    if (is_dynamic || destination.dsc$b_class == DSC$K_CLASS_VS) CHECK(dcl$assign(descriptor, (char *)bytes, size, NULL));
    else CHECK(move(bytes, size, fill, destination.dsc$a_pointer, fill < 0 ? size : room));
    return room < source.size ? LIB$_STRTRU : SS$_NORMAL;
}

static int first_of(struct text text, int otherwise)
{
    return text.size ? (unsigned char)text.bytes[0] : otherwise;
}

ROUTINE(lib$movtc)
{
    TEXT(source, 0);
    TEXT(fill, 1);
    TEXT(table, 2);
    return translate(source, table, -1, first_of(fill, ' '), ARGUMENT(3), NULL);
}

ROUTINE(lib$movtuc)
{
    struct text fill = { 0 };
    size_t stopped = 0;
    TEXT(source, 0);
    TEXT(stop, 1);
    TEXT(table, 2);
    if (ARGUMENT(4)) CHECK(dcl$text_of(ARGUMENT(4), &fill.bytes, &fill.size));
    translate(source, table, first_of(stop, -1), first_of(fill, -1), ARGUMENT(3), &stopped);
    return stopped;
}

static unsigned locate(struct dcl$call *call, int is_equal)
{
    TEXT(wanted, 0);
    TEXT(source, 1);
    for (size_t i = 0; i < source.size; i++)
        if (((unsigned char)source.bytes[i] == first_of(wanted, ' ')) == is_equal) return i + 1;
    return 0;
}

ROUTINE(lib$locc)
{
    return locate(call, 1);
}

ROUTINE(lib$skpc)
{
    return locate(call, 0);
}

ROUTINE(lib$matchc)
{
    TEXT(wanted, 0);
    TEXT(source, 1);
    if (wanted.size == 0) return 1;
    const char *found = memmem(source.bytes, source.size, wanted.bytes, wanted.size);
    return found ? found - source.bytes + wanted.size + 1 : 0;
}

static unsigned scan(struct dcl$call *call, int is_member)
{
    TEXT(source, 0);
    NUMBER(char, mask, 2);
    for (size_t i = 0; i < source.size; i++) {
        char entry;
        FETCH(entry, (char *)ARGUMENT(1) + (unsigned char)source.bytes[i]);
        if (((entry & mask) != 0) == is_member) return i + 1;
    }
    return 0;
}

ROUTINE(lib$scanc)
{
    return scan(call, 1);
}

ROUTINE(lib$spanc)
{
    return scan(call, 0);
}

ROUTINE(lib$char)
{
    NUMBER(char, code, 1);
    return dcl$assign(ARGUMENT(0), &code, 1, NULL);
}

ROUTINE(lib$ichar)
{
    TEXT(source, 0);
    return first_of(source, 0);
}

ROUTINE(lib$analyze_sdesc)
{
    TEXT(source, 0);
    const unsigned short size = source.size;
    STORE(1, size);
    return store_address(call, ARGUMENT(2), source.bytes);
}

ROUTINE(str$analyze_sdesc)
{
    TEXT(source, 0);
    CHECK(dcl$lib$analyze_sdesc(call));
    return source.size;
}

ROUTINE(lib$sfreen_dd)
{
    NUMBER(int, count, 0);
    for (int i = 0; i < count; i++) CHECK(dcl$assign((struct dsc$descriptor *)ARGUMENT(1) + i, "", 0, NULL));
    return SS$_NORMAL;
}

/* The table is a count of the entries that follow, and for each keyword the address of its counted string and its value. */
ROUTINE(lib$lookup_key)
{
    const size_t width = address_size(call);
    struct text found = { 0 };
    int value = 0, matches = 0;
    if (call->count < 2) return LIB$_INVARG;
    TEXT(wanted, 0);
    NUMBER(int, count, 1);
    for (int i = 1; i < count; i += 2) {
        unsigned char size;
        ADDRESS_AT(keyword, (char *)ARGUMENT(1) + i * width);
        FETCH(size, keyword);
        if (size < wanted.size || memcmp(keyword + 1, wanted.bytes, wanted.size) != 0) continue;
        if (size == wanted.size) matches = 0;
        if (matches++) continue;
        found = (struct text){ keyword + 1, size };
        FETCH(value, (char *)ARGUMENT(1) + (i + 1) * width);
        if (size == wanted.size) break;
    }
    if (matches == 0) return LIB$_UNRKEY;
    if (ARGUMENT(2)) STORE(2, value);
    if (ARGUMENT(3)) CHECK(dcl$assign(ARGUMENT(3), found.bytes, found.size, ARGUMENT(4)));
    return matches > 1 ? LIB$_AMBKEY : SS$_NORMAL;
}
