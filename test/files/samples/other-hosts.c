/* Preloaded, this makes the local disk act as the file system that STAND_IN names.
 *
 * nfs      as flock(2) has it: a file's flock is an fcntl lock on all of it, and a folder's binds no other client
 * nolockd  the same with its lock service down
 * fuse     without link
 * exfat    without link, and blind to case below a folder named "work"
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define SPELT(path) spelt(path, (char[PATH_MAX]){0})

static int is(const char *kind) { return strcmp(getenv("STAND_IN"), kind) == 0; }
static int is_nfs(void) { return is("nfs") || is("nolockd"); }
static int fail(int cause) { errno = cause; return -1; }

/* The path with each name as its folder lists it. */
static const char *spelt(const char *path, char *copy) {
  if (!path || !is("exfat") || !strstr(path, "/work/")) return path;
  strcpy(copy, path);
  for (char *slash = strstr(copy, "/work/") + 5; slash; slash = strchr(slash + 1, '/')) {
    size_t length = strcspn(slash + 1, "/");
    *slash = 0;
    DIR *folder = opendir(copy);
    *slash = '/';
    if (!folder) break;
    for (struct dirent *each; (each = readdir(folder));)
      if (strlen(each->d_name) == length && !strncasecmp(each->d_name, slash + 1, length))
        memcpy(slash + 1, each->d_name, length);
    closedir(folder);
  }
  return copy;
}

int statfs64(const char *path, struct statfs64 *facts) {
  int result = REAL(statfs64)(path, facts);
  facts->f_type = is_nfs() ? 0x6969 : is("fuse") ? 0x65735546 : 0x2011bab0;
  return result;
}

int fcntl(int descriptor, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  if (is("nolockd") && command >= F_OFD_GETLK && command <= F_OFD_SETLKW) return fail(ENOLCK);
  return REAL(fcntl)(descriptor, command, argument);
}

int flock(int descriptor, int how) {
  if (!is_nfs()) return REAL(flock)(descriptor, how);
  struct stat status;
  if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) return 0;
  struct flock all = {.l_type = how & LOCK_UN ? F_UNLCK : how & LOCK_EX ? F_WRLCK : F_RDLCK};
  return fcntl(descriptor, how & LOCK_NB ? F_OFD_SETLK : F_OFD_SETLKW, &all);
}

int link(const char *from, const char *to) { return is_nfs() ? REAL(link)(from, to) : fail(is("fuse") ? ENOSYS : EPERM); }

/* As on FUSE's exFAT, the new name is spelt as it was asked for. */
int rename(const char *from, const char *to) {
  const char *old = SPELT(to);
  int result = REAL(rename)(SPELT(from), old);
  if (result == 0 && strcmp(old, to)) REAL(rename)(old, to);
  return result;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  return REAL(open64)(SPELT(path), flags, mode);
}

/* Node asks for a file's status this way. */
long syscall(long number, ...) {
  long given[6];
  char copy[PATH_MAX];
  va_list rest;
  va_start(rest, number);
  for (int at = 0; at < 6; at++) given[at] = va_arg(rest, long);
  va_end(rest);
  if (number == SYS_statx) given[1] = (long)spelt((char *)given[1], copy);
  return REAL(syscall)(number, given[0], given[1], given[2], given[3], given[4], given[5]);
}
