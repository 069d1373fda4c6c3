/* Virtual memory: blocks in zones, and pagelets. The host's heap does the allocating, whatever a zone's algorithm. */
#include "arguments.h"
#include <libvmdef.h>
#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PAGELET = 512, LEAST_ALIGNMENT = 16, LINE = 200, LONGEST_NAME = 64 };
enum { GET_CALLS = 1, FREE_CALLS, BYTES, GET_PAGE_CALLS = 5, FREE_PAGE_CALLS, PAGELETS, STATISTICS };

static const uint64_t BLOCK_MARK = 0x4c49422447455456;

/* Stands just before the program's bytes. */
struct block {
    struct block *next, **link;
    struct zone *zone;
    void *allocation;
    size_t size;
    uint64_t mark;
};

struct zone {
    struct zone *next;
    unsigned id, algorithm, flags, alignment, page_limit, count;
    size_t bytes;
    struct block *blocks;
    /* A zone of the program's own has these routines instead. */
    dcl$procedure *get, *free, *reset, *delete;
    unsigned argument;
    char name[LONGEST_NAME + 1];
};

/* Pagelets may be freed a few at a time. */
struct group {
    struct group *next;
    char *start;
    size_t count, left;
    char is_free[];
};

static struct zone default_zone = { .algorithm = LIB$K_VM_FIRST_FIT, .name = "DEFAULT_ZONE" };
static struct group *groups;
static unsigned last_id, statistics[STATISTICS];
static pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

/* Without call.c there are no ASTs. */
#pragma weak dcl$hold_asts
#pragma weak dcl$release_asts

static unsigned exclusively(dcl$body *body, struct dcl$call *call)
{
    if (dcl$hold_asts) dcl$hold_asts();
    pthread_mutex_lock(&mutex);
    const unsigned status = body(call);
    pthread_mutex_unlock(&mutex);
    if (dcl$release_asts) dcl$release_asts();
    return status;
}

