/* Pascal's files, over RMS. The standard streams go through the C library, as the other languages' do. */
#include "file.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

unsigned lib$stop(), sys$open(), sys$create(), sys$close(), sys$connect(), sys$erase(), sys$rename();
unsigned sys$get(), sys$put(), sys$find(), sys$update(), sys$delete(), sys$rewind(), sys$truncate(), sys$free();

#define RMS(service, block) sys$##service(block, DCL$END_OF_C)
#define DESCRIBED(text, size) (&(struct dsc$descriptor){ size, DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)(text) })
#define STRING(text) ((pas$string){ text, strlen(text) })

enum { FIRST_MESSAGE = 192, KEY_NUMBERS = 5, MOST_KEYS = 255, USUAL_LINE = 255 };

void *pas$fv_input, *pas$fv_output, *pas$fv_err;
static pas$file *open_files;

static int is(const char *keyword, const char *wanted)
{
    return keyword && strcmp(keyword, wanted) == 0;
}

int pas$fail(pas$file *f, unsigned condition, unsigned cause, pas$string text)
{
    if (f->status > 0) return 0;
    f->status = (condition >> 3 & 0xfff) - FIRST_MESSAGE;
    if (f->continues) return 0;
    const void *label = DESCRIBED(f->label, strlen(f->label)), *name = DESCRIBED(f->name, strlen(f->name));
    if (text.text) lib$stop(condition, 3, DESCRIBED(text.text, text.length), label, name, DCL$END_OF_C);
    else if (cause) lib$stop(condition, 2, label, name, cause, 0, DCL$END_OF_C);
    else lib$stop(condition, 2, label, name, DCL$END_OF_C);
    return 0;
}

/* Some of RMS's failures have an error of their own. */
static int check(pas$file *f, unsigned status, unsigned condition)
{
    static const unsigned conditions[][2] = {
        { RMS$_FNF, PAS$_FILNOTFOU }, { RMS$_FNM, PAS$_INVFILSYN }, { RMS$_SYN, PAS$_INVFILSYN }, { RMS$_TYP, PAS$_INVFILSYN },
        { RMS$_VER, PAS$_INVFILSYN }, { RMS$_DIR, PAS$_INVFILSYN }, { RMS$_RLK, PAS$_FAIGETLOC }, { RMS$_CUR, PAS$_CURCOMUND },
        { RMS$_DUP, PAS$_KEYDUPNOT }, { RMS$_CHG, PAS$_KEYCHANOT }, { RMS$_KRF, PAS$_KEYNOTDEF }, { RMS$_KSZ, PAS$_KEYVALINC },
    };
    if (status & 1) return 1;
    for (size_t i = 0; i < sizeof conditions / sizeof *conditions; i++)
        if (conditions[i][0] == status) condition = conditions[i][1];
    return pas$fail(f, condition, status, (pas$string){ 0 });
}

pas$file *pas$file_of(void *variable, const char *label, int size)
{
    pas$file **place = variable, *f = *place;
    if (f && f->mode != CLOSED) return f;
    if (!f) f = *place = pas$new(sizeof *f, 0);
    if (!f->component || f->size != size) f->component = realloc(f->component, abs(size) + 1);
    if (!f->is_external) f->label = label;
    f->variable = variable;
    f->size = size;
    return f;
}

void pas$name(void *variable, const char *name)
{
    pas$file_of(variable, name, 0)->is_external = 1;
}

pas$file *pas$begin(pas$file *f, int continues)
{
    f->status = 0;
    f->continues = continues;
    return f;
}

void *pas$fab(pas$file **variable) { return *variable ? &(*variable)->fab : NULL; }
void *pas$rab(pas$file **variable) { return *variable ? &(*variable)->rab : NULL; }

static void close_all(void)
{
    while (open_files) pas$close(pas$begin(open_files, 1), NULL, NULL);
}

