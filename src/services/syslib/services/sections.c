/* The image's address space. A range is two addresses, of its first byte and its last, and covers whole host pages. */
#include "lib/arguments.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <prtdef.h>
#include <secdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { PAGELET = 512 };

/* New pages come from here, above the heap's usual reach and low enough for a signed longword. */
enum { REGION_START = 0x50000000, REGION_END = 0x7fff0000 };

/* `end` is the first address after it. */
struct range {
    uintptr_t start, end;
};

/* The shell's answer; see src/services/routines/sections.ts. */
struct pages {
    uint64_t offset, size, handle, is_writable, is_copied;
    char path[PATH_MAX];
};

static struct mapping {
    struct mapping *next;
    struct range range;
    uintptr_t handle;
} *mappings;

static uintptr_t region_top = REGION_START;

static uint64_t page_above(uint64_t address)
{
    return (address + getpagesize() - 1) / getpagesize() * getpagesize();
}

static unsigned read_range(struct dcl$call *call, struct range *range, int *is_exact)
{
    ADDRESS_AT(first, ARGUMENT(0));
    ADDRESS_AT(last, (char *)ARGUMENT(0) + address_size(call));
    const uintptr_t low = (uintptr_t)(first < last ? first : last), high = (uintptr_t)(first < last ? last : first);
    *range = (struct range){ low - low % getpagesize(), page_above(high + 1ULL) };
    if (is_exact) *is_exact = range->start == low && range->end == high + 1;
    return range->end > range->start ? SS$_NORMAL : SS$_NOPRIV;
}

#define RANGE(name) \
    struct range name; \
    CHECK(read_range(call, &name, NULL))
#define PAGES_OF(range) (void *)(range).start, (range).end - (range).start

/* After a failure, both addresses are -1. */
static unsigned report(struct dcl$call *call, struct range range, unsigned status)
{
    if (!(status & 1)) range = (struct range){ -1, 0 };
    if (!ARGUMENT(1)) return status;
    CHECK(store_address(call, ARGUMENT(1), (void *)range.start));
    CHECK(store_address(call, (char *)ARGUMENT(1) + address_size(call), (void *)(range.end - 1)));
    return status;
}

static void leave(uintptr_t handle)
{
    if (handle) dcl$request("sys$$leave_section", "-", handle);
}

/* Lets go of the global sections that lay wholly within a range. */
static void leave_within(struct range range)
{
    for (struct mapping **link = &mappings, *each; (each = *link);) {
        if (each->range.start < range.start || each->range.end > range.end) {
            link = &each->next;
            continue;
        }
        *link = each->next;
        leave(each->handle);
        free(each);
    }
}

