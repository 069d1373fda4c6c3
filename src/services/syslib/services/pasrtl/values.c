/* Pascal's strings, sets, heap and clocks. */
#include "../call.h"
#include "entries.h"
#include <mthdef.h>
#include <pasdef.h>
#include <ssdef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

unsigned lib$stop();

/* The descriptor of an argument that was left out. */
const int pas$absent[32];

__attribute__((noreturn)) static void dcl$stop_with(unsigned status)
{
    lib$stop(status, DCL$END_OF_C);
    exit(status);
}

void pas$stop(enum pas$error error)
{
    static const unsigned statuses[] = {
        PAS$_HALT, PAS$_ARRINDVAL, PAS$_SUBASGVAL, PAS$_CASSELVAL, PAS$_PTRREFNIL, PAS$_ASSFAILED, SS$_INTOVF, SS$_FLTDIV, MTH$_LOGZERNEG, MTH$_SQUROONEG,
    };
    dcl$stop_with(statuses[error]);
}

/* In front of a variable is the address of its whole block, and in front of that a schema's discriminants. */
void *pas$new(unsigned size, int discriminants)
{
    const unsigned front = (discriminants + 2) / 2 * 8;
    char *block = size < 1u << 31 ? calloc(1, front + size) : NULL;
    if (!block) dcl$stop_with(PAS$_ERRDURNEW);
    ((void **)(block + front))[-1] = block;
    return block + front;
}

void pas$dispose(void *variable)
{
    if (!variable) dcl$stop_with(PAS$_ERRDURDIS);
    char *block = ((void **)variable)[-1];
    if ((size_t)((char *)variable - block) > 1024) dcl$stop_with(PAS$_ERRDURDIS);
    ((void **)variable)[-1] = NULL;
    free(block);
}

/* Lets the few instructions run that gcc has put on the stack to reach a nested routine. */
void *pas$bind(void *routine)
{
    const uintptr_t start = (uintptr_t)routine & -(uintptr_t)getpagesize();
    if ((char *)routine > (char *)&start) mprotect((void *)start, (uintptr_t)routine + 32 - start, PROT_READ | PROT_WRITE | PROT_EXEC);
    return routine;
}

long long pas$power(long long base, long long exponent)
{
    unsigned long long result = 1, factor = base;
    if (base == 0 && exponent <= 0) dcl$stop_with(MTH$_UNDEXP);
    if (exponent < 0 && base != 1 && base != -1) return 0;
    for (exponent = llabs(exponent); exponent > 0; exponent >>= 1, factor *= factor)
        if (exponent & 1) result *= factor;
    return result;
}

/* An element of a packed array, which never straddles two bytes. */
int pas$extract(const void *base, int position, int width, int is_signed)
{
    const int value = ((const unsigned char *)base)[position >> 3] >> (position & 7) & ((1 << width) - 1);
    return is_signed && value >> (width - 1) ? value - (1 << width) : value;
}

void pas$insert(void *base, int position, int width, long long value)
{
    for (int bit = 0; bit < width; bit++, position++) {
        unsigned char *byte = (unsigned char *)base + (position >> 3);
        *byte = (*byte & ~(1 << (position & 7))) | (value >> bit & 1) << (position & 7);
    }
}

void pas$include(pas$set *set, int first, int last)
{
    for (int member = first < 0 ? 0 : first; member <= last && member < 256; member++) set->words[member / 32] |= 1u << member % 32;
}

int pas$card(pas$set set)
{
    int count = 0;
    for (int i = 0; i < 8; i++) count += __builtin_popcount(set.words[i]);
    return count;
}

static int fitted(pas$string string, int room, int checks)
{
    if (string.length > room && checks) dcl$stop_with(PAS$_STRASGLEN);
    return string.length > room ? room : string.length;
}

char pas$character(pas$string string, int checks)
{
    return fitted(string, 1, checks) ? *string.text : ' ';
}

void pas$assign_fixed(char *to, int size, pas$string from, int checks)
{
    const int length = fitted(from, size, checks);
    memmove(to, from.text, length);
    memset(to + length, ' ', size - length);
}

void pas$assign_varying(void *to, int capacity, pas$string from, int checks)
{
    pas$varying *varying = to;
    const int length = fitted(from, capacity, checks);
    memmove(varying->BODY, from.text, length);
    varying->LENGTH = length;
}

void pas$append(pas$string *whole, int room, pas$string part)
{
    if (part.length > room - whole->length) dcl$stop_with(PAS$_STRCONLEN);
    memcpy((char *)whole->text + whole->length, part.text, part.length);
    whole->length += part.length;
}

int pas$compare(pas$string a, pas$string b, int pads)
{
    const int common = a.length < b.length ? a.length : b.length;
    int order = memcmp(a.text, b.text, common);
    if (!pads) return order ?: a.length - b.length;
    for (int i = common; !order && i < a.length; i++) order = (unsigned char)a.text[i] - ' ';
    for (int i = common; !order && i < b.length; i++) order = ' ' - (unsigned char)b.text[i];
    return order;
}