static int is_named(pas$string name, const char *device)
{
    if (name.length > 0 && name.text[name.length - 1] == ':') name.length--;
    return name.length == (int)strlen(device) && strncasecmp(name.text, device, name.length) == 0;
}

static FILE *stream_for(pas$file *f, pas$string name, int writes)
{
    const int is_terminal = (is_named(name, "TT") || is_named(name, "SYS$COMMAND")) && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
    if (f->size != 0) return NULL;
    if (is_named(name, "SYS$INPUT") || (is_terminal && !writes)) return stdin;
    return is_named(name, "SYS$OUTPUT") || is_terminal ? stdout : is_named(name, "SYS$ERROR") ? stderr : NULL;
}

static pas$string name_for(pas$file *f, pas$string given)
{
    while (given.length > 0 && given.text[given.length - 1] == ' ') given.length--;
    while (given.length > 0 && *given.text == ' ') given.text++, given.length--;
    if (given.length > 0) return given;
    if (f->variable == &pas$fv_input) return STRING("SYS$INPUT");
    if (f->variable == &pas$fv_output) return STRING("SYS$OUTPUT");
    if (f->variable == &pas$fv_err) return STRING("SYS$ERROR");
    return f->is_external ? STRING(f->label) : given;
}

static void describe_file(pas$file *f, const struct pas$opening *o)
{
    static const char *const formats[] = { "", "FIXED", "VARIABLE", "", "STREAM", "STREAM_LF", "STREAM_CR" };
    struct FAB *fab = &f->fab;
    fab->fab$b_org = is(o->organization, "INDEXED") ? FAB$C_IDX : is(o->organization, "RELATIVE") ? FAB$C_REL : FAB$C_SEQ;
    fab->fab$b_rfm = f->size > 0 ? FAB$C_FIX : FAB$C_VAR;
    for (int format = 1; format < 7; format++)
        if (is(o->record_type, formats[format])) fab->fab$b_rfm = format;
    fab->fab$w_mrs = f->size > 0 ? f->size : f->size < 0 ? -f->size - 2 : fab->fab$b_rfm == FAB$C_FIX ? o->record_length ?: USUAL_LINE : 0;
    fab->fab$b_rat = f->control == 'F' ? FAB$M_FTN : f->control == 'L' ? FAB$M_CR : 0;
    fab->fab$b_fac = f->is_readonly ? FAB$M_GET : FAB$M_GET | FAB$M_PUT | FAB$M_UPD | FAB$M_DEL | FAB$M_TRN;
    if (is(o->sharing, "READWRITE")) fab->fab$b_shr = FAB$M_SHRGET | FAB$M_SHRPUT | FAB$M_SHRUPD | FAB$M_SHRDEL;
    else fab->fab$b_shr = is(o->sharing, "READONLY") || (!o->sharing && f->is_readonly) ? FAB$M_SHRGET : FAB$M_NIL;
    if (is(o->history, "UNKNOWN")) fab->fab$l_fop |= FAB$M_CIF;
}

static struct XABKEY *describe_keys(const int *keys, struct XABKEY *blocks)
{
    if (!keys || *keys < 0) return NULL;
    *blocks = cc$rms_xabkey;
    blocks->xab$b_ref = keys[0];
    blocks->xab$w_pos0 = keys[1];
    blocks->xab$b_siz0 = keys[2];
    blocks->xab$b_dtp = keys[3];
    blocks->xab$b_flg = keys[4];
    blocks->xab$l_nxt = describe_keys(keys + KEY_NUMBERS, blocks + 1);
    return blocks;
}

static unsigned inconsistency(pas$file *f, const struct pas$opening *o, int organization)
{
    const struct FAB *fab = &f->fab;
    if (o->organization && fab->fab$b_org != organization) return PAS$_ORGSPEINC;
    if (f->access == KEYED ? fab->fab$b_org != FAB$C_IDX : f->access == DIRECT && fab->fab$b_org != FAB$C_REL && fab->fab$b_rfm != FAB$C_FIX) return PAS$_ACCMETINC;
    return f->size > 0 && fab->fab$b_rfm == FAB$C_FIX && fab->fab$w_mrs != f->size && fab->fab$w_mrs != f->size + f->size % 2 ? PAS$_RECLENINC : 0;
}

