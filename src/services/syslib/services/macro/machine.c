/* The parts of compiled MACRO that are too long to stand in line: argument lists, fields, queues and strings. */
#include "../call.h"
#include "vax.h"
#include <string.h>

#define BYTES(address) ((byte *)(address))
#define LINKS(address) ((longword *)(address))
#define RESULTS(...) memcpy(r, (longword[]){ __VA_ARGS__ }, sizeof (longword[]){ __VA_ARGS__ })

/* See src/toolchain/c/translate/argument-counts.ts. */
__attribute__((common)) unsigned dcl$arguments;

/* Makes a VAX's argument list for a call from another language. `count` is for a caller that tells none. */
longword dcl$vax_gather(longword *list, const longword *given, longword name, longword count)
{
    const quadword mark = VAX_END_OF_ARGUMENTS;
    const longword used = count;
    if (dcl$arguments >> 8 == name) {
        count = dcl$arguments & 255;
    } else {
        longword place = 0;
        while (place <= DCL$MOST_ARGUMENTS && memcmp(given + place, &mark, sizeof mark) != 0) place++;
        if (place <= DCL$MOST_ARGUMENTS) count = place;
    }
    dcl$arguments = 0;
    list[0] = count;
    memcpy(list + 1, given, 4 * count);
    if (used > count) memset(list + 1 + count, 0, 4 * (used - count));
    return (longword)list;
}

struct vax_arguments *dcl$vax_spread(struct vax_arguments *to, longword list)
{
    const quadword mark = VAX_END_OF_ARGUMENTS;
    const byte count = *BYTES(list);
    memcpy(to->words, LINKS(list) + 1, 4 * count);
    memcpy(to->words + count, &mark, sizeof mark);
    return to;
}

/* Only the bytes that hold a field are touched. */
static size_t span_of(int position, longword size)
{
    return size == 0 ? 0 : ((position & 7) + (size < 32 ? size : 32) + 7) / 8;
}

longword dcl$vax_extract(longword base, int position, longword size)
{
    quadword bits = 0;
    memcpy(&bits, BYTES(base) + (position >> 3), span_of(position, size));
    return bits >> (position & 7) & vax_mask(size);
}

void dcl$vax_insert(longword base, int position, longword size, longword value)
{
    const quadword mask = (quadword)vax_mask(size) << (position & 7);
    quadword bits = 0;
    memcpy(&bits, BYTES(base) + (position >> 3), span_of(position, size));
    bits = (bits & ~mask) | ((quadword)value << (position & 7) & mask);
    memcpy(BYTES(base) + (position >> 3), &bits, span_of(position, size));
}

longword dcl$vax_swap_bit(longword base, int position, int bit)
{
    byte *place = BYTES(base) + (position >> 3), mask = 1 << (position & 7);
    return ((bit ? __sync_fetch_and_or(place, mask) : __sync_fetch_and_and(place, ~mask)) & mask) != 0;
}

/* As on a VAX, only the first and last bytes are tried. */
longword dcl$vax_probe(longword address, longword size, int writes)
{
    byte *ends[] = { BYTES(address), BYTES(address) + (size ? size - 1 : 0) }, value;
    for (int end = 0; end < 2; end++) {
        if (dcl$read(&value, ends[end], 1) != 1 || (writes && !(dcl$write(ends[end], &value, 1) & 1))) return 0;
    }
    return 1;
}

static longword compared(int first, int second)
{
    return (first < second ? VAX_N : 0) | (first == second ? VAX_Z : 0) | ((longword)first < (longword)second ? VAX_C : 0);
}

static longword compared_lengths(longword first, longword second)
{
    return compared((short)first, (short)second);
}

longword dcl$vax_insque(longword entry, longword before)
{
    const longword after = LINKS(before)[0];
    LINKS(entry)[0] = after;
    LINKS(entry)[1] = before;
    LINKS(after)[1] = LINKS(before)[0] = entry;
    return compared(after, before);
}

longword dcl$vax_remque(longword entry)
{
    const longword after = LINKS(entry)[0], before = LINKS(entry)[1];
    LINKS(before)[0] = after;
    LINKS(after)[1] = before;
    return compared(after, before) | (entry == before ? VAX_V : 0);
}

