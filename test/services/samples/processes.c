#include <accdef.h>
#include <clidef.h>
#include <descrip.h>
#include <dvidef.h>
#include <fscndef.h>
#include <iodef.h>
#include <jpidef.h>
#include <lib$routines.h>
#include <prcdef.h>
#include <prvdef.h>
#include <starlet.h>
#include <stdio.h>
#include <string.h>
#include <syidef.h>
#include <uaidef.h>

#define TEXT(text) &(struct dsc$descriptor_s){ sizeof text - 1, DSC$K_DTYPE_T, DSC$K_CLASS_S, text }

static unsigned short box, iosb[4];
static char text[100];
static void hear(int what) { printf("ast %d\n", what); }

static void mailboxes(void)
{
    sys$qiow(0, box, IO$_READVBLK | IO$M_NOW, iosb, 0, 0, text, 9, 0, 0, 0, 0);
    printf("empty %d\n", iosb[0]);
    sys$qiow(0, box, IO$_SETMODE | IO$M_WRTATTN, iosb, 0, 0, hear, 5, 0, 0, 0, 0);
    sys$qiow(0, box, IO$_WRITEVBLK | IO$M_NOW, iosb, 0, 0, "abcdef", 6, 0, 0, 0, 0);
    sys$qiow(0, box, IO$_READVBLK, iosb, 0, 0, text, 4, 0, 0, 0, 0);
    printf("short %d %.*s\n", iosb[0], iosb[1], text);
    sys$qio(0, box, IO$_READVBLK, iosb, 0, 0, text, 4, 0, 0, 0, 0);
    sys$cancel(box);
    printf("cancelled %d, no channel %d\n", iosb[0], sys$dassgn(999));
}

static void create(int flags)
{
    unsigned code = DVI$_UNIT, unit, pid;
    struct ACCDEF *account = (void *) text;
    lib$getdvi(&code, &box, 0, &unit);
    printf("created %d", sys$creprc(&pid, TEXT("CHILD"), 0, 0, 0, 0, 0, 0, 4, 0, unit, flags | PRC$M_HIBER));
    printf(" woken %d", sys$wake(&pid, 0));
    sys$qiow(0, box, IO$_READVBLK, iosb, 0, 0, text, sizeof text, 0, 0, 0, 0);
    printf(" ended %d %d %d\n", iosb[1], account->acc$l_finalsts, account->acc$l_pid == pid);
}

static void facts(void)
{
    struct { short size, code; char *at; } fields[] = { { 0, FSCN$_NAME }, { 0, FSCN$_DIRECTORY }, { 0 } };
    struct { short size, code; void *buffer, *length; } items[] = { { 8, SYI$_VERSION, text }, { 0 } };
    unsigned flags, id = -1, privileges[2] = { PRV$M_SYSPRV }, before[2], count = 0;
    sys$filescan(TEXT("DISK:[A.B]NOTE.TXT;3 rest"), fields, &flags);
    printf("%.*s %.*s %x\n", fields[0].size, fields[0].at, fields[1].size, fields[1].at, flags);
    sys$getsyiw(0, 0, 0, items, 0, 0, 0);
    printf("%.4s\n", text);
    items[0].code = UAI$_DEFCLI;
    sys$getuai(0, 0, TEXT("ROOT"), items, 0, 0, 0);
    printf("%.*s\n", text[0], text + 1);
    items[0].code = JPI$_PID;
    while (sys$getjpiw(0, &id, 0, items, 0, 0, 0) & 1) count++;
    sys$setprv(0, privileges, 0, 0);
    sys$setprv(0, 0, 0, before);
    printf("%d %d\n", count > 1, before[0] & PRV$M_SYSPRV);
}

int main(void)
{
    unsigned nowait = CLI$M_NOWAIT, status = 0;
    unsigned char flag = 3;
    sys$crembx(0, &box, 100, 0, 0, 0, 0, 0);
    mailboxes();
    create(0);
    create(PRC$M_DETACH);
    lib$spawn(TEXT("EXIT 3"), 0, 0, &nowait, 0, 0, &status, &flag, hear, 6);
    sys$waitfr(flag);
    printf("spawned %d\n", status);
    facts();
    return 1;
}