int pas$index(pas$string string, pas$string part)
{
    const char *found = string.length > 0 ? memmem(string.text, string.length, part.text, part.length) : NULL;
    return found ? found - string.text + 1 : 0;
}

int pas$find_member(pas$string string, pas$set set, int is_wanted)
{
    for (int i = 0; i < string.length; i++) {
        const unsigned char member = string.text[i];
        if ((int)(set.words[member / 32] >> member % 32 & 1) == is_wanted) return i + 1;
    }
    return 0;
}

pas$string pas$substr(pas$string string, int start, int length)
{
    if (length == pas$unsaid) length = string.length - start + 1;
    if (start < 1 || length < 0 || length > string.length - start + 1) dcl$stop_with(PAS$_SUBSTRSEL);
    return (pas$string){ string.text + start - 1, length };
}

pas$string pas$pad(char *to, int room, pas$string string, int fill, int length)
{
    if (length < string.length || length > room) dcl$stop_with(PAS$_PADLENERR);
    memcpy(to, string.text, string.length);
    memset(to + string.length, fill, length - string.length);
    return (pas$string){ to, length };
}

/* Digits that do not fit are lost from the left. */
pas$string pas$radix(char *to, int room, pas$string bytes, int bits, int length, int digits)
{
    const int most = (bytes.length * 8 + bits - 1) / bits;
    if (digits == pas$unsaid) digits = most;
    if (length == pas$unsaid) length = (digits > most ? digits : most) + 1;
    if (length < 0 || length > room) dcl$stop_with(PAS$_PADLENERR);
    for (int place = 0; place < length; place++) {
        int digit = 0;
        for (int bit = 0; bit < bits && place * bits + bit < bytes.length * 8; bit++) digit |= pas$extract(bytes.text, place * bits + bit, 1, 0) << bit;
        to[length - 1 - place] = "0123456789ABCDEF"[digit];
    }
    for (int i = 0; i < length - digits && to[i] == '0'; i++) to[i] = ' ';
    return (pas$string){ to, length };
}

pas$string pas$decimal(char *to, int room, long long value, int is_unsigned, int length, int digits)
{
    char text[300];
    if (length < 0 || length > room) dcl$stop_with(PAS$_PADLENERR);
    const int least = digits > length - (value < 0) ? length - (value < 0) : digits;
    const int size = snprintf(text, sizeof text, is_unsigned ? "%.*llu" : "%.*lld", least > 255 ? 255 : least, value);
    memset(to, size > length ? '*' : ' ', length);
    if (size <= length) memcpy(to + length - size, text, size);
    return (pas$string){ to, length };
}

struct __attribute__((packed)) timestamp {
    int is_date_valid, is_time_valid, year, month, day, hour, minute, second, hundredth;
    long long binary_time;
    int day_of_week;
};

void pas$gettimestamp(void *stamp)
{
    static const long long SECONDS_BEFORE_1970 = 3506716800;
    struct timespec now;
    struct tm t;
    clock_gettime(CLOCK_REALTIME, &now);
    localtime_r(&now.tv_sec, &t);
    *(struct timestamp *)stamp = (struct timestamp){
        1, 1, t.tm_year + 1900, t.tm_mon + 1, t.tm_mday, t.tm_hour, t.tm_min, t.tm_sec, now.tv_nsec / 10000000,
        (now.tv_sec + t.tm_gmtoff + SECONDS_BEFORE_1970) * 10000000 + now.tv_nsec / 100, t.tm_wday ?: 7,
    };
}

static struct timestamp stamp_or_now(const void *given)
{
    struct timestamp stamp;
    if (given) memcpy(&stamp, given, sizeof stamp);
    else pas$gettimestamp(&stamp);
    return stamp;
}

pas$string pas$date(char *to, int room, const void *given)
{
    const struct timestamp t = stamp_or_now(given);
    char text[40];
    sprintf(text, "%2d-%.3s-%4d", t.day, "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC" + (t.month - 1u) % 12 * 3, t.year);
    return (pas$string){ memcpy(to, text, room), room };
}

pas$string pas$time(char *to, int room, const void *given)
{
    const struct timestamp t = stamp_or_now(given);
    char text[60];
    sprintf(text, "%02d:%02d:%02d.%02d", t.hour, t.minute, t.second, t.hundredth);
    return (pas$string){ memcpy(to, text, room), room };
}

int pas$clock(void)
{
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return used.tv_sec * 1000 + used.tv_nsec / 1000000;
}

int pas$sysclock(void)
{
    const struct timestamp t = stamp_or_now(NULL);
    return ((t.hour * 60 + t.minute) * 60 + t.second) * 1000 + t.hundredth * 10;
}

int pas$wallclock(void)
{
    return time(NULL);
}

static unsigned seed = 7774755;

int pas$seed(int given)
{
    const int old = seed;
    seed = given;
    return old;
}

/* MTH$RANDOM's sequence. */
float pas$random(void)
{
    seed = seed * 69069 + 1;
    return (seed >> 8) / 16777216.0f;
}
