/*
 * The routines of the C library that DEC's has mean more: names are VMS file specifications, getenv sees logical names
 * and symbols, and system runs DCL. LINK sends a program's calls here. src/services/routines/c-library.ts has the rules.
 */
#include "files.h"
#include "../rtl/channel.h"
#include "call.h"
#include <errno.h>
#include <fcntl.h>
#include <libdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#pragma weak dcl$channel

/* A name that can be no logical name, and is a host file as it stands, needs nobody to explain it. */
static int is_plain(const char *name, enum dcl$use use)
{
    struct stat file;
    if (strncmp(name, "/dev/", 5) == 0 || strncmp(name, "/proc/", 6) == 0) return 1;
    if (!strpbrk(name, "./") || stat(name, &file) != 0) return 0;
    return use == DCL$READ || !S_ISREG(file.st_mode);
}

int dcl$locate(const char *name, const char *defaults, enum dcl$use use, struct dcl$place *place)
{
    *place = (struct dcl$place){ .descriptor = -1 };
    if (!name || strlen(name) >= sizeof place->path) {
        errno = name ? ENAMETOOLONG : EFAULT;
        return 0;
    }
    strcpy(place->path, name);
    if (!is_plain(name, use)) dcl$request("decc$locate", "zz--", name, defaults, (uintptr_t)use, place);
    if (place->error) errno = place->error;
    return !place->error;
}

static enum dcl$use use_of(int flags)
{
    if (flags & O_CREAT && flags & O_EXCL) return DCL$CREATE_FIRST;
    if (flags & O_TRUNC) return flags & O_CREAT ? DCL$CREATE : DCL$SUPERSEDE;
    return flags & O_CREAT ? DCL$UPDATE_OR_CREATE : (flags & O_ACCMODE) == O_RDONLY ? DCL$READ : DCL$UPDATE;
}

/* The RMS options of the call that comes next, a line each. Under the HOST target they have no effect. */
static __thread char options[1024];

int decc$$options(const char *option, ...)
{
    va_list rest;
    va_start(rest, option);
    for (*options = 0; option && sizeof(void *) == 4; option = va_arg(rest, const char *)) {
        const size_t used = strlen(options);
        /* "acc" and "err" are followed by a routine and its argument. */
        if (!strchr(option, '=')) break;
        snprintf(options + used, sizeof options - used, "%s\n", option);
    }
    va_end(rest);
    return 0;
}

int decc$open(const char *name, int flags, int mode)
{
    struct dcl$place place;
    char given[sizeof options], defaults[256] = "";
    strcpy(given, options);
    *options = 0;
    if (strcasestr(given, "dna")) sscanf(strcasestr(given, "dna") + 3, " = %255[^\n]", defaults);
    if (!dcl$locate(name, defaults, use_of(flags), &place)) return -1;
    if (place.is_new && *given) dcl$request("decc$$attributes", "zz", place.path, given);
    if (place.descriptor >= 0) {
        fflush(NULL);
        return dup(place.descriptor);
    }
    /* A mode of zero asks for the default protection. */
    int descriptor = open(place.path, place.is_new ? flags & ~O_EXCL : flags, mode & 0777 ? mode : 0666);
    struct stat file;
    if (descriptor >= 0 && place.is_new && flags & O_CREAT && mode & 0777 && fstat(descriptor, &file) == 0)
        fchmod(descriptor, mode & (file.st_mode | (file.st_mode & 0444) >> 2) & 0777);
    return descriptor;
}

int decc$creat(const char *name, int mode)
{
    return decc$open(name, O_RDWR | O_CREAT | O_TRUNC, mode);
}

/* A file of counted records has a null near its start. The shell then makes a copy as lines, which is read in its place. */
static int as_lines(int descriptor)
{
    char start[512], path[4096] = "", link[32], copy[256];
    const int error = errno;
    const ssize_t size = &dcl$channel && dcl$channel >= 0 ? pread(descriptor, start, sizeof start, 0) : 0;
    errno = error;
    if (size <= 0 || !memchr(start, 0, size)) return descriptor;
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    if (readlink(link, path, sizeof path - 1) < 0 || dcl$request("decc$$lines", "z-", path, copy) != 1) return descriptor;
    close(descriptor);
    descriptor = open(copy, O_RDONLY);
    unlink(copy);
    return descriptor;
}