static int open_records(pas$file *f, const struct pas$opening *o, pas$string name)
{
    static struct XABKEY keys[MOST_KEYS];
    const int creates = !is(o->history, "OLD") && !f->is_readonly;
    char given[LONGEST_NAME], expanded[LONGEST_NAME];
    if (name.length == 0 && !creates) return FAIL(f, FILNAMREQ);
    if (name.length > LONGEST_NAME || o->defaults.length > LONGEST_NAME) return FAIL(f, INVFILSYN);
    if (abs(f->size) > LONGEST_LINE) return FAIL(f, INVRECLEN);
    f->fab = cc$rms_fab;
    f->rab = cc$rms_rab;
    f->nam = cc$rms_nam;
    /* A file of the program's own lasts only while it is open. */
    if (name.length == 0) name = STRING("SYS$SCRATCH:PASCAL.TMP"), f->fab.fab$l_fop = FAB$M_TMD;
    const pas$string defaults = o->defaults.length > 0 ? o->defaults : STRING(".DAT");
    f->fab.fab$l_fna = memcpy(given, name.text, name.length);
    f->fab.fab$b_fns = name.length;
    f->fab.fab$l_dna = (char *)defaults.text;
    f->fab.fab$b_dns = defaults.length;
    f->fab.fab$l_nam = &f->nam;
    f->nam.nam$l_esa = expanded;
    f->nam.nam$l_rsa = f->name;
    f->nam.nam$b_ess = f->nam.nam$b_rss = LONGEST_NAME;
    f->rab.rab$l_fab = &f->fab;
    describe_file(f, o);
    const int organization = f->fab.fab$b_org;
    f->header = cc$rms_xabfhc;
    f->fab.fab$l_xab = (void *)&f->header;
    if (creates && organization == FAB$C_IDX) f->header.xab$l_nxt = describe_keys(o->keys, keys);

    unsigned status;
    if (o->user_action) status = ((unsigned (*)())o->user_action)(&f->fab, &f->rab, f->variable);
    else {
        status = creates ? RMS(create, &f->fab) : RMS(open, &f->fab);
        /* An old file that may not be written can still be read. */
        if ((status == RMS$_PRV || status == RMS$_WLK) && !creates && !f->is_readonly) {
            f->fab.fab$b_fac = FAB$M_GET;
            f->is_readonly = 1;
            status = RMS(open, &f->fab);
        }
        f->is_fresh = creates && (status == RMS$_CREATED || !is(o->history, "UNKNOWN"));
        if (status & 1) status = RMS(connect, &f->rab);
    }
    if (f->nam.nam$b_rsl) f->name[f->nam.nam$b_rsl] = '\0';
    else if (f->nam.nam$b_esl) snprintf(f->name, sizeof f->name, "%.*s", f->nam.nam$b_esl, expanded);
    f->fab.fab$l_xab = NULL;
    f->nam.nam$l_esa = NULL;
    f->nam.nam$b_ess = f->nam.nam$b_esl = 0;
    if (!check(f, status, PAS$_ERRDUROPE)) return 0;
    const unsigned fault = inconsistency(f, o, organization);
    if (fault) RMS(close, &f->fab);
    return !fault || pas$fail(f, fault, 0, (pas$string){ 0 });
}

