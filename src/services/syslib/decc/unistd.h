/* The host's <unistd.h>, which is also <unixlib.h> and <processes.h>, and DEC's additions. */
#include_next <unistd.h>

#if !defined __UNIXLIB_LOADED && !defined __cplusplus
#define __UNIXLIB_LOADED
char *decc$translate_vms(const char *);
int decc$to_vms(), decc$from_vms();
unsigned int decc$fix_time(void *);
char *getname();
#endif
