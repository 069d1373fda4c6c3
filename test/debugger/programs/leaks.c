#include <lib$routines.h>
#include <stdlib.h>
#include <string.h>
static char *kept;
static void keep(int size) { kept = malloc(size); }
static void churn(void) { for (int i = 0; i < 100000; i++) free(realloc(calloc(2, 4), 10)); }
static void cleanup(void) {}
static void farewell(void) {}
int main(void)
{
    int size = 100;
    void *block;
    atexit(cleanup);
    atexit(farewell);
    keep(10);
    keep(30);
    churn();
    lib$get_vm(&size, &block);
    block = strdup("abc");
    return 1;
}