void pas$open(pas$file *f, const struct pas$opening *o)
{
    static int has_exit_handler;
    /* INPUT and OUTPUT open themselves, and may still be given other files. */
    if (f->stream && f->variable == &pas$fv_output && f->length == 0) pas$close(f, NULL, NULL);
    if (f->mode != CLOSED) return (void)FAIL(f, FILALROPE);
    const pas$string name = name_for(f, o->file_name);
    snprintf(f->name, sizeof f->name, "%.*s", name.length, name.text ?: "");
    f->is_readonly = is(o->history, "READONLY");
    f->access = is(o->access_method, "KEYED") ? KEYED : is(o->access_method, "DIRECT") ? DIRECT : SEQUENTIAL;
    f->control = !o->carriage_control ? (f->size > 0 ? 'N' : 'L') : is(o->carriage_control, "CARRIAGE") ? 'F' : *o->carriage_control;
    f->disposition = o->disposition;
    f->is_fresh = f->is_defined = f->has_line = f->length = 0;
    f->is_at_end = 1;
    f->lines_left = -1;
    f->number = 1;
    f->stream = o->user_action ? NULL : stream_for(f, name, !is(o->history, "OLD") && !f->is_readonly);
    if (!f->stream && !open_records(f, o, name)) return;
    if (f->size == 0 && !f->line) f->line = pas$new(LONGEST_LINE + 1, 0);
    f->longest = o->record_length > 0 && o->record_length < LONGEST_LINE && !f->stream ? o->record_length : LONGEST_LINE;
    f->mode = OPENED;
    f->next_open = open_files;
    open_files = f;
    if (!has_exit_handler++) atexit(close_all);
}

static void finish_line(pas$file *f)
{
    if (f->mode == GENERATION && f->size == 0 && f->length > 0) pas$put_line(f);
}

void pas$close(pas$file *f, const char *disposition, void *user_action)
{
    if (f->mode == CLOSED) return (void)FAIL(f, FILALRCLO);
    pas$file **link = &open_files;
    while (*link && *link != f) link = &(*link)->next_open;
    if (*link) *link = f->next_open;
    finish_line(f);
    f->mode = CLOSED;
    f->is_defined = 0;
    if (f->stream) return (void)(f->stream = NULL);
    disposition = disposition ?: f->disposition ?: "";
    if (strstr(disposition, "DELETE")) f->fab.fab$l_fop |= FAB$M_DLT;
    if (strstr(disposition, "PRINT")) f->fab.fab$l_fop |= FAB$M_SPL;
    if (strstr(disposition, "SUBMIT")) f->fab.fab$l_fop |= FAB$M_SCF;
    check(f, user_action ? ((unsigned (*)())user_action)(&f->fab, &f->rab, f->variable) : RMS(close, &f->fab), PAS$_ERRDURCLO);
}

/* As the routine that declares the variable returns. */
void pas$release(void *variable)
{
    pas$file *f = *(pas$file **)variable;
    if (!f) return;
    if (f->mode != CLOSED) pas$close(pas$begin(f, 1), NULL, NULL);
    if (f->line) pas$dispose(f->line);
    free(f->component);
    pas$dispose(f);
}

static int is_open(pas$file *f)
{
    return f->status <= 0 && (f->mode != CLOSED || FAIL(f, FILNOTOPE));
}

static int ensure_open(pas$file *f, pas$string name, const char *history)
{
    if (f->mode != CLOSED && name.length > 0) pas$close(f, NULL, NULL);
    if (f->mode == CLOSED) pas$open(f, &(struct pas$opening){ .file_name = name, .history = history });
    return is_open(f);
}

static void show_prompt(void)
{
    for (pas$file *f = open_files; f; f = f->next_open) {
        if (f->stream != stdout || f->mode != GENERATION || f->control != 'L' || !isatty(STDIN_FILENO)) continue;
        fwrite(f->line, 1, f->length, stdout);
        f->length = 0;
    }
    fflush(stdout);
}