/* Finds room, and fills it with zeros. When the region is used up, the search starts again for gaps. */
static unsigned expand(uint64_t wanted, struct range *range)
{
    const uint64_t size = page_above(wanted);
    for (int round = 0; round < 2; round++, region_top = REGION_START) {
        for (; region_top + size <= REGION_END; region_top += getpagesize()) {
            void *pages = mmap((void *)region_top, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
            if (pages == MAP_FAILED && errno == EEXIST) continue;
            if (pages == MAP_FAILED) return SS$_VASFULL;
            *range = (struct range){ (uintptr_t)pages, (uintptr_t)pages + size };
            region_top = range->end;
            return SS$_NORMAL;
        }
    }
    return SS$_VASFULL;
}

/* As on Alpha, a range that the program chooses must be of whole pages, lest its neighbours be lost. */
static unsigned place(struct dcl$call *call, uint64_t lead, uint64_t size, struct range *range)
{
    int is_exact;
    unsigned char resident;
    if (call->argument[3] & SEC$M_EXPREG) return expand(lead + size, range);
    CHECK(read_range(call, range, &is_exact));
    if (!is_exact || lead) return SS$_INVARG;
    if (range->end - range->start > page_above(size)) range->end = range->start + page_above(size);
    for (uintptr_t page = range->start; call->argument[3] & SEC$M_NO_OVERMAP && page < range->end; page += getpagesize())
        if (mincore((void *)page, 1, &resident) == 0) return SS$_PAGOWNVIO;
    return SS$_NORMAL;
}

static unsigned map_pages(struct dcl$call *call, const struct pages *pages, int clears, struct range *used)
{
    const uint64_t skipped = (uint64_t)(unsigned)call->argument[6] * PAGELET, offset = pages->offset + skipped;
    const uint64_t lead = offset % getpagesize(), size = pages->size - skipped;
    const int writes = call->argument[3] & (SEC$M_WRT | SEC$M_PAGFIL), is_shared = writes && !pages->is_copied;
    struct range range;
    if (skipped >= pages->size) return SS$_ENDOFFILE;
    if (is_shared && !pages->is_writable) return SS$_NOPRIV;
    CHECK(place(call, lead, size, &range));
    /* The C library's open is DEC's in this image, and would take the path for a file specification. */
    const int file = syscall(SYS_openat, AT_FDCWD, pages->path, (is_shared ? O_RDWR : O_RDONLY) | O_CLOEXEC);
    if (file < 0) return errno == ENOENT ? SS$_NOSUCHSEC : SS$_NOPRIV;
    const int sharing = pages->is_copied ? MAP_PRIVATE : MAP_SHARED;
    const void *mapped = mmap64(PAGES_OF(range), PROT_READ | (writes ? PROT_WRITE : 0), sharing | MAP_FIXED, file, offset - lead);
    syscall(SYS_close, file);
    if (mapped == MAP_FAILED) return SS$_VASFULL;
    leave_within(range);
    *used = (struct range){ range.start + lead, range.start + lead + size < range.end ? range.start + lead + size : range.end };
    if (clears && writes) memset((void *)used->start, 0, used->end - used->start);
    struct mapping *mapping = pages->handle ? malloc(sizeof *mapping) : NULL;
    if (mapping) *mapping = (struct mapping){ mappings, range, pages->handle }, mappings = mapping;
    return SS$_NORMAL;
}

/* `found` is the shell's status. A global section may be created without being mapped. */
static unsigned map(struct dcl$call *call, const struct pages *pages, unsigned found, int clears)
{
    struct range used = { -1, 0 };
    if (!(found & 1)) return report(call, used, found);
    const int is_wanted = ARGUMENT(0) || call->argument[3] & SEC$M_EXPREG || !(call->argument[3] & SEC$M_PERM);
    const unsigned status = is_wanted ? map_pages(call, pages, clears, &used) : SS$_NORMAL;
    if (!is_wanted || !(status & 1)) leave(pages->handle);
    return report(call, used, status & 1 ? found : status);
}

ROUTINE(sys$crmpsc)
{
    struct pages pages;
    const uintptr_t *given = call->argument, flags = given[3];
    const unsigned status = dcl$request("sys$$create_section", "--sr---", &pages, flags, given[4], given[5], given[7], given[8], given[9]);
    const int is_new = status == SS$_CREATED || !(flags & SEC$M_GBL);
    return map(call, &pages, status, is_new && (flags & (SEC$M_DZRO | SEC$M_PAGFIL)) == SEC$M_DZRO);
}

ROUTINE(sys$mgblsc)
{
    struct pages pages;
    return map(call, &pages, dcl$request("sys$$find_section", "--sr", &pages, call->argument[3], ARGUMENT(4), ARGUMENT(5)), 0);
}

ROUTINE(sys$updsec)
{
    RANGE(range);
    CHECK(report(call, range, msync(PAGES_OF(range), MS_SYNC) == 0 ? SS$_NORMAL : errno == ENOMEM ? SS$_ACCVIO : SS$_DRVERR));
    return dcl$request("sys$$section_written", "----", call->argument[4], ARGUMENT(5), ARGUMENT(6), call->argument[7]);
}

DCL$ENTRY(sys$updsecw, dcl$sys$updsec)

ROUTINE(sys$expreg)
{
    struct range range = { 0 };
    const int count = call->argument[0];
    const unsigned status = count < 1 ? SS$_ILLPAGCNT : expand((uint64_t)count * PAGELET, &range);
    return report(call, range, status);
}

ROUTINE(sys$cretva)
{
    RANGE(range);
    const void *pages = mmap(PAGES_OF(range), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
    if (pages != MAP_FAILED) leave_within(range);
    return report(call, range, pages == MAP_FAILED ? SS$_VASFULL : SS$_NORMAL);
}

ROUTINE(sys$deltva)
{
    RANGE(range);
    if (munmap(PAGES_OF(range)) != 0) return report(call, range, SS$_NOPRIV);
    leave_within(range);
    if (range.end == region_top && range.start >= REGION_START) region_top = range.start;
    return report(call, range, SS$_NORMAL);
}

/* The host tells a page's protection only in this list. */
static int protection_at(uintptr_t address)
{
    unsigned long start, end;
    char modes[5] = "---";
    FILE *list = fdopen(syscall(SYS_openat, AT_FDCWD, "/proc/self/maps", O_RDONLY | O_CLOEXEC), "r");
    while (list && fscanf(list, "%lx-%lx %4s%*[^\n]", &start, &end, modes) == 3 && end <= address) continue;
    if (list) fclose(list);
    return (modes[0] == 'r' ? PROT_READ : 0) | (modes[1] == 'w' ? PROT_WRITE : 0) | (modes[2] == 'x' ? PROT_EXEC : 0);
}

/* A program runs in user mode, so only that mode's part of a code counts. */
ROUTINE(sys$setprt)
{
    const unsigned code = call->argument[3];
    RANGE(range);
    if (code == PRT$C_RESERVED || code > PRT$C_UR) return report(call, range, SS$_IVPROTECT);
    const int before = protection_at(range.end - 1), access = code == PRT$C_UW ? PROT_READ | PROT_WRITE : code >= PRT$C_URSW ? PROT_READ : 0;
    const char previous = before & PROT_WRITE ? PRT$C_UW : before & PROT_READ ? PRT$C_UR : PRT$C_NA;
    if (mprotect(PAGES_OF(range), access ? access | (before & PROT_EXEC) : PROT_NONE) != 0)
        return report(call, range, errno == ENOMEM ? SS$_ACCVIO : SS$_NOPRIV);
    if (ARGUMENT(4)) STORE(4, previous);
    return report(call, range, SS$_NORMAL);
}

/* The host refuses to invalidate pages that are locked, which is how they are known. */
static unsigned lock_pages(struct dcl$call *call, int is_locked)
{
    RANGE(range);
    const int error = msync(PAGES_OF(range), MS_INVALIDATE) == 0 ? 0 : errno;
    if (error == ENOMEM) return report(call, range, SS$_ACCVIO);
    if ((is_locked ? mlock : munlock)(PAGES_OF(range)) != 0) return report(call, range, SS$_LKWSETFUL);
    return report(call, range, error == EBUSY ? SS$_WASSET : SS$_WASCLR);
}

ROUTINE(sys$lkwset)
{
    return lock_pages(call, 1);
}

ROUTINE(sys$ulwset)
{
    return lock_pages(call, 0);
}

DCL$ENTRY(sys$lckpag, dcl$sys$lkwset)
DCL$ENTRY(sys$ulkpag, dcl$sys$ulwset)