#define EXCLUSIVE_ROUTINE(name) \
    static dcl$body body_of_##name; \
    ROUTINE(name) { return exclusively(body_of_##name, call); } \
    static unsigned body_of_##name(struct dcl$call *call)

#define ZONE(name, index) \
    OPTIONAL(unsigned, id, index, 0); \
    struct zone *name = &default_zone; \
    while (name && name->id != id) name = name->next; \
    if (!name) return LIB$_BADZONE

/* Fortran keeps an address in a longword, so its memory must come from the heap, which lies low. */
static void *allocate(const struct dcl$call *call, size_t alignment, size_t size)
{
    if (call->is_fortran) mallopt(M_MMAP_MAX, 0);
    void *memory = memalign(alignment, size);
    if (!call->is_fortran || sizeof memory == sizeof(int) || (uintptr_t)memory + size <= INT32_MAX) return memory;
    free(memory);
    return NULL;
}

static void release(struct block *block)
{
    struct zone *zone = block->zone;
    *block->link = block->next;
    if (block->next) block->next->link = block->link;
    zone->count--;
    zone->bytes -= block->size;
    statistics[BYTES] -= block->size;
    *(volatile uint64_t *)&block->mark = 0;
    free(block->allocation);
}

EXCLUSIVE_ROUTINE(lib$get_vm)
{
    NUMBER(int, size, 0);
    ZONE(zone, 2);
    if (zone->algorithm == 0) return zone->get ? zone->get(ARGUMENT(0), ARGUMENT(1), &zone->argument) : LIB$_INVOPEZON;
    if (size <= 0) return LIB$_BADBLOSIZ;
    if (zone->page_limit && zone->bytes + size > (uint64_t)zone->page_limit * PAGELET) return LIB$_PAGLIMEXC;
    const size_t alignment = zone->alignment > LEAST_ALIGNMENT ? zone->alignment : LEAST_ALIGNMENT;
    const size_t lead = (sizeof(struct block) + alignment - 1) & -alignment;
    char *allocation = allocate(call, alignment, lead + size);
    if (!allocation) return LIB$_INSVIRMEM;
    struct block *block = (struct block *)(allocation + lead) - 1;
    *block = (struct block){ zone->blocks, &zone->blocks, zone, allocation, size, BLOCK_MARK };
    if (block->next) block->next->link = &block->next;
    zone->blocks = block;
    zone->count++;
    zone->bytes += size;
    statistics[BYTES] += size;
    if (zone->flags & (LIB$M_VM_GET_FILL0 | LIB$M_VM_GET_FILL1)) memset(block + 1, zone->flags & LIB$M_VM_GET_FILL0 ? 0 : -1, size);
    const unsigned status = store_address(call, ARGUMENT(1), block + 1);
    if (status & 1) statistics[GET_CALLS]++;
    else release(block);
    return status;
}

EXCLUSIVE_ROUTINE(lib$free_vm)
{
    struct block *start = NULL, block;
    ZONE(zone, 2);
    if (zone->algorithm == 0) return zone->free ? zone->free(ARGUMENT(0), ARGUMENT(1), &zone->argument) : LIB$_INVOPEZON;
    dcl$read(&start, ARGUMENT(1), address_size(call));
    if (dcl$read(&block, start - 1, sizeof block) != sizeof block || block.mark != BLOCK_MARK) return LIB$_BADBLOADR;
    if (block.zone != zone) return LIB$_BADBLOADR;
    release(start - 1);
    statistics[FREE_CALLS]++;
    return SS$_NORMAL;
}

static unsigned add_zone(struct dcl$call *call, struct zone model, void *name)
{
    struct text text = { "", 0 };
    if (name) CHECK(dcl$text_of(name, &text.bytes, &text.size));
    snprintf(model.name, sizeof model.name, "%.*s", (int)text.size, text.bytes);
    model.id = ++last_id;
    STORE(0, model.id);
    struct zone **end = &default_zone.next;
    while (*end) end = &(*end)->next;
    if (!(*end = malloc(sizeof model))) return LIB$_INSVIRMEM;
    **end = model;
    return SS$_NORMAL;
}

EXCLUSIVE_ROUTINE(lib$create_vm_zone)
{
    OPTIONAL(unsigned, algorithm, 1, 0);
    OPTIONAL(unsigned, flags, 3, 0);
    OPTIONAL(unsigned, alignment, 7, 0);
    OPTIONAL(unsigned, page_limit, 8, 0);
    if (algorithm > LIB$K_VM_FIXED || alignment > PAGELET || alignment & (alignment - 1)) return LIB$_INVARG;
    if (flags & LIB$M_VM_GET_FILL0 && flags & LIB$M_VM_GET_FILL1) return LIB$_INVARG;
    return add_zone(call, (struct zone){ NULL, 0, algorithm ? algorithm : LIB$K_VM_FIRST_FIT, flags, alignment, page_limit }, ARGUMENT(10));
}

EXCLUSIVE_ROUTINE(lib$create_user_vm_zone)
{
    OPTIONAL(unsigned, argument, 1, 0);
    const struct zone model = { .get = ARGUMENT(2), .free = ARGUMENT(3), .reset = ARGUMENT(4), .delete = ARGUMENT(5), .argument = argument };
    return add_zone(call, model, ARGUMENT(6));
}

static unsigned empty(struct zone *zone, dcl$procedure *own)
{
    if (zone == &default_zone) return LIB$_INVOPEZON;
    if (zone->algorithm == 0) return own ? own(&zone->argument) : LIB$_INVOPEZON;
    while (zone->blocks) release(zone->blocks);
    return SS$_NORMAL;
}

EXCLUSIVE_ROUTINE(lib$reset_vm_zone)
{
    ZONE(zone, 0);
    return empty(zone, zone->reset);
}

EXCLUSIVE_ROUTINE(lib$delete_vm_zone)
{
    ZONE(zone, 0);
    CHECK(empty(zone, zone->delete));
    struct zone **link = &default_zone.next;
    while (*link != zone) link = &(*link)->next;
    *link = zone->next;
    free(zone);
    return SS$_NORMAL;
}

/* The context is the least identifier that is still to come. */
EXCLUSIVE_ROUTINE(lib$find_vm_zone)
{
    NUMBER(unsigned, context, 0);
    const struct zone *zone = &default_zone;
    while (zone && zone->id < context) zone = zone->next;
    if (!zone) return LIB$_NOTFOU;
    context = zone->id + 1;
    STORE(0, context);
    STORE(1, zone->id);
    return SS$_NORMAL;
}

EXCLUSIVE_ROUTINE(lib$verify_vm_zone)
{
    struct block block;
    ZONE(zone, 0);
    for (struct block **link = &zone->blocks; *link; link = &(*link)->next)
        if (dcl$read(&block, *link, sizeof block) != sizeof block || block.mark != BLOCK_MARK || block.link != link) return LIB$_BADZONE;
    return SS$_NORMAL;
}

EXCLUSIVE_ROUTINE(lib$get_vm_page)
{
    NUMBER(int, count, 0);
    if (count <= 0) return LIB$_BADBLOSIZ;
    char *start = count <= INT32_MAX / PAGELET ? allocate(call, PAGELET, (size_t)count * PAGELET) : NULL;
    struct group *group = start ? calloc(1, sizeof *group + count) : NULL;
    const unsigned status = group ? store_address(call, ARGUMENT(1), start) : LIB$_INSVIRMEM;
    if (!(status & 1)) {
        free(start);
        free(group);
        return status;
    }
    *group = (struct group){ groups, start, count, count };
    groups = group;
    statistics[GET_PAGE_CALLS]++;
    statistics[PAGELETS] += count;
    return status;
}

EXCLUSIVE_ROUTINE(lib$free_vm_page)
{
    NUMBER(int, count, 0);
    ADDRESS_AT(start, ARGUMENT(1));
    if (count <= 0) return LIB$_BADBLOSIZ;
    struct group **link = &groups, *group;
    while ((group = *link) && (size_t)(start - group->start) >= group->count * PAGELET) link = &group->next;
    if (!group || (uintptr_t)start % PAGELET) return LIB$_BADBLOADR;
    const size_t first = (start - group->start) / PAGELET;
    if (first + count > group->count || memchr(group->is_free + first, 1, count)) return LIB$_BADBLOADR;
    memset(group->is_free + first, 1, count);
    statistics[FREE_PAGE_CALLS]++;
    statistics[PAGELETS] -= count;
    if ((group->left -= count) > 0) return SS$_NORMAL;
    *link = group->next;
    free(group->start);
    free(group);
    return SS$_NORMAL;
}

ROUTINE(lib$stat_vm)
{
    NUMBER(unsigned, code, 0);
    if (code % 4 == 0 || code >= STATISTICS) return LIB$_INVARG;
    STORE(1, statistics[code]);
    return SS$_NORMAL;
}

/* The action routine's argument follows it. */
static unsigned show(struct dcl$call *call, int action, char *line)
{
    if (ARGUMENT(action)) return pass_line(call, ARGUMENT(action), line, strlen(line), call->argument[action + 1]);
    puts(line);
    fflush(stdout);
    return SS$_NORMAL;
}

/* Codes 0 and 4 each stand for the three that follow. */
ROUTINE(lib$show_vm)
{
    static const char *const TEXTS[STATISTICS] = {
        NULL, "calls to LIB$GET_VM", "calls to LIB$FREE_VM", "bytes still allocated",
        NULL, "calls to LIB$GET_VM_PAGE", "calls to LIB$FREE_VM_PAGE", "pages still allocated",
    };
    char line[LINE], *end = line;
    OPTIONAL(unsigned, code, 0, 0);
    if (code >= STATISTICS) return LIB$_INVARG;
    for (unsigned each = TEXTS[code] ? code : code + 1; each <= (TEXTS[code] ? code : code + 3); each++)
        end += sprintf(end, "%s %u %s", end == line ? "" : ",", statistics[each], TEXTS[each]);
    return show(call, 1, line);
}

ROUTINE(lib$show_vm_zone)
{
    static const char *const ALGORITHMS[] = { "user-defined", "LIB$K_VM_FIRST_FIT", "LIB$K_VM_QUICK_FIT", "LIB$K_VM_FREQ_SIZES", "LIB$K_VM_FIXED" };
    char line[LINE];
    ZONE(zone, 0);
    OPTIONAL(unsigned, detail, 1, 0);
    sprintf(line, "Zone Id = %08X,  Zone name = \"%s\"", zone->id, zone->name);
    CHECK(show(call, 2, line));
    if (detail == 0) return SS$_NORMAL;
    sprintf(line, "      Algorithm = %s", ALGORITHMS[zone->algorithm]);
    CHECK(show(call, 2, line));
    sprintf(line, "      Flags = %08X", zone->flags);
    CHECK(show(call, 2, line));
    sprintf(line, "      %zu bytes are allocated in %u block%s", zone->bytes, zone->count, zone->count == 1 ? "" : "s");
    return show(call, 2, line);
}
