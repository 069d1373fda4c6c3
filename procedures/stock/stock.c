/*
 * Stock keeping for several clerks at once. BUILD.COM builds it.
 *
 * The parts are the records of an indexed file. A clerk who is changing a part holds a lock that is named after it.
 * Each clerk has a desk, which is a lock and a mailbox with the same number; news of a change goes to the mailboxes of
 * the other desks, where an AST shows it and draws the list again.
 */
#include <descrip.h>
#include <iodef.h>
#include <lckdef.h>
#include <lib$routines.h>
#include <rms.h>
#include <smg$routines.h>
#include <smgdef.h>
#include <ssdef.h>
#include <starlet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <trmdef.h>

#define DESKS 8
#define LIST_ROWS 12
#define LARGEST_QUANTITY 999999

struct part { char code[8], description[24], quantity[6]; };
struct status_block { unsigned short status, count; unsigned int id; };

static struct FAB fab;
static struct RAB rab;
static unsigned int pasteboard, keyboard, list, menu, form, news;
static int desk;
static unsigned short mailbox;
static struct status_block received;
static char letter[80];

static void check(int status)
{
    if (!(status & 1)) lib$stop(status);
}

static struct dsc$descriptor_s describe(const char *text)
{
    struct dsc$descriptor_s descriptor = { strlen(text), DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)text };
    return descriptor;
}

static void put_line(unsigned int display, const char *text)
{
    struct dsc$descriptor_s line = describe(text);
    check(smg$put_line(&display, &line));
}

static unsigned int window(const char *title, int row, int column, int rows, int columns)
{
    struct dsc$descriptor_s label = describe(title);
    unsigned int display;
    check(smg$create_virtual_display(&rows, &columns, &display));
    check(smg$label_border(&display, &label));
    check(smg$paste_virtual_display(&display, &pasteboard, &row, &column));
    return display;
}

/* Gives the lock's identifier, or 0 if another clerk has it. */
static unsigned int try_lock(const char *name)
{
    struct dsc$descriptor_s resource = describe(name);
    struct status_block lock;
    int status = sys$enqw(0, LCK$K_EXMODE, &lock, LCK$M_NOQUEUE, &resource, 0, 0, 0, 0, 0, 0, 0);
    if (status == SS$_NOTQUEUED) return 0;
    check(status);
    return lock.id;
}

/* The list has a record stream of its own, since an AST may draw it in the middle of a change. */
static void draw_list(void)
{
    struct RAB reader = cc$rms_rab;
    struct part part;
    char line[60];
    int row;
    reader.rab$l_fab = &fab;
    reader.rab$l_rop = RAB$M_NLK | RAB$M_RRL;
    reader.rab$l_ubf = (char *)&part;
    reader.rab$w_usz = sizeof part;
    check(sys$connect(&reader));
    smg$begin_display_update(&list);
    smg$erase_display(&list);
    for (row = 0; row < LIST_ROWS && sys$get(&reader) & 1; row++) {
        sprintf(line, " %.8s %.24s %.6s", part.code, part.description, part.quantity);
        put_line(list, line);
    }
    smg$end_display_update(&list);
    check(sys$disconnect(&reader));
}

static void await_news(void);

static void show_news(void)
{
    if (!(received.status & 1)) return;
    letter[received.count] = '\0';
    put_line(news, letter);
    draw_list();
    smg$set_cursor_rel(&form);
    await_news();
}

static void await_news(void)
{
    check(sys$qio(1, mailbox, IO$_READVBLK, &received, show_news, 0, letter, sizeof letter - 1, 0, 0, 0, 0));
}

static struct dsc$descriptor_s desk_name(int number)
{
    static char name[20];
    sprintf(name, "STOCK_DESK_%d", number);
    return describe(name);
}

static void take_desk(void)
{
    struct dsc$descriptor_s name;
    for (desk = 1; desk <= DESKS; desk++) {
        name = desk_name(desk);
        if (try_lock(name.dsc$a_pointer)) break;
    }
    if (desk > DESKS) lib$stop(SS$_EXQUOTA);
    /* A permanent mailbox has its name in the system's table, where other jobs find it. */
    check(sys$crembx(1, &mailbox, sizeof letter, 0, 0, 0, &name, 0));
    check(sys$delmbx(mailbox));
}

static void tell_everyone(const char *text)
{
    int other;
    sys$setast(0);
    put_line(news, text);
    draw_list();
    sys$setast(1);
    for (other = 1; other <= DESKS; other++) {
        struct dsc$descriptor_s name = desk_name(other);
        unsigned short channel;
        if (other == desk || !(sys$assign(&name, &channel, 0, 0) & 1)) continue;
        sys$qiow(0, channel, IO$_WRITEVBLK | IO$M_NOW | IO$M_NORSWAIT, 0, 0, 0, (char *)text, strlen(text), 0, 0, 0, 0);
        sys$dassgn(channel);
    }
}

