/* The host's <unistd.h>, which is also <unixlib.h> and <processes.h>, and DEC's additions. */
#include_next <unistd.h>

#if !defined __UNIXLIB_LOADED && !defined __cplusplus
#define __UNIXLIB_LOADED
char *decc$translate_vms(const char *);
int decc$to_vms(), decc$from_vms();
unsigned int decc$fix_time(void *);
#define __FEATURE_MODE_DEFVAL 0
#define __FEATURE_MODE_CURVAL 1
#define __FEATURE_MODE_MINVAL 2
#define __FEATURE_MODE_MAXVAL 3
#define __FEATURE_MODE_INIT_STATE 4
char *getname();
int isapipe(int), decc$write_eof_to_mbx(int), decc$match_wild();
int decc$feature_get_index(), decc$feature_get_value(), decc$feature_set_value(), decc$feature_get(), decc$feature_set();
char *decc$feature_get_name();
#endif
