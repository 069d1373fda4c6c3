/* The screen routines that came before SMG$, for a terminal of the VT100's kind. A line and a column come together, or not at all. */
#include "arguments.h"
#include <stdio.h>

static unsigned move_to(struct dcl$call *call, int index)
{
    if (!ARGUMENT(index) || !ARGUMENT(index + 1)) return SS$_NORMAL;
    NUMBER(short, line, index);
    NUMBER(short, column, index + 1);
    if (line < 1 || column < 1) return LIB$_INVSCRPOS;
    printf("\033[%d;%dH", line, column);
    return SS$_NORMAL;
}

static unsigned send(const char *sequence)
{
    fputs(sequence, stdout);
    fflush(stdout);
    return SS$_NORMAL;
}

#define AT_POSITION(name, sequence) \
    ROUTINE(name) \
    { \
        CHECK(move_to(call, 0)); \
        return send(sequence); \
    }

AT_POSITION(lib$set_cursor, "")
AT_POSITION(lib$erase_page, "\033[J")
AT_POSITION(lib$erase_line, "\033[K")
AT_POSITION(lib$up_scroll, "\033D")
AT_POSITION(lib$down_scroll, "\033M")

/* The flags are bold, reverse, blinking and underlined. */
ROUTINE(lib$put_screen)
{
    static const char RENDITIONS[] = "1754";
    TEXT(text, 0);
    OPTIONAL(char, flags, 3, 0);
    CHECK(move_to(call, 1));
    for (int bit = 0; RENDITIONS[bit]; bit++)
        if (flags >> bit & 1) printf("\033[%cm", RENDITIONS[bit]);
    fwrite(text.bytes, 1, text.size, stdout);
    return send(flags ? "\033[m" : "");
}

ROUTINE(lib$set_scroll)
{
    NUMBER(short, top, 0);
    NUMBER(short, bottom, 1);
    if (top < 1 || bottom < top) return LIB$_INVSCRPOS;
    printf("\0337\033[%d;%dr", top, bottom);
    return send("\0338");
}