/* Fills a field, with blanks after the answer. Gives the answer's length, which is 0 for Ctrl/Z. */
static int ask(const char *question, char *field, int size, unsigned int modifiers)
{
    struct dsc$descriptor_s prompt = describe(question), answer = { size, DSC$K_DTYPE_T, DSC$K_CLASS_S, field };
    unsigned short length;
    return smg$read_string(&keyboard, &answer, &prompt, 0, &modifiers, 0, 0, &length, 0, &form) & 1 ? length : 0;
}

static void add_part(void)
{
    struct part part;
    char text[80];
    if (!ask("Code: ", part.code, sizeof part.code, TRM$M_TM_CVTLOW)) return;
    if (!ask("Description: ", part.description, sizeof part.description, 0)) return;
    memcpy(part.quantity, "     0", sizeof part.quantity);
    rab.rab$l_rbf = (char *)&part;
    rab.rab$w_rsz = sizeof part;
    if (sys$put(&rab) == RMS$_DUP) {
        put_line(form, "There is such a part already.");
        return;
    }
    check(rab.rab$l_sts);
    sprintf(text, "Desk %d added %.8s", desk, part.code);
    tell_everyone(text);
}

static void change_quantity(struct part *part, int sign)
{
    char text[80] = "";
    int amount, quantity;
    rab.rab$l_kbf = part->code;
    rab.rab$b_ksz = sizeof part->code;
    rab.rab$l_ubf = (char *)part;
    rab.rab$w_usz = sizeof *part;
    if (sys$get(&rab) == RMS$_RNF) {
        put_line(form, "There is no such part.");
        return;
    }
    check(rab.rab$l_sts);
    if (!ask("How many: ", text, 7, 0)) return;
    amount = atoi(text);
    sprintf(text, "%.6s", part->quantity);
    quantity = atoi(text) + sign * amount;
    if (amount <= 0 || quantity < 0 || quantity > LARGEST_QUANTITY) {
        put_line(form, "That many cannot be.");
        return;
    }
    sprintf(text, "%6d", quantity);
    memcpy(part->quantity, text, sizeof part->quantity);
    rab.rab$l_rbf = (char *)part;
    rab.rab$w_rsz = sizeof *part;
    check(sys$update(&rab));
    sprintf(text, "Desk %d %s %d of %.8s", desk, sign > 0 ? "received" : "issued", amount, part->code);
    tell_everyone(text);
}

static void move_stock(int sign)
{
    struct part part;
    char name[32];
    unsigned int lock;
    if (!ask("Code: ", part.code, sizeof part.code, TRM$M_TM_CVTLOW)) return;
    sprintf(name, "STOCK_PART_%.8s", part.code);
    lock = try_lock(name);
    if (!lock) {
        put_line(form, "Another clerk is changing that part.");
        return;
    }
    change_quantity(&part, sign);
    sys$free(&rab);
    check(sys$deq(lock, 0, 0, 0));
}

static void open_stock(void)
{
    fab = cc$rms_fab;
    fab.fab$l_fna = "STOCK.DAT";
    fab.fab$b_fns = strlen(fab.fab$l_fna);
    fab.fab$b_fac = FAB$M_GET | FAB$M_PUT | FAB$M_UPD;
    fab.fab$b_shr = FAB$M_SHRGET | FAB$M_SHRPUT | FAB$M_SHRUPD | FAB$M_MSE;
    check(sys$open(&fab));
    rab = cc$rms_rab;
    rab.rab$l_fab = &fab;
    rab.rab$b_rac = RAB$C_KEY;
    check(sys$connect(&rab));
}

int main(void)
{
    enum { RECEIVE = 1, ISSUE, ADD, EXIT };
    static char choices[EXIT][10] = { "Receive", "Issue", "New part", "Exit" };
    struct dsc$descriptor_a array = { sizeof choices[0], DSC$K_DTYPE_T, DSC$K_CLASS_A, choices[0] };
    unsigned int type = SMG$K_VERTICAL;
    unsigned short choice;
    char title[20];

    open_stock();
    take_desk();
    check(smg$create_pasteboard(&pasteboard));
    check(smg$create_virtual_keyboard(&keyboard));
    sprintf(title, " Desk %d ", desk);
    list = window(" Stock ", 2, 2, LIST_ROWS, 42);
    menu = window(title, 2, 47, EXIT, 32);
    news = window(" News ", 8, 47, LIST_ROWS - 6, 32);
    form = window("", LIST_ROWS + 4, 2, 4, 77);
    array.dsc$b_dimct = 1;
    array.dsc$l_arsize = sizeof choices;
    check(smg$create_menu(&menu, &array, &type));
    draw_list();
    await_news();

    while (smg$select_from_menu(&keyboard, &menu, &choice) & 1 && choice != EXIT) {
        smg$erase_display(&form);
        if (choice == ADD) add_part();
        else move_stock(choice == RECEIVE ? 1 : -1);
    }
    sys$setast(0);
    check(sys$close(&fab));
    return smg$delete_pasteboard(&pasteboard);
}
