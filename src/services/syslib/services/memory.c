/* The caller's memory and strings, reached so that a bad address gives a status and no fault. */
#include "call.h"
#include <errno.h>
#include <libdef.h>
#include <link.h>
#include <ssdef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

enum { PAGE = 4096 };

/* Stands before the text of a dynamic string that is ours to free. */
static const uint64_t DYNAMIC_MARK = 0x4453432444594e41;

extern void *__libc_stack_end;

/* The callers' frames are sure to be there. Another thread's stack is further from the first's end than this. */
static int is_on_stack(const void *address, size_t size)
{
    const char *frame = __builtin_frame_address(0), *end = __libc_stack_end, *start = address;
    return (size_t)(end - frame) < 1 << 23 && start >= frame && start < end && size <= (size_t)(end - start);
}

struct extent {
    uintptr_t start, end;
};

/* The executable image's own variables, and its constants, as far as those lie in one piece. */
static struct extent variables, constants;

static int note_segments(struct dl_phdr_info *image, size_t size, void *unused)
{
    uintptr_t protected_end = 0;
    for (const ElfW(Phdr) *each = image->dlpi_phdr; each < image->dlpi_phdr + image->dlpi_phnum; each++) {
        const struct extent extent = { image->dlpi_addr + each->p_vaddr, image->dlpi_addr + each->p_vaddr + each->p_memsz };
        if (each->p_type == PT_LOAD && each->p_flags & PF_R) *(each->p_flags & PF_W ? &variables : &constants) = extent;
        if (each->p_type == PT_GNU_RELRO) protected_end = extent.end;
    }
    if (variables.start < protected_end) variables.start = protected_end;
    return 1;
}

__attribute__((constructor)) static void find_segments(void)
{
    dl_iterate_phdr(note_segments, NULL);
}

static int is_within(struct extent extent, const void *address, size_t size)
{
    return (uintptr_t)address >= extent.start && (uintptr_t)address < extent.end && size <= extent.end - (uintptr_t)address;
}

/* Only for other memory is the host asked to do the copying, which costs a system call. */
static int is_writable(const void *address, size_t size)
{
    return is_on_stack(address, size) || is_within(variables, address, size);
}

size_t dcl$read(void *to, const void *from, size_t size)
{
    if (size == 0 || (uintptr_t)from < PAGE) return 0;
    if (!is_writable(from, size) && !is_within(constants, from, size)) {
        /* The host may give up a whole piece at a fault, so what lies in the first page is a piece of its own. */
        size_t room = PAGE - (uintptr_t)from % PAGE, first = size < room ? size : room;
        struct iovec local = { to, size }, pieces[] = { { (char *)from, first }, { (char *)from + first, size - first } };
        ssize_t done = process_vm_readv(getpid(), &local, 1, pieces, 2, 0);
        if (done >= 0 || errno == EFAULT) return done < 0 ? 0 : done;
    }
    memcpy(to, from, size);
    return size;
}

unsigned dcl$write(void *to, const void *from, size_t size)
{
    if (size == 0) return SS$_NORMAL;
    if ((uintptr_t)to < PAGE) return SS$_ACCVIO;
    if (!is_writable(to, size)) {
        ssize_t done = process_vm_writev(getpid(), &(struct iovec){ (void *)from, size }, 1, &(struct iovec){ to, size }, 1, 0);
        if (done >= 0 || errno == EFAULT) return done == (ssize_t)size ? SS$_NORMAL : SS$_ACCVIO;
    }
    memmove(to, from, size);
    return SS$_NORMAL;
}

unsigned dcl$read_descriptor(const void *address, struct dsc$descriptor *string)
{
    if (!address) return LIB$_INVSTRDES;
    if (dcl$read(string, address, sizeof *string) != sizeof *string) return SS$_ACCVIO;
    /* The 64-bit form has its length and address in the quadwords that follow. */
    if (sizeof(void *) == 4 && string->dsc$w_length == 1 && string->dsc$a_pointer == (char *)-1) {
        dcl$read(&string->dsc$w_length, (const char *)address + 8, 2);
        dcl$read(&string->dsc$a_pointer, (const char *)address + 16, 4);
    }
    /* An array is a string of all its bytes, whose number follows four bytes of flags. */
    if (string->dsc$b_class == DSC$K_CLASS_A) dcl$read(&string->dsc$w_length, (const char *)address + sizeof *string + 4, 2);
    return string->dsc$b_class <= DSC$K_CLASS_VS ? SS$_NORMAL : LIB$_INVSTRDES;
}

unsigned dcl$text_of(const void *descriptor, char **text, size_t *size)
{
    struct dsc$descriptor string;
    char byte;
    unsigned status = dcl$read_descriptor(descriptor, &string);
    if (!(status & 1)) return status;
    *text = string.dsc$a_pointer;
    if (string.dsc$b_class == DSC$K_CLASS_VS) {
        if (dcl$read(&string.dsc$w_length, *text, sizeof(short)) != sizeof(short)) return SS$_ACCVIO;
        *text += sizeof(short);
    }
    *size = string.dsc$w_length;
    for (size_t at = 0; at < *size; at += PAGE - (uintptr_t)(*text + at) % PAGE)
        if (!dcl$read(&byte, *text + at, 1)) return SS$_ACCVIO;
    return SS$_NORMAL;
}

static unsigned assign_dynamic(void *descriptor, struct dsc$descriptor string, const char *text, size_t size)
{
    uint64_t mark = 0, *old = (uint64_t *)string.dsc$a_pointer - 1, *block = size ? malloc(sizeof mark + size) : NULL;
    if (size && !block) return LIB$_INSVIRMEM;
    if (block) {
        *block = DYNAMIC_MARK;
        memcpy(block + 1, text, size);
    }
    if (string.dsc$a_pointer) dcl$read(&mark, old, sizeof mark);
    string.dsc$w_length = size;
    string.dsc$a_pointer = block ? (char *)(block + 1) : NULL;
    unsigned status = dcl$write(descriptor, &string, sizeof string);
    if (!(status & 1)) free(block);
    else if (mark == DYNAMIC_MARK) {
        *(volatile uint64_t *)old = 0;
        free(old);
    }
    return status;
}

static unsigned assign_in_place(struct dsc$descriptor string, const char *text, unsigned short size)
{
    char whole[sizeof size + string.dsc$w_length];
    memcpy(whole, &size, sizeof size);
    memcpy(whole + sizeof size, text, size);
    if (string.dsc$b_class == DSC$K_CLASS_VS) return dcl$write(string.dsc$a_pointer, whole, sizeof size + size);
    memset(whole + sizeof size + size, ' ', string.dsc$w_length - size);
    return dcl$write(string.dsc$a_pointer, whole + sizeof size, string.dsc$w_length);
}

unsigned dcl$assign(void *descriptor, const char *text, size_t size, unsigned short *length)
{
    struct dsc$descriptor string;
    unsigned status = dcl$read_descriptor(descriptor, &string);
    if (!(status & 1)) return status;
    const int is_dynamic = string.dsc$b_class == DSC$K_CLASS_D;
    const size_t room = is_dynamic ? DCL$LONGEST_STRING : string.dsc$w_length;
    const unsigned short kept = size < room ? size : room;
    status = is_dynamic ? assign_dynamic(descriptor, string, text, kept) : assign_in_place(string, text, kept);
    if (status & 1 && length) status = dcl$write(length, &kept, sizeof kept);
    return status & 1 && kept < size ? LIB$_STRTRU : status;
}
