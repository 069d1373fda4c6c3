/* DEC C's built-in functions for queues and for atomic changes, by their names on Alpha and on the VAX. */
#ifndef __BUILTINS_LOADED
#define __BUILTINS_LOADED

struct dcl$links { struct dcl$links *next, *previous; } __attribute__((may_alias));

/* Gives 1 if the queue was empty. */
static __inline__ int __PAL_INSQUEL(void *predecessor, void *added)
{
    struct dcl$links *before = (struct dcl$links *)predecessor, *entry = (struct dcl$links *)added, *after = before->next;
    entry->next = after;
    entry->previous = before;
    after->previous = before->next = entry;
    return after == before;
}

/* Gives -1 if the queue was empty, 0 if it is so now, and otherwise 1. */
static __inline__ int __PAL_REMQUEL(void *wanted, void *removed)
{
    struct dcl$links *entry = (struct dcl$links *)wanted, *before = entry->previous, *after = entry->next;
    before->next = after;
    after->previous = before;
    __builtin_memcpy(removed, &entry, sizeof entry);
    return entry == before ? -1 : after != before;
}

#define _INSQUE(entry, predecessor) __PAL_INSQUEL(predecessor, entry)
/* Gives 2 if the queue was empty, 1 if it is so now, and otherwise 0. */
#define _REMQUE(entry, removed) (1 - __PAL_REMQUEL(entry, removed))

#define __MB() __sync_synchronize()
#define __ALLOCA(size) __builtin_alloca(size)
#define __ATOMIC_ADD_LONG(address, amount) __sync_fetch_and_add((volatile int *)(address), amount)
#define __ATOMIC_AND_LONG(address, mask) __sync_fetch_and_and((volatile int *)(address), mask)
#define __ATOMIC_OR_LONG(address, mask) __sync_fetch_and_or((volatile int *)(address), mask)
#define __ATOMIC_INCREMENT_LONG(address) __ATOMIC_ADD_LONG(address, 1)
#define __ATOMIC_DECREMENT_LONG(address) __ATOMIC_ADD_LONG(address, -1)
#define __ATOMIC_EXCH_LONG(address, value) __atomic_exchange_n((volatile int *)(address), value, __ATOMIC_SEQ_CST)
#define __CMP_SWAP_LONG(address, old, value) __sync_bool_compare_and_swap((volatile int *)(address), old, value)

#endif