/* What is typed or piped after the line belongs to the next reader, so only a file is read ahead. */
static unsigned read_standard_input(pas$file *f)
{
    static int is_file = -1;
    struct stat status;
    if (is_file < 0) is_file = fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode);
    if (!is_file) show_prompt();
    for (f->length = 0; f->length < LONGEST_LINE;) {
        char byte;
        const ssize_t done = is_file ? (ssize_t)fread(&byte, 1, 1, stdin) : read(STDIN_FILENO, &byte, 1);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0 && f->length == 0) return RMS$_EOF;
        if (done <= 0 || byte == '\n') break;
        f->line[f->length++] = byte;
    }
    if (f->length > 0 && f->line[f->length - 1] == '\r') f->length--;
    return RMS$_NORMAL;
}

/* Reads the record that the RAB asks for. */
static void fetch(pas$file *f, unsigned condition)
{
    struct RAB *rab = &f->rab;
    rab->rab$l_ubf = f->size == 0 ? f->line : f->size < 0 ? f->component + 2 : f->component;
    rab->rab$w_usz = f->size == 0 ? LONGEST_LINE : f->size < 0 ? -f->size - 2 : f->size;
    const unsigned status = f->stream ? read_standard_input(f) : RMS(get, rab);
    const int is_padded = status == RMS$_RTB && f->size > 0 && rab->rab$l_stv == f->size + 1u;
    rab->rab$b_rac = RAB$C_SEQ;
    f->mode = INSPECTION;
    f->is_at_end = status == RMS$_EOF;
    f->is_defined = f->has_line = status & 1 || is_padded;
    f->position = 0;
    if (f->size < 0) ((pas$varying *)f->component)->LENGTH = f->is_defined ? rab->rab$w_rsz : 0;
    if (!f->stream) f->length = f->size == 0 && f->is_defined ? rab->rab$w_rsz : 0;
    if (status != RMS$_EOF && status != RMS$_RNF && !is_padded) check(f, status, condition);
}

static void store(pas$file *f, unsigned (*service)(), unsigned condition)
{
    f->rab.rab$l_rbf = f->size == 0 ? f->line : f->size < 0 ? f->component + 2 : f->component;
    f->rab.rab$w_rsz = f->size == 0 ? f->length : f->size < 0 ? ((pas$varying *)f->component)->LENGTH : f->size;
    f->is_fresh = f->is_defined = 0;
    check(f, service(&f->rab, DCL$END_OF_C), condition);
    f->rab.rab$b_rac = RAB$C_SEQ;
}

void pas$put_line(pas$file *f)
{
    if (f->stream) {
        const char first = f->control == 'F' && f->length > 0 ? *f->line : ' ';
        const int skipped = f->control == 'F' && f->length > 0;
        if (first == '0' || first == '1') putc(first == '0' ? '\n' : '\f', f->stream);
        fwrite(f->line + skipped, 1, f->length - skipped, f->stream);
        if (f->control == 'N' || first == '$' || first == '\0') fflush(f->stream);
        else putc('\n', f->stream);
    } else {
        while (f->fab.fab$b_rfm == FAB$C_FIX && f->length < f->fab.fab$w_mrs) f->line[f->length++] = ' ';
        store(f, sys$put, PAS$_ERRDURWRI);
    }
    f->length = 0;
}

static void start_reading(pas$file *f, unsigned condition)
{
    finish_line(f);
    if (f->stream == stdout) f->stream = stdin;
    if (f->stream && f->mode == INSPECTION && !f->is_at_end) return;
    f->mode = INSPECTION;
    f->is_at_end = f->has_line = f->is_fresh = 0;
    if (f->stream || !check(f, RMS(rewind, &f->rab), condition)) return;
    const int is_terminal = f->fab.fab$l_dev & 4;
    if (!is_terminal) fetch(f, condition);
}

void pas$reset(pas$file *f, pas$string name)
{
    if (f->mode == CLOSED && name_for(f, name).length == 0) return (void)FAIL(f, RESNOTALL);
    if (!ensure_open(f, name, "OLD")) return;
    f->rab.rab$b_krf = 0;
    start_reading(f, PAS$_ERRDURRES);
}

