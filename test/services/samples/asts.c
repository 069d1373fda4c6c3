/* ASTs, timers, event flags and exit handlers, as the System Services Reference Manual describes them. */
#include <efndef.h>
#include <jpidef.h>
#include <lib$routines.h>
#include <pthread.h>
#include <ssdef.h>
#include <starlet.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static long long soon = -50000, late = -6000000000;
static volatile int rang;
static int reason;

static void ring(int which) { rang = which; }
static void say(int which) { printf(" ast%d:%d", which, lib$ast_in_prog()); }
static void wake(void) { sys$wake(0, 0); }
static void *waker(void *unused) { usleep(20000); wake(); return unused; }

static void nest(void)
{
    sys$dclast(say, 2);
    printf(" outer");
}

static void churn(void)
{
    char *text = malloc(5000);
    snprintf(text, 5000, "%f", 1.5);
    free(text);
    if (++rang < 30) sys$setimr(EFN$C_ENF, &(long long){ -10000 }, churn);
}

static void leave(int *status, char *name) { printf("%s %d\n", name, *status); }

int main(void)
{
    static struct { void *link, *handler; long count; int *status; char *name; }
        first = { 0, leave, 2, &reason, "first" }, second = { 0, leave, 2, &reason, "second" }, third = { 0, leave, 2, &reason, "third" };
    int state, block[2] = { 0 }, pid;
    struct { short size, code; void *buffer, *length; int end; } items = { 4, JPI$_PID, &pid };
    pthread_t thread;

    printf("declared:");
    sys$dclast(say, -1);
    sys$dclast(nest);
    printf(" %d", sys$setast(0));
    sys$dclast(say, 3);
    printf(" held");
    printf(" %d %d\n", sys$setast(1), lib$ast_in_prog());

    sys$setimr(0, &soon, ring, 7);
    while (!rang) continue;
    printf("computing: %d\n", rang);

    rang = 0;
    churn();
    while (rang < 30) free(calloc(1, 5000 + rang));
    printf("allocating: %d\n", rang);

    sys$setimr(0, &soon, ring, 8);
    printf("sleeping: %d", usleep(100000));
    while (rang != 8) continue;
    sys$setimr(0, &soon, ring, 9, 1);
    while (rang != 9) continue;

    sys$setimr(1, &late, ring, 1);
    sys$setimr(2, &soon);
    sys$wflor(0, 6);
    sys$readef(1, &state);
    printf("\nflags: %d", state & 6);
    sys$cantim(1);
    sys$setimr(1, &soon);
    sys$wfland(0, 6);
    printf(" %d %d %d", sys$readef(1, &state), sys$wflor(64, 1), sys$setimr(0, (void *)8));
    sys$getjpi(5, 0, 0, &items, block, say, 4);
    printf(" %d %d\n", sys$synch(5, block), sys$synch(5, (void *)8));

    wake();
    wake();
    sys$hiber();
    sys$setimr(0, &soon, wake);
    sys$hiber();
    sys$schdwk(0, 0, &soon, &soon);
    sys$hiber();
    sys$hiber();
    sys$canwak(0, 0);
    pthread_create(&thread, NULL, waker, NULL);
    sys$hiber();
    pthread_join(thread, NULL);
    puts("woken");

    sys$setimr(0, &late, ring);
    sys$dclexh(&first);
    sys$dclexh(&second);
    sys$dclexh(&third);
    printf("cancelled: %d", sys$canexh(&second));
    printf(" %d\n", sys$canexh(&second) == SS$_NOHANDLER);
    sys$exit(3);
}
