/* The table-driven parser. Its tables are VMS's own, byte for byte; docs/formats.md describes them. */
#include "../macro/vax.h"
#include "arguments.h"
#include <stdio.h>
#include <string.h>
#include <tpadef.h>

enum { IS_CODE = 1, HAS_EXTRA = 2, IS_LAST = 4, HAS_SUBEXPRESSION = 8, HAS_TARGET = 16, HAS_MASK = 32, HAS_ADDRESS = 64, HAS_ACTION = 128 };
enum { HAS_PARAMETER = 0x100, SUBEXPRESSION = 0x1f8, KEYWORD_LIMIT = TPA$_KEYWORD + 220, END_OF_KEYWORD = 0xff, DEEPEST = 10000 };

typedef const unsigned char *cursor;

struct transition {
    int type, flags, parameter, mask, step;
    cursor subexpression, action, address, next;
};

struct parser {
    struct TPA *block;
    cursor keys;
    int spreads_block, depth;
};

static int take(cursor *at, size_t size)
{
    int32_t number = 0;
    memcpy(&number, *at, size);
    *at += size;
    return size == sizeof(short) ? (short)number : number;
}

/* An offset counts from the end of its own field. */
static cursor take_address(cursor *at, size_t size)
{
    const int offset = take(at, size);
    return *at + offset;
}

static struct transition decode(cursor at)
{
    struct transition each = { take(&at, 1) };
    each.flags = take(&at, 1);
    if (each.flags & IS_CODE) each.type |= TPA$_KEYWORD;
    if (each.flags & HAS_EXTRA) each.flags |= take(&at, 1) << 8;
    if (each.flags & HAS_SUBEXPRESSION) each.subexpression = take_address(&at, 2);
    if (each.flags & HAS_PARAMETER) each.parameter = take(&at, 4);
    if (each.flags & HAS_ACTION) each.action = take_address(&at, 4);
    if (each.flags & HAS_ADDRESS) each.address = take_address(&at, 4);
    if (each.flags & HAS_MASK) each.mask = take(&at, 4);
    if (each.flags & HAS_TARGET) each.step = take(&at, 2);
    each.next = at;
    return each;
}

static int is_of(int type, unsigned char byte)
{
    const unsigned char capital = upper(byte);
    const int is_digit = byte >= '0' && byte <= '9';
    const int is_letter = (capital >= 'A' && capital <= 'Z') || (capital >= 0xc0 && capital <= 0xdf && capital != 0xd0 && capital != 0xde);
    switch (type) {
    case TPA$_ANY: return 1;
    case TPA$_ALPHA: return is_letter;
    case TPA$_DIGIT:
    case TPA$_DECIMAL: return is_digit;
    case TPA$_OCTAL: return is_digit && byte < '8';
    case TPA$_HEX: return is_digit || (capital >= 'A' && capital <= 'F');
    case TPA$_STRING: return is_letter || is_digit;
    case TPA$_SYMBOL: return is_letter || is_digit || byte == '$' || byte == '_';
    case TPA$_FILESPEC: return is_of(TPA$_SYMBOL, byte) || (byte && strchr("%*-.;:[]<>", byte));
    case TPA$_BLANK: return byte == ' ' || byte == '\t';
    default: return byte == type;
    }
}

static unsigned span(const struct TPA *block, int type)
{
    unsigned size = 0;
    while (size < block->tpa$l_stringcnt && is_of(type, block->tpa$l_stringptr[size])) size++;
    return size;
}

static void advance(struct TPA *block, int size)
{
    block->tpa$l_stringptr += size;
    block->tpa$l_stringcnt -= size;
}

static size_t keyword_size(cursor keyword)
{
    return (cursor)rawmemchr(keyword, END_OF_KEYWORD) - keyword;
}

