#include <descrip.h>
#include <iodef.h>
#include <starlet.h>
#include <stdio.h>

static unsigned short channel, iosb[4];
static volatile int heard;
static void hear(int what) { heard = what; }

static void ask(const char *prompt, int modifiers, int size, int seconds, int *mask)
{
    char text[40];
    sys$qiow(0, channel, IO$_READPROMPT | modifiers, iosb, 0, 0, text, size, seconds, mask, prompt, 2);
    printf("[%d %.*s %d %d]\n", iosb[0], iosb[1], text, iosb[2], iosb[3]);
}

static void await(const char *word)
{
    puts(word);
    for (heard = 0; !heard;) continue;
    printf("heard %d\n", heard);
}

int main(void)
{
    $DESCRIPTOR(terminal, "TT");
    int control_g[2] = { 0, 1 << 7 };
    char line[20];
    sys$assign(&terminal, &channel, 0, 0);
    ask("1>", 0, 40, 0, 0);
    ask("2>", IO$M_NOECHO | IO$M_CVTLOW, 1, 0, 0);
    ask("3>", IO$M_ESCAPE, 40, 0, 0);
    ask("4>", IO$M_TIMED, 40, 0, 0);
    ask("5>", 0, 40, 0, control_g);
    sys$qiow(0, channel, IO$_SETMODE | IO$M_CTRLCAST, iosb, 0, 0, hear, 77, 0, 0, 0, 0);
    await("cancel me");
    sys$qiow(0, channel, IO$_SETMODE | IO$M_OUTBAND, iosb, 0, 0, hear, control_g, 0, 0, 0, 0);
    await("ring me");
    puts("own read");
    printf("got %s", fgets(line, sizeof line, stdin));
    ask("6>", 0, 40, 0, 0);
    return 1;
}
