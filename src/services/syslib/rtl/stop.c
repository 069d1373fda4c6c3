/* Conditions that end the image. They travel as a signal, so that shareable images reach the executable's handler. */
#include "channel.h"
#include <pthread.h>
#include <signal.h>
#include <ssdef.h>

void dcl$stop(unsigned status)
{
    pthread_sigqueue(pthread_self(), SIGILL, (union sigval){ .sival_int = status });
}

/* LINK sends here each call of a routine that no module defines. */
void dcl$call_undefined(void)
{
    dcl$stop(SS$_CALLUNDEFSYM);
}