/* Each of these gives the size of the token, or -1. A state's keywords lie together, and end with an empty one. */
static int match_keyword(const struct parser *parser, int number)
{
    struct TPA *block = parser->block;
    cursor entry = parser->keys + 2 * number, keyword = parser->keys + (unsigned short)take(&entry, 2);
    const size_t size = span(block, TPA$_SYMBOL), whole = keyword_size(keyword);
    if (size == 0 || size > whole || memcmp(keyword, block->tpa$l_stringptr, size) != 0) return -1;
    if (size == whole) return size;
    if (block->tpa$v_ambig || size < block->tpa$b_mcount) return -1;
    if (!block->tpa$v_abbrev) return block->tpa$v_abbrfm || block->tpa$b_mcount ? (int)size : -1;
    for (cursor other = keyword + whole + 1; *other != END_OF_KEYWORD; other += keyword_size(other) + 1)
        if (keyword_size(other) >= size && memcmp(other, keyword, size) == 0) block->tpa$v_ambig = 1;
    return block->tpa$v_ambig ? -1 : (int)size;
}

static int match_number(struct TPA *block, int type, int radix)
{
    const unsigned size = span(block, type);
    uint64_t number = 0;
    for (unsigned i = 0; i < size && number <= UINT32_MAX; i++) {
        const int digit = upper(block->tpa$l_stringptr[i]);
        number = number * radix + (digit > '9' ? digit - 'A' + 10 : digit - '0');
    }
    if (size == 0 || number > UINT32_MAX) return -1;
    block->tpa$l_number = number;
    return size;
}

static int match_uic(struct TPA *block)
{
    char text[32] = "", opening, closing;
    unsigned group, member;
    int size;
    memcpy(text, block->tpa$l_stringptr, block->tpa$l_stringcnt < sizeof text ? block->tpa$l_stringcnt : sizeof text - 1);
    if (sscanf(text, "%c%o,%o%c%n", &opening, &group, &member, &closing, &size) != 4) return -1;
    if ((opening != '[' && opening != '<') || closing != opening + 2 || group > 0x3fff || member > 0xffff) return -1;
    block->tpa$l_number = group << 16 | member;
    return size;
}

static int is_character(int type)
{
    return type < TPA$_KEYWORD || (type >= TPA$_ANY && type <= TPA$_DIGIT);
}

static int match(const struct parser *parser, int type)
{
    struct TPA *block = parser->block;
    if (is_character(type)) {
        if (block->tpa$l_stringcnt == 0 || !is_of(type, *block->tpa$l_stringptr)) return -1;
        memcpy(&block->tpa$b_char, &(int){ (unsigned char)*block->tpa$l_stringptr }, sizeof(int));
        return 1;
    }
    switch (type) {
    case TPA$_DECIMAL: return match_number(block, type, 10);
    case TPA$_OCTAL: return match_number(block, type, 8);
    case TPA$_HEX: return match_number(block, type, 16);
    case TPA$_UIC:
    case TPA$_IDENT: return match_uic(block);
    case TPA$_LAMBDA: return 0;
    case TPA$_EOS: return block->tpa$l_stringcnt == 0 ? 0 : -1;
    default: return type < KEYWORD_LIMIT ? match_keyword(parser, type - TPA$_KEYWORD) : span(block, type) ? (int)span(block, type) : -1;
    }
}

static unsigned act(const struct parser *parser, const struct transition *each)
{
    struct TPA *block = parser->block;
    dcl$procedure *action = (dcl$procedure *)each->action;
    if (each->flags & HAS_PARAMETER) block->tpa$l_param = each->parameter;
    if (!action) return SS$_NORMAL;
    if (!parser->spreads_block) return action(block, DCL$END_OF_C);
#ifdef __i386__
    /* As CALLG does it, so that a routine in MACRO has the block itself at AP. */
    struct vax state = { .r[12] = (longword)block };
    struct fields { longword each[TPA$K_COUNT0]; } *fields = (void *)&block->tpa$l_options;
    return ((unsigned VAX_LINKAGE (*)(longword, struct vax *, struct fields))action)(vax_check(&state, action), &state, *fields);
#else
    return action(block->tpa$l_options, block->tpa$l_stringcnt, block->tpa$l_stringptr, block->tpa$l_tokencnt, block->tpa$l_tokenptr,
                  block->tpa$b_char, block->tpa$l_number, block->tpa$l_param);
#endif
}