static int open_for(const char *name, const char *mode)
{
    const int access = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    const int creation = *mode == 'w' ? O_CREAT | O_TRUNC : *mode == 'a' ? O_CREAT | O_APPEND : 0;
    if (access == O_RDONLY && !strchr(mode, 'b')) return as_lines(decc$open(name, access, 0));
    if (*mode && strchr("rwa", *mode)) return decc$open(name, access | creation | (strchr(mode, 'x') ? O_EXCL : 0), 0);
    errno = EINVAL;
    return -1;
}

FILE *decc$fopen(const char *name, const char *mode)
{
    const int descriptor = open_for(name, mode);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (descriptor >= 0 && !file) close(descriptor);
    return file;
}

FILE *decc$freopen(const char *name, const char *mode, FILE *file)
{
    if (!name) return freopen(name, mode, file);
    const int descriptor = open_for(name, mode);
    if (descriptor < 0) return NULL;
    file = freopen("/dev/null", mode, file);
    if (file) dup2(descriptor, fileno(file));
    close(descriptor);
    return file;
}

int decc$stat(const char *name, struct stat *file)
{
    struct dcl$place place;
    if (!dcl$locate(name, "", DCL$READ, &place)) return -1;
    return place.descriptor >= 0 ? fstat(place.descriptor, file) : stat(place.path, file);
}

int decc$access(const char *name, int mode)
{
    struct dcl$place place;
    if (!dcl$locate(name, "", DCL$READ, &place)) return -1;
    return place.descriptor >= 0 ? 0 : access(place.path, mode);
}

/* These services give a host error number as their status. With no shell to be had, the host's own routine serves. */
#define IN_SHELL(on_host, ...) \
    const unsigned error = dcl$request(__VA_ARGS__); \
    if (error == LIB$_NOCLI) return on_host; \
    if (error) errno = error == 1 || error > 255 ? EPERM : error; \
    return error ? -1 : 0

int decc$remove(const char *name)
{
    IN_SHELL(remove(name), "decc$remove", "z", name);
}

int decc$unlink(const char *name)
{
    return decc$remove(name);
}

int decc$delete(const char *name)
{
    return decc$remove(name);
}

int decc$rename(const char *from, const char *to)
{
    IN_SHELL(rename(from, to), "decc$rename", "zz", from, to);
}

int decc$chdir(const char *name)
{
    IN_SHELL(chdir(name), "decc$chdir", "z", name);
}

int decc$mkdir(const char *name, int mode)
{
    IN_SHELL(mkdir(name, mode), "decc$mkdir", "z-", name, (uintptr_t)mode);
}

/* Programs keep what getenv returns, so each value stays for good. */
static char *keep(const char *text, size_t size)
{
    static struct kept {
        struct kept *next;
        char text[];
    } *first;
    for (struct kept *each = first; each; each = each->next)
        if (strlen(each->text) == size && strncmp(each->text, text, size) == 0) return each->text;
    struct kept *added = calloc(1, sizeof *added + size + 1);
    if (!added) return NULL;
    if (size > 0) memcpy(added->text, text, size);
    added->next = first;
    first = added;
    return added->text;
}

char *decc$getenv(const char *name)
{
    struct dsc$descriptor value = { 0, DSC$K_DTYPE_T, DSC$K_CLASS_D, NULL };
    char *text = getenv(name);
    /* Outside the shell, only a name that looks like one of VMS's is worth starting a shell for. */
    if (text || ((!&dcl$channel || dcl$channel < 0) && !strchr(name, '$'))) return text;
    if (dcl$request("decc$getenv", "zo", name, &value) & 1) text = keep(value.dsc$a_pointer, value.dsc$w_length);
    dcl$assign(&value, "", 0, NULL);
    return text;
}

int decc$system(const char *command)
{
    return command ? dcl$request("decc$system", "z", command) : 1;
}