void pas$resetk(pas$file *f, int key)
{
    if (!is_open(f) || (f->access != KEYED && !FAIL(f, FILNOTKEY))) return;
    f->rab.rab$b_krf = key;
    start_reading(f, PAS$_ERRDURRES);
}

static int start_writing(pas$file *f)
{
    if (f->is_readonly) return FAIL(f, GENNOTALL);
    if (f->stream == stdin) f->stream = stdout;
    if (f->mode != GENERATION) f->length = 0;
    f->mode = GENERATION;
    f->is_at_end = 1;
    f->is_defined = 0;
    return 1;
}

/* Removes the current record and all after it. */
static void cut(pas$file *f, unsigned condition)
{
    if (f->fab.fab$b_org == FAB$C_SEQ) return (void)check(f, RMS(truncate, &f->rab), condition);
    while (check(f, RMS(delete, &f->rab), condition) && RMS(find, &f->rab) & 1) continue;
}

void pas$rewrite(pas$file *f, pas$string name)
{
    if (!ensure_open(f, name, "NEW") || !start_writing(f) || f->stream || f->is_fresh || f->fab.fab$l_dev & 4) return;
    f->length = 0;
    f->number = 1;
    if (check(f, RMS(rewind, &f->rab), PAS$_ERRDURREW) && RMS(find, &f->rab) & 1) cut(f, PAS$_ERRDURREW);
}

void pas$extend(pas$file *f, pas$string name)
{
    if (!ensure_open(f, name, "UNKNOWN") || !start_writing(f) || f->stream || f->fab.fab$l_dev & 4) return;
    for (f->number = 1, RMS(rewind, &f->rab); RMS(find, &f->rab) & 1;) f->number++;
}

void pas$truncate(pas$file *f)
{
    if (!is_open(f) || (f->mode != INSPECTION && !FAIL(f, FILNOTINS))) return;
    const int has_more = pas$may_read(f) && !f->is_at_end;
    if (start_writing(f) && has_more) cut(f, PAS$_ERRDURTRU);
}

int pas$may_read(pas$file *f)
{
    if (f->mode < INSPECTION && f->variable == &pas$fv_input) pas$reset(f, (pas$string){ 0 });
    if (!is_open(f) || (f->mode != INSPECTION && !FAIL(f, FILNOTINS))) return 0;
    if (f->size == 0 && !f->has_line && !f->is_at_end) fetch(f, PAS$_ERRDURGET);
    return f->status <= 0;
}

int pas$may_write(pas$file *f)
{
    if (f->mode < INSPECTION && (f->variable == &pas$fv_output || f->variable == &pas$fv_err)) pas$rewrite(f, (pas$string){ 0 });
    return is_open(f) && (f->mode == GENERATION || (f->access != SEQUENTIAL ? start_writing(f) : FAIL(f, FILNOTGEN)));
}

void *pas$buffer(pas$file *f)
{
    if (f->size == 0 && (f->mode == INSPECTION || f->variable == &pas$fv_input) && pas$may_read(f))
        *f->component = f->position < f->length ? f->line[f->position] : ' ';
    return f->component;
}

int pas$has_component(pas$file *f)
{
    return pas$may_read(f) && (!f->is_at_end || FAIL(f, GETAFTEOF));
}

void pas$get(pas$file *f)
{
    if (!pas$has_component(f)) return;
    if (f->size != 0) f->number++, fetch(f, PAS$_ERRDURGET);
    else if (f->position++ >= f->length) f->has_line = 0;
}

void pas$put(pas$file *f)
{
    if (!pas$may_write(f)) return;
    if (f->size == 0) return (void)(f->length < f->longest ? f->line[f->length++] = *f->component : FAIL(f, LINTOOLON));
    if (f->access != SEQUENTIAL) f->rab.rab$b_rac = RAB$C_KEY;
    if (f->access == DIRECT) f->rab.rab$l_kbf = (char *)&f->number, f->rab.rab$b_ksz = 4, f->rab.rab$l_rop |= RAB$M_UIF;
    store(f, sys$put, PAS$_ERRDURPUT);
    f->number++;
}