static unsigned store(const struct TPA *block, const struct transition *each)
{
    void *place = (void *)each->address;
    const int type = each->type, is_number = (type >= TPA$_DECIMAL && type <= TPA$_HEX) || type == TPA$_UIC || type == TPA$_IDENT;
    unsigned bits;
    if (!place) return SS$_NORMAL;
    if (each->flags & HAS_MASK) {
        FETCH(bits, place);
        return dcl$write(place, &(unsigned){ bits | each->mask }, sizeof bits);
    }
    if (is_character(type)) return dcl$write(place, &block->tpa$b_char, 1);
    if (is_number) return dcl$write(place, &block->tpa$l_number, sizeof bits);
    return dcl$write(place, &(struct dsc$descriptor){ block->tpa$l_tokencnt, 0, 0, block->tpa$l_tokenptr }, sizeof(struct dsc$descriptor));
}

static unsigned run(struct parser *parser, cursor state);

/* A transition that is refused leaves the string as it was. Its status is 0, unless an action routine gave another. */
static unsigned attempt(struct parser *parser, const struct transition *each)
{
    struct TPA *block = parser->block;
    char *start = block->tpa$l_stringptr;
    const unsigned left = block->tpa$l_stringcnt;
    unsigned status = SS$_NORMAL;
    if (each->type == SUBEXPRESSION) status = each->subexpression && parser->depth < DEEPEST ? run(parser, each->subexpression) : LIB$_INVTYPE;
    else {
        const int size = match(parser, each->type);
        if (size < 0) return 0;
        advance(block, size);
    }
    if (status & 1) {
        block->tpa$l_tokenptr = start;
        block->tpa$l_tokencnt = block->tpa$l_stringptr - start;
        status = act(parser, each);
    }
    if (status & 1) return store(block, each);
    block->tpa$l_stringptr = start;
    block->tpa$l_stringcnt = left;
    return status;
}

static cursor next_state(struct transition each)
{
    while (!(each.flags & IS_LAST)) each = decode(each.next);
    return each.next;
}

static unsigned run_states(struct parser *parser, cursor at)
{
    struct TPA *block = parser->block;
    for (;;) {
        struct transition each = { .next = at };
        unsigned status = 0;
        if (!block->tpa$v_blanks) advance(block, span(block, TPA$_BLANK));
        while (!(status & 1) && !(each.flags & IS_LAST)) {
            each = decode(each.next);
            if ((each.type >= KEYWORD_LIMIT && each.type < TPA$_FILESPEC) || each.type > SUBEXPRESSION) return LIB$_INVTYPE;
            status = attempt(parser, &each);
        }
        if (!(status & 1)) {
            const unsigned size = span(block, TPA$_SYMBOL);
            block->tpa$l_tokenptr = block->tpa$l_stringptr;
            block->tpa$l_tokencnt = size ? size : block->tpa$l_stringcnt > 0;
            return status;
        }
        block->tpa$v_ambig = 0;
        if (each.step == TPA$_EXIT || each.step == TPA$_FAIL) return each.step == TPA$_EXIT;
        at = each.flags & HAS_TARGET ? each.next + each.step : next_state(each);
    }
}

static unsigned run(struct parser *parser, cursor state)
{
    parser->depth++;
    const unsigned status = run_states(parser, state);
    parser->depth--;
    return status;
}

static unsigned parse(struct dcl$call *call, int spreads_block)
{
    NUMBER(struct TPA, block, 0);
    NUMBER(short, first_transition, 1);
    if (block.tpa$l_count < TPA$K_COUNT0) return SS$_INSFARG;
    const unsigned status = run(&(struct parser){ ARGUMENT(0), ARGUMENT(2), spreads_block }, ARGUMENT(1));
    return status ? status : LIB$_SYNTAXERR;
}

ROUTINE(lib$table_parse)
{
    return parse(call, 0);
}

ROUTINE(lib$tparse)
{
    return parse(call, 1);
}
