#include <pthread.h>
#include <unistd.h>
pthread_t worker;
volatile int count, done;
void *work(void *unused) { while (!done) count++, usleep(1000); return unused; }
void rest(void) { usleep(50000); }
int main(void)
{
    pthread_create(&worker, 0, work, 0);
    rest();
    rest();
    rest();
    done = 1;
    pthread_join(worker, 0);
    return 1;
}