void pas$update(pas$file *f)
{
    if (is_open(f)) store(f, sys$update, PAS$_ERRDURUPD);
}

void pas$delete(pas$file *f)
{
    if (is_open(f) && (f->fab.fab$b_org != FAB$C_SEQ || FAIL(f, DELNOTALL))) check(f, RMS(delete, &f->rab), PAS$_ERRDURDEL);
    f->is_defined = 0;
}

void pas$unlock(pas$file *f)
{
    const unsigned status = is_open(f) && !f->stream ? RMS(free, &f->rab) : RMS$_NORMAL;
    if (status != RMS$_RNL) check(f, status, PAS$_ERRDURUNL);
}

static void fetch_by_key(pas$file *f, const void *key, int size, unsigned options)
{
    f->rab.rab$b_rac = RAB$C_KEY;
    f->rab.rab$l_kbf = (char *)key;
    f->rab.rab$b_ksz = size;
    f->rab.rab$l_rop = (f->rab.rab$l_rop & ~(RAB$M_KGE | RAB$M_KGT)) | options;
    fetch(f, PAS$_ERRDURFIN);
    f->is_at_end = 0;
}

void pas$find(pas$file *f, int number)
{
    f->number = number;
    if (is_open(f) && (f->access == DIRECT || FAIL(f, FILNOTDIR))) fetch_by_key(f, &f->number, sizeof f->number, 0);
}

void pas$locate(pas$file *f, int number)
{
    if (is_open(f) && (f->access == DIRECT || FAIL(f, FILNOTDIR)) && start_writing(f)) f->number = number;
}

void pas$findk(pas$file *f, int key, pas$string value, int match)
{
    if (!is_open(f) || (f->access != KEYED && !FAIL(f, FILNOTKEY))) return;
    if (value.length > LONGEST_NAME) return (void)FAIL(f, KEYVALINC);
    f->rab.rab$b_krf = key;
    fetch_by_key(f, value.text, value.length, match == 1 ? RAB$M_KGE : match == 2 ? RAB$M_KGT : 0);
}

int pas$eof(pas$file *f)
{
    if (f->mode != INSPECTION && f->variable != &pas$fv_input) return f->mode != CLOSED || !FAIL(pas$begin(f, 0), FILNOTOPE);
    if (f->size == 0 && !f->has_line) pas$may_read(pas$begin(f, 0));
    return f->is_at_end;
}

int pas$eoln(pas$file *f)
{
    return !pas$may_read(pas$begin(f, 0)) || f->is_at_end || f->position >= f->length;
}

int pas$ufb(pas$file *f)
{
    return f->size == 0 && f->mode == INSPECTION ? pas$eof(f) : !f->is_defined;
}

int pas$status(pas$file *f)
{
    if (f->status == 0 && f->mode == INSPECTION && !f->stream) pas$may_read(pas$begin(f, 1));
    return f->status ?: f->mode == INSPECTION && f->is_at_end ? PAS$K_EOF : PAS$K_SUCCESS;
}

static struct FAB fab_for(pas$string name)
{
    struct FAB fab = cc$rms_fab;
    fab.fab$l_fna = (char *)name.text;
    fab.fab$b_fns = name.length > LONGEST_NAME ? LONGEST_NAME : name.length;
    return fab;
}

int pas$delete_file(pas$string name)
{
    struct FAB fab = fab_for(name);
    return RMS(erase, &fab);
}

int pas$rename_file(pas$string old_name, pas$string new_name)
{
    struct FAB old = fab_for(old_name), new = fab_for(new_name);
    return sys$rename(&old, 0, 0, &new, DCL$END_OF_C);
}
