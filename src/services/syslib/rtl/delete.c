/* What DEC C's library has, and the host's has under another name. */
#include <unistd.h>

int delete(const char *file)
{
    return unlink(file);
}
