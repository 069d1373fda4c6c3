/* Fortran's STOP as DEC has it: what follows the word is only shown, and the image ends with success. */
#include <ssdef.h>
#include <stdio.h>
#include <stdlib.h>

static void stop(const char *text, size_t length, int status)
{
    if (length > 0) fprintf(stderr, "%.*s\n", (int)length, text);
    exit(status);
}

void for$stop_string(const char *text, size_t length)
{
    stop(text, length, SS$_NORMAL);
}

void for$stop_numeric(int number)
{
    char text[16];
    stop(text, snprintf(text, sizeof text, "%d", number), SS$_NORMAL);
}

/* ERROR STOP is newer than DEC Fortran. Its code would often be 1, which here means success. */
void for$error_stop_string(const char *text, size_t length)
{
    stop(text, length, SS$_ABORT);
}

void for$error_stop_numeric(int number)
{
    char text[16];
    stop(text, snprintf(text, sizeof text, "%d", number), SS$_ABORT);
}
