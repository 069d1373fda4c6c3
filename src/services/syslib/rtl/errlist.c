/* The table of error texts, which old programs use and the host's C library no longer has. */
#include <string.h>

enum { ERRORS = 134 };

int sys_nerr = ERRORS;
char *sys_errlist[ERRORS];

__attribute__((constructor)) static void fill_table(void)
{
    for (int number = 0; number < ERRORS; number++) sys_errlist[number] = strdup(strerror(number));
}
