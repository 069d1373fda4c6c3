/*
 * The heap analyzer's recorder. The debugger has the program load it, and it puts itself into every image's table of
 * imported routines, in the place of malloc's family. Its records are in a memory file, which the debugger reads by
 * itself, even after the program has gone. src/debugger/engine/heap/records.ts has the same layout.
 */
#include <fcntl.h>
#include <link.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/single_threaded.h>
#include <unistd.h>
#include <unwind.h>

enum { DEPTH = 16, TRACES = 1 << 15, FIRST_BLOCKS = 1 << 16, FIRST_DESCRIPTOR = 100 };
enum allocator { MALLOC, CALLOC, REALLOC, MEMALIGN };

struct trace {
    uint64_t allocations, bytes;
    uint32_t allocator, depth;
    uint64_t pcs[DEPTH];
};

/* One that is not in use has the address 0. */
struct block {
    uint64_t address, size, serial;
    uint32_t trace, next;
};

/* Trace 0 stands for all those that there was no room for. Block 0 ends a chain. */
static struct records {
    uint64_t trace_count, block_count, allocations, frees, bytes, peak;
    struct trace traces[TRACES];
    struct block blocks[];
} *records;

/* Where on the stack a trace's return addresses were. While they are still there, the stack need not be unwound. */
static struct {
    uintptr_t *slots[DEPTH];
    const void *frame;
    uint32_t next;
} places[TRACES];

static uint32_t trace_chains[TRACES], *block_chains, unused_blocks;
static size_t capacity;
static int file, is_on, lock;
static __thread __attribute__((tls_model("initial-exec"))) int is_inside;

static int enter(void)
{
    if (!is_on || is_inside) return 0;
    is_inside = 1;
    while (!__libc_single_threaded && __atomic_exchange_n(&lock, 1, __ATOMIC_ACQUIRE)) sched_yield();
    return 1;
}

static void leave(void)
{
    __atomic_store_n(&lock, 0, __ATOMIC_RELEASE);
    is_inside = 0;
}

/* Neighbours in memory are neighbours here, which spares the processor's cache. */
static uint32_t *chain_of(uintptr_t address)
{
    return &block_chains[((address >> 4) + (address >> 24) * 40503) & (2 * capacity - 1)];
}

static int grow(void)
{
    const size_t wanted = capacity ? 4 * capacity : FIRST_BLOCKS, size = sizeof *records + wanted * sizeof(struct block);
    if (ftruncate(file, size) < 0) return 0;
    void *mapped = records ? mremap(records, sizeof *records + capacity * sizeof(struct block), size, MREMAP_MAYMOVE)
                           : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (mapped == MAP_FAILED) return 0;
    records = mapped;
    void *chains = mmap(NULL, 2 * wanted * sizeof *block_chains, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (chains == MAP_FAILED) return 0;
    if (block_chains) munmap(block_chains, 2 * capacity * sizeof *block_chains);
    block_chains = chains;
    capacity = wanted;
    for (uint32_t number = 1; number < records->block_count; number++) {
        uint32_t *chain = chain_of(records->blocks[number].address);
        records->blocks[number].next = *chain;
        *chain = number;
    }
    return 1;
}

struct walk {
    uint32_t number;
    uintptr_t caller;
};

static _Unwind_Reason_Code note_frame(struct _Unwind_Context *context, void *data)
{
    const struct walk *walk = data;
    struct trace *trace = &records->traces[walk->number];
    const uintptr_t pc = _Unwind_GetIP(context);
    if (!pc || (trace->depth == 0 && pc != walk->caller)) return _URC_NO_REASON;
    uintptr_t *top = (uintptr_t *)_Unwind_GetCFA(context), *slot = top - 1;
    /* On x86 a return address is at the top of the frame that was called. Elsewhere it is further down. */
    while (*slot != pc && slot > (uintptr_t *)&walk) slot--;
    if (*slot != pc) return _URC_END_OF_STACK;
    places[walk->number].slots[trace->depth] = slot;
    trace->pcs[trace->depth++] = pc;
    return trace->depth == DEPTH ? _URC_END_OF_STACK : _URC_NO_REASON;
}

static uint32_t trace_of(enum allocator allocator, uintptr_t caller, const void *frame)
{
    uint32_t *chain = &trace_chains[(caller * 31 + ((uintptr_t)frame >> 4)) % TRACES];
    for (uint32_t number = *chain; number; number = places[number].next) {
        const struct trace *trace = &records->traces[number];
        if (places[number].frame != frame || trace->allocator != allocator) continue;
        uint32_t level = 0;
        while (level < trace->depth && *places[number].slots[level] == trace->pcs[level]) level++;
        if (level == trace->depth) return number;
    }
    if (records->trace_count == TRACES) return 0;
    struct walk walk = { records->trace_count++, caller };
    records->traces[walk.number].allocator = allocator;
    _Unwind_Backtrace(note_frame, &walk);
    places[walk.number].frame = frame;
    places[walk.number].next = *chain;
    return *chain = walk.number;
}

static void add_block(void *address, size_t size, enum allocator allocator, void *caller, const void *frame)
{
    if (!unused_blocks && records->block_count == capacity && !grow()) {
        is_on = 0;
        return;
    }
    const uint32_t number = unused_blocks ? unused_blocks : records->block_count++;
    const uint32_t trace = trace_of(allocator, (uintptr_t)caller, frame);
    uint32_t *chain = chain_of((uintptr_t)address);
    if (unused_blocks) unused_blocks = records->blocks[number].next;
    records->blocks[number] = (struct block){ (uintptr_t)address, size, ++records->allocations, trace, *chain };
    *chain = number;
    records->traces[trace].allocations++;
    records->traces[trace].bytes += size;
    records->bytes += size;
    if (records->bytes > records->peak) records->peak = records->bytes;
}

/* A block from before the recording began is not found, and is not counted. */
static void remove_block(uintptr_t address)
{
    for (uint32_t *link = chain_of(address); *link; link = &records->blocks[*link].next) {
        const uint32_t number = *link;
        struct block *block = &records->blocks[number];
        if (block->address != address) continue;
        *link = block->next;
        records->frees++;
        records->bytes -= block->size;
        block->address = 0;
        block->next = unused_blocks;
        unused_blocks = number;
        return;
    }
}

static void *noted(void *address, size_t size, enum allocator allocator, void *caller, const void *frame)
{
    if (address && enter()) {
        add_block(address, size, allocator, caller, frame);
        leave();
    }
    return address;
}

/* The barrier keeps the call from becoming a jump, which would give up the frame. */
#define NOTED(address, size, allocator) ({ \
    void *result = noted(address, size, allocator, __builtin_return_address(0), __builtin_frame_address(0)); \
    __asm__ volatile(""); \
    result; \
})