/* In a self-relative queue each link is a distance, and the header's lowest bit is its lock. */
static longword neighbour(longword entry, int is_before)
{
    return entry + (LINKS(entry)[is_before] & ~1);
}

static void join(longword before, longword after, longword header)
{
    LINKS(before)[0] = (after - before) | (before == header);
    LINKS(after)[1] = before - after;
}

longword dcl$vax_insqi(longword entry, longword header, int at_tail)
{
    if (dcl$vax_swap_bit(header, 0, 1)) return VAX_C;
    const longword before = at_tail ? neighbour(header, 1) : header, after = neighbour(before, 0);
    join(before, entry, header);
    join(entry, after, header);
    dcl$vax_swap_bit(header, 0, 0);
    return before == after ? VAX_Z : 0;
}

longword dcl$vax_remqi(longword header, longword *entry, int at_tail)
{
    *entry = header;
    if (dcl$vax_swap_bit(header, 0, 1)) return VAX_V | VAX_C;
    *entry = neighbour(header, at_tail);
    join(neighbour(*entry, 1), neighbour(*entry, 0), header);
    const int is_empty = neighbour(header, 0) == header;
    dcl$vax_swap_bit(header, 0, 0);
    return (is_empty ? VAX_Z : 0) | (*entry == header ? VAX_V : 0);
}

longword dcl$vax_movc(longword *r, longword size, longword from, longword fill, longword room, longword to)
{
    const longword moved = size < room ? size : room;
    if (moved) memmove(BYTES(to), BYTES(from), moved);
    if (room > moved) memset(BYTES(to) + moved, fill, room - moved);
    RESULTS(size - moved, from + moved, 0, to + room, 0, 0);
    return compared_lengths(size, room);
}

/* For MOVTUC, `fill` is the escape character. */
longword dcl$vax_movtc(longword *r, longword size, longword from, longword fill, longword table, longword room, longword to, int escapes)
{
    const longword most = size < room ? size : room;
    longword moved = 0;
    if (!escapes) memmove(BYTES(to), BYTES(from), most);
    for (; moved < most; moved++) {
        const byte translated = BYTES(table)[BYTES(escapes ? from : to)[moved]];
        if (escapes && translated == fill) break;
        BYTES(to)[moved] = translated;
    }
    if (!escapes) memset(BYTES(to) + moved, fill, room - moved);
    const longword filled = escapes ? moved : room;
    RESULTS(size - moved, from + moved, 0, table, room - filled, to + filled);
    return compared_lengths(size, room) | (moved < most ? VAX_V : 0);
}

longword dcl$vax_cmpc(longword *r, longword size, longword first, longword fill, longword other_size, longword other)
{
    signed char a = 0, b = 0;
    while (size || other_size) {
        a = size ? *BYTES(first) : fill;
        b = other_size ? *BYTES(other) : fill;
        if (a != b) break;
        if (size) size--, first++;
        if (other_size) other_size--, other++;
    }
    RESULTS(size, first, other_size, other);
    return compared(a, b);
}

longword dcl$vax_locc(longword *r, longword character, longword size, longword text, int is_wanted)
{
    while (size && (*BYTES(text) == character) != is_wanted) size--, text++;
    RESULTS(size, text);
    return size ? 0 : VAX_Z;
}

longword dcl$vax_scanc(longword *r, longword size, longword text, longword table, longword mask, int is_wanted)
{
    while (size && ((BYTES(table)[*BYTES(text)] & mask) != 0) != is_wanted) size--, text++;
    RESULTS(size, text, 0, table);
    return size ? 0 : VAX_Z;
}

longword dcl$vax_matchc(longword *r, longword part_size, longword part, longword size, longword text)
{
    for (longword end = part_size; end <= size; end++) {
        if (memcmp(BYTES(text) + end - part_size, BYTES(part), part_size) != 0) continue;
        RESULTS(0, part + part_size, size - end, text + end);
        return VAX_Z;
    }
    RESULTS(part_size, part, 0, text + size);
    return 0;
}

longword dcl$vax_crc(longword *r, longword table, longword crc, longword size, longword text)
{
    for (; size; size--, text++) {
        crc ^= *BYTES(text);
        crc = crc >> 4 ^ LINKS(table)[crc & 15];
        crc = crc >> 4 ^ LINKS(table)[crc & 15];
    }
    RESULTS(crc, 0, 0, text);
    return compared(crc, 0);
}
