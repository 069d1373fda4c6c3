/* What DEC's C library has and the host's lacks. LINK sends calls to a name with two dollars under the VMS target only. */
#include "call.h"
#include "files.h"
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* As in src/services/routines/c-names.ts. */
enum { LONGEST_NAME = 255, FOR_GETNAME = 0, FOR_GETCWD = 1 };

int vaxc$errno;

static char *ask_name(char *buffer, size_t size, const char *path, uintptr_t use)
{
    char name[LONGEST_NAME + 1] = "";
    dcl$request("decc$$name", "z--", path, use, name);
    if (*name && strlen(name) < size) return strcpy(buffer, name);
    errno = *name ? ERANGE : ENOENT;
    return NULL;
}

static int path_of(int descriptor, char path[4096])
{
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    const ssize_t size = readlink(link, path, 4095);
    path[size < 0 ? 0 : size] = 0;
    return size > 0;
}

char *decc$getname(int descriptor, char *buffer)
{
    static const char *const STANDARD[] = { "SYS$INPUT:", "SYS$OUTPUT:", "SYS$ERROR:" };
    char path[4096];
    if (!path_of(descriptor, path)) return NULL;
    if (ask_name(buffer, LONGEST_NAME + 1, path, FOR_GETNAME)) return buffer;
    return descriptor <= STDERR_FILENO ? strcpy(buffer, STANDARD[descriptor]) : NULL;
}

char *decc$fgetname(FILE *file, char *buffer)
{
    return decc$getname(fileno(file), buffer);
}

/* Whether the third argument of the getcwd that comes next asks for UNIX's form. */
static __thread int wants_unix_style;

int decc$$style(int is_vms)
{
    wants_unix_style = !is_vms;
    return 0;
}

char *decc$$getcwd(char *buffer, size_t size)
{
    char name[LONGEST_NAME + 1];
    const int is_unix = wants_unix_style;
    wants_unix_style = 0;
    if (is_unix) return getcwd(buffer, size);
    if (buffer) return ask_name(buffer, size, "", FOR_GETCWD);
    return ask_name(name, sizeof name, "", FOR_GETCWD) ? strdup(name) : NULL;
}

int decc$isapipe(int descriptor)
{
    struct stat64 file;
    return fstat64(descriptor, &file) == 0 ? S_ISFIFO(file.st_mode) : -1;
}

/* The host's pipes have no message for the end of a file, so the writer lets go of its end. */
int decc$write_eof_to_mbx(int descriptor)
{
    if (decc$isapipe(descriptor) != 1) {
        errno = EINVAL;
        return -1;
    }
    fflush(NULL);
    const int null = open("/dev/null", O_WRONLY), result = dup2(null, descriptor);
    close(null);
    return result < 0 ? -1 : 0;
}

int decc$match_wild(const char *name, const char *pattern)
{
    const char *after_star = NULL, *resume = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = name;
        } else if (*pattern == '%' || *pattern == '?' || *pattern == *name) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++resume;
        } else return 0;
    }
    return !pattern[strspn(pattern, "*")];
}

unsigned decc$fix_time(const void *time)
{
    const uint64_t TICKS_A_SECOND = 10000000, SECONDS_TO_1970 = 3506716800;
    uint64_t ticks;
    if (dcl$read(&ticks, time, sizeof ticks) != sizeof ticks || ticks / TICKS_A_SECOND < SECONDS_TO_1970) return -1;
    return ticks / TICKS_A_SECOND - SECONDS_TO_1970;
}

char *decc$translate_vms(const char *spec)
{
    static __thread char path[LONGEST_NAME + 1];
    return dcl$request("decc$$convert", "z--", spec, (uintptr_t)0, path) == 1 ? path : NULL;
}

typedef int (*action_routine)(char *name, int type, void *data);

/* Hands the program each name, with whether it is a directory's, until it returns false. */
static int convert(const char *name, action_routine action, int is_wild, uintptr_t to_vms, void *data)
{
    char found[LONGEST_NAME + 1];
    int count = 0;
    for (const char *service = is_wild && strpbrk(name, "*%?") ? "decc$$match" : "decc$$convert";;) {
        if (dcl$request(service, "z---", name, to_vms, found, (uintptr_t)count) != 1) return count;
        count++;
        if ((action && !action(found, found[strlen(found) - 1] == ']' ? 2 : 1, data)) || strcmp(service, "decc$$match")) return count;
    }
}

int decc$to_vms(const char *path, action_routine action, int is_wild, int no_directory, void *data)
{
    (void)no_directory;
    return convert(path, action, is_wild, 1, data);
}

int decc$from_vms(const char *spec, action_routine action, int is_wild)
{
    return convert(spec, action, is_wild, 0, NULL);
}

/* As in ../decc/bits/struct_stat.h. */
struct dec_stat {
    const char *device;
    uint64_t number;
    unsigned mode, links, user, group, special_device;
    long size, accessed, modified, changed, block_size, blocks;
    char record_format[8];
};

static int describe(const char *path, const struct stat64 *host, struct dec_stat *file)
{
    *file = (struct dec_stat){ "DKA0", host->st_ino, host->st_mode, host->st_nlink, host->st_uid, host->st_gid, host->st_rdev,
        host->st_size, host->st_atim.tv_sec, host->st_mtim.tv_sec, host->st_ctim.tv_sec, host->st_blksize, host->st_blocks };
    if (S_ISREG(host->st_mode)) dcl$request("decc$$format", "z-", path, file->record_format);
    return 0;
}

int decc$$fstat(int descriptor, struct dec_stat *file)
{
    char path[4096];
    struct stat64 host;
    path_of(descriptor, path);
    return fstat64(descriptor, &host) == 0 ? describe(path, &host, file) : -1;
}

int decc$$stat(const char *name, struct dec_stat *file)
{
    struct dcl$place place;
    struct stat64 host;
    if (!dcl$locate(name, "", DCL$READ, &place)) return -1;
    if (place.descriptor >= 0) return decc$$fstat(place.descriptor, file);
    return stat64(place.path, &host) == 0 ? describe(place.path, &host, file) : -1;
}

int decc$$lstat(const char *name, struct dec_stat *file)
{
    struct stat64 host;
    return lstat64(name, &host) == 0 && S_ISLNK(host.st_mode) ? describe(name, &host, file) : decc$$stat(name, file);
}

int decc$$chmod(const char *name, mode_t mode)
{
    struct dcl$place place;
    return dcl$locate(name, "", DCL$READ, &place) ? chmod(place.path, mode) : -1;
}

DIR *decc$$opendir(const char *name)
{
    struct dcl$place place;
    return opendir(strpbrk(name, ":[<") && dcl$locate(name, "", DCL$READ, &place) ? place.path : name);
}

int decc$$execv(const char *name, char *const *arguments)
{
    struct dcl$place place;
    return execv(dcl$locate(name, ".EXE", DCL$READ, &place) ? place.path : name, arguments);
}

int decc$$execvp(const char *name, char *const *arguments)
{
    struct dcl$place place;
    return execvp(dcl$locate(name, ".EXE", DCL$READ, &place) ? place.path : name, arguments);
}

int decc$$execl(const char *name, ...)
{
    char *arguments[256] = { 0 };
    va_list rest;
    va_start(rest, name);
    for (int i = 0; i < 255 && (arguments[i] = va_arg(rest, char *)); i++) continue;
    va_end(rest);
    return decc$$execv(name, arguments);
}
