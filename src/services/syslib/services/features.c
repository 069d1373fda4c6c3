/* The C library's feature settings. Each is kept for the program to read back, and a logical name gives its first value. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

char *decc$getenv(const char *name);

enum mode { DEFAULT, CURRENT, MINIMUM, MAXIMUM, STATE };
enum state { UNINITIALIZED, FROM_LOGICAL, FROM_PROGRAM };

#define SWITCH(name) { "DECC$" #name, 1 }
#define NUMBER(name, maximum) { "DECC$" #name, maximum }

static struct feature {
    const char *name;
    int maximum, initial, current;
    enum state state;
} features[] = {
    SWITCH(ACL_ACCESS_CHECK), SWITCH(ALLOW_REMOVE_OPEN_FILES), SWITCH(ALLOW_UNPRIVILEGED_NICE), SWITCH(ARGV_PARSE_STYLE),
    NUMBER(DEFAULT_LRL, 32767), SWITCH(DEFAULT_UDF_RECORD), SWITCH(DETACHED_CHILD_PROCESS), SWITCH(DISABLE_POSIX_ROOT),
    SWITCH(DISABLE_TO_VMS_LOGNAME_TRANSLATION), SWITCH(EFS_CASE_PRESERVE), SWITCH(EFS_CASE_SPECIAL), SWITCH(EFS_CHARSET),
    SWITCH(EFS_FILE_TIMESTAMPS), SWITCH(EFS_NO_DOTS_IN_DIRNAME), SWITCH(ENABLE_GETENV_CACHE),
    SWITCH(ENABLE_TO_VMS_LOGNAME_CACHE), NUMBER(EXEC_FILEATTR_INHERITANCE, 2), SWITCH(FILENAME_UNIX_NO_VERSION),
    SWITCH(FILENAME_UNIX_ONLY), SWITCH(FILENAME_UNIX_REPORT), SWITCH(FILE_OWNER_UNIX), SWITCH(FILE_PERMISSION_UNIX),
    SWITCH(FILE_SHARING), SWITCH(FIXED_LENGTH_SEEK_TO_EOF), SWITCH(GLOB_UNIX_STYLE), SWITCH(MAILBOX_CTX_STM),
    SWITCH(NO_ROOTED_SEARCH_LISTS), NUMBER(PIPE_BUFFER_QUOTA, INT_MAX), NUMBER(PIPE_BUFFER_SIZE, 65535),
    SWITCH(POPEN_NO_CRLF_REC_ATTR), NUMBER(POSIX_COMPLIANT_PATHNAMES, 4), SWITCH(POSIX_SEEK_STREAM_FILE),
    SWITCH(POSIX_STYLE_UID), SWITCH(READDIR_DROPDOTNOTYPE), SWITCH(READDIR_KEEPDOTDIR), SWITCH(RENAME_ALLOW_DIR),
    SWITCH(RENAME_NO_INHERIT), SWITCH(SELECT_IGNORES_INVALID_FD), SWITCH(STDIO_CTX_EOL), SWITCH(STREAM_PIPE),
    SWITCH(STRTOL_ERANGE), NUMBER(UMASK, 0777), NUMBER(UNIX_LEVEL, 100), SWITCH(UNIX_PATH_BEFORE_LOGNAME),
    SWITCH(USE_JPI$_CREATOR), SWITCH(VALIDATE_SIGNAL_IN_KILL), SWITCH(WRITE_SHORT_RECORDS), SWITCH(XPG4_STRPTIME),
};

/* Indexes start at 1. */
enum { LAST = sizeof features / sizeof *features };

static int refuse(void)
{
    errno = EINVAL;
    return -1;
}

static struct feature *feature_at(int index)
{
    if (index < 1 || index > LAST) return NULL;
    struct feature *feature = &features[index - 1];
    const char *text = feature->state == UNINITIALIZED ? decc$getenv(feature->name) : NULL;
    if (text && *text) {
        feature->current = strchr("ETYety", *text) ? 1 : atoi(text);
        feature->state = FROM_LOGICAL;
    }
    return feature;
}

int decc$feature_get_index(const char *name)
{
    for (int i = 0; name && i < LAST; i++)
        if (strcasecmp(features[i].name, name) == 0) return i + 1;
    return refuse();
}

const char *decc$feature_get_name(int index)
{
    if (index >= 1 && index <= LAST) return features[index - 1].name;
    refuse();
    return NULL;
}

int decc$feature_get_value(int index, enum mode mode)
{
    const struct feature *feature = feature_at(index);
    if (!feature) return refuse();
    switch (mode) {
    case DEFAULT: return feature->initial;
    case CURRENT: return feature->state == UNINITIALIZED ? feature->initial : feature->current;
    case MINIMUM: return 0;
    case MAXIMUM: return feature->maximum;
    case STATE: return feature->state;
    default: return refuse();
    }
}

/* Gives the value that it replaces. */
int decc$feature_set_value(int index, enum mode mode, int value)
{
    struct feature *feature = feature_at(index);
    if (!feature || mode > CURRENT || value < 0 || value > feature->maximum) return refuse();
    const int before = decc$feature_get_value(index, mode);
    if (mode == DEFAULT) feature->initial = value;
    else {
        feature->current = value;
        feature->state = FROM_PROGRAM;
    }
    return before;
}

int decc$feature_get(const char *name, enum mode mode)
{
    return decc$feature_get_value(decc$feature_get_index(name), mode);
}

int decc$feature_set(const char *name, enum mode mode, int value)
{
    return decc$feature_set_value(decc$feature_get_index(name), mode, value);
}
