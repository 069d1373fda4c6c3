/* An image that refers to LIB$INITIALIZE calls each routine in the program section of that name, before its main one. */
typedef void (*initializer)(void);

extern const initializer __start_lib_initialize[] __attribute__((weak, visibility("hidden")));
extern const initializer __stop_lib_initialize[] __attribute__((weak, visibility("hidden")));

__attribute__((constructor(200))) void lib$initialize(void)
{
    for (const initializer *each = __start_lib_initialize; each < __stop_lib_initialize; each++)
        if (*each) (*each)();
}
