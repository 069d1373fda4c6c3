/*
 * What compiled Pascal calls. PASCAL puts this text before each unit's C, which is not preprocessed: so there are no
 * directives here.
 */
typedef struct { const char *text; int length; } pas$string;
typedef struct __attribute__((packed)) { unsigned short LENGTH; char BODY[]; } pas$varying;
typedef struct { unsigned words[8]; } pas$set;
typedef struct { unsigned short length; unsigned char type, class; void *address; } pas$descriptor;
typedef struct pas$file pas$file;

/* For a width or a length that the program leaves out. */
enum { pas$unsaid = -2147483647 };

enum pas$error {
    pas$halt, pas$arrindval, pas$subasgval, pas$casselval, pas$ptrrefnil, pas$assfailed, pas$intovf, pas$fltdiv, pas$logzerneg, pas$squrooneg
};

/* OPEN's arguments. Each key has five numbers: its own, its offset and size, and RMS's type and flags. -1 ends them. */
struct pas$opening {
    pas$string file_name, defaults;
    int record_length;
    const char *history, *access_method, *record_type, *carriage_control, *organization, *disposition, *sharing;
    void *user_action;
    const int *keys;
};

/* values.c */
extern const int pas$absent[32];
void pas$stop(enum pas$error error) __attribute__((noreturn, cold));
void *pas$new(unsigned size, int discriminants);
void pas$dispose(void *variable);
void *pas$bind(void *routine);
long long pas$power(long long base, long long exponent);
int pas$extract(const void *base, int position, int width, int is_signed) __attribute__((pure));
void pas$insert(void *base, int position, int width, long long value);
void pas$include(pas$set *set, int first, int last);
int pas$card(pas$set set);
char pas$character(pas$string string, int checks);
void pas$assign_fixed(char *to, int size, pas$string from, int checks);
void pas$assign_varying(void *to, int capacity, pas$string from, int checks);
void pas$append(pas$string *whole, int room, pas$string part);
int pas$compare(pas$string a, pas$string b, int pads) __attribute__((pure));
int pas$index(pas$string string, pas$string part) __attribute__((pure));
int pas$find_member(pas$string string, pas$set set, int is_wanted);
pas$string pas$substr(pas$string string, int start, int length);
pas$string pas$pad(char *to, int room, pas$string string, int fill, int length);
pas$string pas$radix(char *to, int room, pas$string bytes, int bits, int length, int digits);
pas$string pas$decimal(char *to, int room, long long value, int is_unsigned, int length, int digits);
pas$string pas$date(char *to, int room, const void *stamp);
pas$string pas$time(char *to, int room, const void *stamp);
void pas$gettimestamp(void *stamp);
int pas$clock(void), pas$sysclock(void), pas$wallclock(void), pas$seed(int seed);
float pas$random(void);

/* files.c. A statement calls pas$begin first; after a failure, the rest of its calls do nothing. */
extern void *pas$fv_input, *pas$fv_output, *pas$fv_err;
pas$file *pas$file_of(void *variable, const char *label, int component_size);
pas$file *pas$begin(pas$file *f, int continues);
void pas$name(void *variable, const char *name);
void pas$release(void *variable);
void pas$open(pas$file *f, const struct pas$opening *opening);
void pas$close(pas$file *f, const char *disposition, void *user_action);
void pas$reset(pas$file *f, pas$string name), pas$rewrite(pas$file *f, pas$string name), pas$extend(pas$file *f, pas$string name);
void pas$get(pas$file *f), pas$put(pas$file *f), pas$delete(pas$file *f), pas$update(pas$file *f);
void pas$unlock(pas$file *f), pas$truncate(pas$file *f);
void pas$find(pas$file *f, int number), pas$locate(pas$file *f, int number), pas$resetk(pas$file *f, int key);
void pas$findk(pas$file *f, int key, pas$string value, int match);
void *pas$buffer(pas$file *f);
int pas$has_component(pas$file *f), pas$eof(pas$file *f), pas$eoln(pas$file *f), pas$ufb(pas$file *f), pas$status(pas$file *f);
int pas$delete_file(pas$string name), pas$rename_file(pas$string old_name, pas$string new_name);

/* text.c. The names of an enumeration come in one string, each with a blank after it. */
pas$file *pas$begin_string(pas$string string, int continues);
pas$string pas$written(pas$file *f);
void pas$end_string(pas$file *f);
int pas$statusv(void);
void pas$write_string(pas$file *f, pas$string string, int width);
void pas$write_integer(pas$file *f, long long value, int is_unsigned, int width, int radix);
void pas$write_real(pas$file *f, double value, int width, int fraction, int size);
void pas$write_name(pas$file *f, const char *names, int value, int width);
void pas$writeln(pas$file *f), pas$page(pas$file *f), pas$readln(pas$file *f), pas$linelimit(pas$file *f, int lines);
void pas$read_string(pas$file *f, void *to, int capacity, int is_varying);
int pas$read_character(pas$file *f, char *to);
int pas$read_integer(pas$file *f, long long *to, int is_unsigned, int size, int radix);
int pas$read_real(pas$file *f, double *to);
int pas$read_name(pas$file *f, const char *names, int *to);