static void *record_malloc(size_t size)
{
    return NOTED(malloc(size), size, MALLOC);
}

static void *record_calloc(size_t count, size_t size)
{
    return NOTED(calloc(count, size), count * size, CALLOC);
}

static void *record_memalign(size_t alignment, size_t size)
{
    return NOTED(memalign(alignment, size), size, MEMALIGN);
}

static int record_posix_memalign(void **address, size_t alignment, size_t size)
{
    const int error = posix_memalign(address, alignment, size);
    if (!error) NOTED(*address, size, MEMALIGN);
    return error;
}

/* Another thread may be given the old address at once, so the lock is held throughout. */
static void *record_realloc(void *old, size_t size)
{
    if (!enter()) return realloc(old, size);
    const uintptr_t before = (uintptr_t)old;
    void *address = realloc(old, size);
    if (before && (address || size == 0)) remove_block(before);
    if (address) add_block(address, size, REALLOC, __builtin_return_address(0), __builtin_frame_address(0));
    leave();
    return address;
}

static void record_free(void *address)
{
    if (address && enter()) {
        remove_block((uintptr_t)address);
        leave();
    }
    free(address);
}

static const struct {
    const char *name;
    void *routine;
} REPLACEMENTS[] = {
    { "malloc", record_malloc },     { "calloc", record_calloc },          { "realloc", record_realloc },
    { "memalign", record_memalign }, { "aligned_alloc", record_memalign }, { "posix_memalign", record_posix_memalign },
    { "free", record_free },
};

#if UINTPTR_MAX > UINT32_MAX
typedef Elf64_Rela Relocation;
#define SYMBOL_OF ELF64_R_SYM
enum { RELOCATIONS = DT_RELA, RELOCATIONS_SIZE = DT_RELASZ };
#else
typedef Elf32_Rel Relocation;
#define SYMBOL_OF ELF32_R_SYM
enum { RELOCATIONS = DT_REL, RELOCATIONS_SIZE = DT_RELSZ };
#endif

static void replace_imports(uintptr_t base, const uintptr_t *tags, int table, int size)
{
    const uintptr_t page = getpagesize();
    const Relocation *first = (Relocation *)tags[table];
    for (const Relocation *each = first; each < first + tags[size] / sizeof *first; each++) {
        const char *name = (char *)tags[DT_STRTAB] + ((ElfW(Sym) *)tags[DT_SYMTAB])[SYMBOL_OF(each->r_info)].st_name;
        for (size_t index = 0; index < sizeof REPLACEMENTS / sizeof *REPLACEMENTS; index++) {
            const uintptr_t place = base + each->r_offset;
            if (strcmp(name, REPLACEMENTS[index].name) != 0) continue;
            if (mprotect((void *)(place & -page), page, PROT_READ | PROT_WRITE) == 0) *(void **)place = REPLACEMENTS[index].routine;
        }
    }
}

static int take_over(struct dl_phdr_info *image, size_t size, void *unused)
{
    for (const ElfW(Phdr) *segment = image->dlpi_phdr; segment < image->dlpi_phdr + image->dlpi_phnum; segment++) {
        const ElfW(Dyn) *entry = (ElfW(Dyn) *)(image->dlpi_addr + segment->p_vaddr);
        if (segment->p_type != PT_DYNAMIC || entry == _DYNAMIC) continue;
        uintptr_t tags[DT_NUM] = { 0 };
        for (; entry->d_tag != DT_NULL; entry++)
            if (entry->d_tag < DT_NUM) tags[entry->d_tag] = entry->d_un.d_ptr;
        replace_imports(image->dlpi_addr, tags, DT_JMPREL, DT_PLTRELSZ);
        replace_imports(image->dlpi_addr, tags, RELOCATIONS, RELOCATIONS_SIZE);
    }
    return 0;
}

/* A child of fork would write into its parent's records. */
static void stop_recording(void)
{
    is_on = 0;
}

__attribute__((constructor)) static void start_recording(void)
{
    const int made = memfd_create("dcl$heap", MFD_CLOEXEC);
    file = fcntl(made, F_DUPFD_CLOEXEC, FIRST_DESCRIPTOR);
    close(made);
    if (!grow()) return;
    records->trace_count = records->block_count = 1;
    pthread_atfork(NULL, NULL, stop_recording);
    dl_iterate_phdr(take_over, NULL);
    is_on = 1;
}
