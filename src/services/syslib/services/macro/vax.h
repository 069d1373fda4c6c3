/*
 * What the C that MACRO generates is written in. src/toolchain/macro/opcodes.ts says which instruction uses what.
 *
 * A routine keeps the registers and the condition codes in variables, so that gcc drops whatever is never looked at.
 * All here is a macro or a routine of the library, so that tracebacks and the debugger see only the user's lines.
 */
#ifndef DCL_VAX_H
#define DCL_VAX_H

typedef unsigned char byte;
typedef unsigned short word;
typedef unsigned longword;
typedef unsigned long long quadword;
typedef struct { longword part[4]; } octaword;

enum { VAX_C = 1, VAX_V = 2, VAX_Z = 4, VAX_N = 8, VAX_USER_MODE = 0x03c00000 };
enum { VAX_BREAK = 0x414, VAX_OPCDEC = 0x43c, VAX_SUBRNG = 0x4ac };

/* Volatile, since an AST may change memory at any time. */
#define at(type, address) (*(volatile type *)(address))
#define signed_of(x) _Generic((x), byte: (signed char)(x), word: (short)(x), longword: (int)(x), quadword: (long long)(x), default: (x))
#define recast(to, from, x) ((union { from given; to wanted; }){ x }.wanted)

#define vax_codes(negative, zero, overflow, carry) (n = (negative), z = (zero), v = (overflow), c = (carry))
#define vax_psw() (n << 3 | z << 2 | v << 1 | c)
#define vax_set_psw(value) ({ longword psw = (value); vax_codes(psw >> 3 & 1, psw >> 2 & 1, psw >> 1 & 1, psw & 1); })
#define vax_result(to, x) (to = (x), n = signed_of(to) < 0, z = to == 0)
#define vax_move(to, x) (vax_result(to, x), v = 0)
#define vax_is_zero(x) !(x.part[0] | x.part[1] | x.part[2] | x.part[3])

/* Integers */

#define vax_compare(a, b) ({ __typeof__(a) other = (b); vax_codes(signed_of(a) < signed_of(other), a == other, 0, a < other); })
#define vax_convert(to, x) ({ long long exact = (x); vax_result(to, exact); v = signed_of(to) != exact; c = 0; })
#define vax_arithmetic(to, a, b, result, overflow, carry) \
    ({ __typeof__(to) x = (a), y = (b); vax_result(to, result); v = signed_of((__typeof__(to))(overflow)) < 0; c = (carry); })
#define vax_add(to, a, b) vax_arithmetic(to, a, b, x + y, (to ^ x) & (to ^ y), to < x)
#define vax_sub(to, a, b) vax_arithmetic(to, a, b, x - y, (x ^ y) & (to ^ x), x < y)
#define vax_mul(to, a, b) vax_convert(to, (long long)signed_of(a) * signed_of(b))
#define vax_div(to, a, b) vax_convert(to, signed_of(b) == -1 ? -(long long)signed_of(a) : signed_of(a) / vax_divisor(signed_of(b)))
#define vax_bis(to, a, b) vax_move(to, a | b)
#define vax_bic(to, a, b) vax_move(to, a & ~b)
#define vax_xor(to, a, b) vax_move(to, a ^ b)
#define vax_step(index, step) ({ int carry = c; vax_add(index, index, step); c = carry; })
#define vax_with_carry(to, sign, x) \
    ({ quadword whole = (quadword)to sign x sign c; vax_convert(to, (long long)(int)to sign (int)x sign c); c = whole >> 32 & 1; })
#define vax_check_subscript(i, low, high) if ((int)i < (int)low || (int)i > (int)high) vax_signal(VAX_SUBRNG)

/* The host's own trap reports a zero, even where gcc would drop the division. */
#define vax_divisor(x) ({ if (__builtin_expect((x) == 0, 0)) __asm__ volatile("divl %0" :: "r"(0) : "eax", "edx"); (x); })

#define vax_shift(to, x, count) ({ \
    const int bits = 8 * sizeof to, by = (count); \
    vax_result(to, by >= bits ? 0 : by >= 0 ? x << by : signed_of(x) >> (-by < bits ? -by : bits - 1)); \
    v = by >= bits ? x != 0 : by > 0 && signed_of(to) >> by != signed_of(x); \
    c = 0; })

/* On overflow the quotient is the low half of the dividend. */
#define vax_ediv(quotient, remainder, dividend, divisor) ({ \
    long long whole = (int)divisor == -1 ? -dividend : (long long)dividend / vax_divisor((int)divisor); \
    int overflows = whole != (int)whole; \
    remainder = overflows ? 0 : dividend - whole * (int)divisor; \
    vax_result(quotient, overflows ? dividend : whole); \
    v = overflows; c = 0; })

/* The operators @ and /, in an expression with an external symbol. */
#define vax_shifted(x, count) ({ longword to, from = (x); int n, z, v, c; vax_shift(to, from, count); to; })
#define vax_quotient(x, y) ({ int divisor = (y); (longword)(divisor ? (long long)(int)(x) / divisor : (x)); })

/* Floating point */

#define vax_float(to, x) (vax_move(to, x), c = 0)
#define vax_float_add(to, a, b) vax_float(to, a + b)
#define vax_float_sub(to, a, b) vax_float(to, a - b)
#define vax_float_mul(to, a, b) vax_float(to, a * b)
#define vax_float_div(to, a, b) vax_float(to, a / b)

/* Fields. A base is a quadword if it is a pair of registers, and otherwise an address. */

#define vax_is_register(base) (sizeof base == 8)
#define vax_mask(size) ((size) >= 32 ? ~0u : (1u << (size)) - 1)
#define vax_bit(base, position) \
    (vax_is_register(base) ? base >> (position & 31) & 1 : at(byte, (longword)base + ((int)position >> 3)) >> (position & 7) & 1)
#define vax_field(base, position, size) \
    (vax_is_register(base) ? (longword)(base >> (position & 31)) & vax_mask(size) : dcl$vax_extract(base, position, size))
#define vax_signed_field(base, position, size) (size ? (int)(vax_field(base, position, size) << (-size & 31)) >> (-size & 31) : 0)
#define vax_insert(base, position, size, x) ({ \
    if (!vax_is_register(base)) dcl$vax_insert(base, position, size, x); \
    else base = (base & ~((quadword)vax_mask(size) << (position & 31))) | (quadword)(x & vax_mask(size)) << (position & 31); })
#define vax_swap_bit(base, position, x) ({ \
    int was = vax_is_register(base) ? vax_bit(base, position) : dcl$vax_swap_bit(base, position, x); \
    if (vax_is_register(base)) vax_insert(base, position, 1, x); \
    was; })
#define vax_find(to, x, position, size) \
    ({ longword bits = (x); to = position + (bits ? __builtin_ctz(bits) : size); vax_codes(0, !bits, 0, 0); })

/* Strings. Each routine gives the condition codes, and leaves its results for R0 and upwards. */

#define vax_string(count, name, ...) ({ \
    longword left[6]; \
    vax_set_psw(dcl$vax_##name(left, __VA_ARGS__)); \
    R0 = left[0], R1 = left[1]; \
    if (count > 2) R2 = left[2], R3 = left[3]; \
    if (count > 4) R4 = left[4], R5 = left[5]; })

/*
 * The stack. Each call has its own, as a block at the end of the host's stack. Where it may run short, another block
 * is taken, which lies just below. While a subroutine runs, that cannot be done, so its caller takes enough at once.
 */

#define vax_push(x) (SP -= 4, at(longword, SP) = (x))
#define vax_pop() (SP += 4, at(longword, SP - 4))
#define vax_grow_stack() \
    if (__builtin_expect(limit + room - SP - 1 < 1 << 22, 0)) { \
        limit = (longword)__builtin_alloca(limit + 2 * room - SP); \
        __asm__ volatile("" :: "r"(limit)); \
    }

#define VAX_R0_TO_R11(F) F(R0, 0) F(R1, 1) F(R2, 2) F(R3, 3) F(R4, 4) F(R5, 5) F(R6, 6) F(R7, 7) F(R8, 8) F(R9, 9) F(R10, 10) F(R11, 11)
#define VAX_REGISTERS(F) VAX_R0_TO_R11(F) F(AP, 12) F(FP, 13) F(SP, 14)
#define VAX_PUSH(name, number) if (mask >> number & 1) at(longword, next) = name, next += 4;
#define VAX_POP(name, number) if (mask >> number & 1) { longword value = vax_pop(); name = value; }
#define vax_push_registers(bits) \
    ({ const longword mask = bits & 0x7fff, top = SP - 4 * __builtin_popcount(mask); longword next = top; VAX_REGISTERS(VAX_PUSH) SP = top; })
#define vax_pop_registers(bits) ({ const longword mask = bits; VAX_REGISTERS(VAX_POP) })

/* Routines hand each other the registers in this. */
struct vax { longword r[15], psw; };

#define VAX_DECLARE(name, number) longword name = 0;
#define VAX_SAVE(name, number) if (mask >> number & 1) to->r[number] = name;
#define VAX_LOAD(name, number) if (mask >> number & 1) name = from->r[number];
#define vax_save(state, bits) ({ struct vax *to = state; const longword mask = bits; VAX_REGISTERS(VAX_SAVE) })
#define vax_load(state, bits) ({ const struct vax *from = state; const longword mask = bits; VAX_REGISTERS(VAX_LOAD) })
#define vax_variables() VAX_REGISTERS(VAX_DECLARE) int n = 0, z = 0, v = 0, c = 0; struct vax state; longword next

/*
 * JSB. A subroutine is a function that gives the address at which to go on: what RSB popped, where JMP leads, or 0 after
 * RET. An instruction's own bytes are all VAX_FILLER, which tells a return address from the address of a function.
 */

enum { VAX_FILLER = 0xf4 };
typedef longword vax_subroutine(struct vax *);

#define vax_begin_subroutine() vax_variables(); vax_load(caller, ~0); vax_set_psw(caller->psw)
#define vax_leave(address, preserved) { next = (address); vax_save(caller, ~(preserved)); caller->psw = vax_psw(); return next; }
#define vax_run(address) ({ \
    vax_save(&state, ~0); state.psw = vax_psw(); \
    for (next = ((vax_subroutine *)(address))(&state); next && at(word, next - 2) != VAX_FILLER * 0x101; ) \
        next = ((vax_subroutine *)next)(&state); \
    vax_load(&state, ~0); vax_set_psw(state.psw); })

/*
 * CALLS and CALLG. The arguments go as in C, with call.h's mark after them. In two of the host's registers, which other
 * languages ignore, go the caller's state and a check on it, so that a routine in MACRO gets the VAX's registers too.
 */

#define VAX_END_OF_ARGUMENTS 0x7dc1e0d0c0c0c0c0ull
#define VAX_LINKAGE __attribute__((regparm(2)))
#define vax_check(state, routine) ((longword)(state) ^ (longword)(routine) ^ 0x56415821)

struct vax_arguments { longword words[255 + 2]; };

#define vax_results(x) ({ quadword both = (x); R0 = both, R1 = both >> 32; vax_codes(0, 0, 0, 0); })
#define vax_call_library(type, routine, ...) ((type (*)())(routine))(__VA_ARGS__)
#define vax_call(routine, list, types, ...) ({ \
    vax_save(&state, 0x2fff); state.r[12] = list; \
    vax_results(((quadword VAX_LINKAGE (*) types)(routine))(vax_check(&state, routine), &state, __VA_ARGS__)); \
    vax_load(&state, 0xffc); })
#define vax_spread(list) (*dcl$vax_spread(&(struct vax_arguments){ 0 }, list))

/* The frame has the handler, the mask, and the caller's AP, FP and PC. `name` and `count` are for dcl$vax_gather. */
#define vax_begin_call(routine, size, name, count) \
    vax_variables(); \
    const longword room = size; \
    longword limit = (longword)__builtin_alloca(2 * room), arguments[count < 0 ? 1 : 256]; \
    __asm__ volatile("" :: "r"(limit)); \
    if (check == vax_check(caller, routine)) vax_load(caller, 0x3fff); \
    else if (caller = 0, count >= 0) AP = dcl$vax_gather(arguments, __builtin_dwarf_cfa(), name, count); \
    SP = limit + 2 * room - 32; \
    at(longword, SP) = at(longword, SP + 4) = at(longword, SP + 8) = 0; \
    at(longword, SP + 12) = FP; \
    at(longword, SP + 16) = (longword)__builtin_return_address(0); \
    FP = SP
#define vax_return(preserved) { if (caller) vax_save(caller, 0xffc & ~(preserved)); return (quadword)R1 << 32 | R0; }

#define vax_establish() lib$establish(at(longword, FP), VAX_END_OF_ARGUMENTS)
#define vax_signal(status) lib$signal(status, VAX_END_OF_ARGUMENTS)
#define vax_stray() { lib$stop(VAX_OPCDEC, VAX_END_OF_ARGUMENTS); __builtin_trap(); }

longword lib$signal(longword, ...), lib$stop(longword, ...), lib$establish(longword, ...);
longword dcl$vax_gather(longword *list, const longword *given, longword name, longword count);
struct vax_arguments *dcl$vax_spread(struct vax_arguments *to, longword list);
longword dcl$vax_extract(longword base, int position, longword size), dcl$vax_swap_bit(longword base, int position, int bit);
void dcl$vax_insert(longword base, int position, longword size, longword value);
longword dcl$vax_probe(longword address, longword size, int writes);
longword dcl$vax_insque(longword entry, longword before), dcl$vax_remque(longword entry);
longword dcl$vax_insqi(longword entry, longword header, int at_tail), dcl$vax_remqi(longword header, longword *entry, int at_tail);
longword dcl$vax_movc(longword *r, longword size, longword from, longword fill, longword room, longword to);
longword dcl$vax_movtc(longword *r, longword size, longword from, longword fill, longword table, longword room, longword to, int escapes);
longword dcl$vax_cmpc(longword *r, longword size, longword first, longword fill, longword other_size, longword other);
longword dcl$vax_locc(longword *r, longword character, longword size, longword text, int is_wanted);
longword dcl$vax_scanc(longword *r, longword size, longword text, longword table, longword mask, int is_wanted);
longword dcl$vax_matchc(longword *r, longword part_size, longword part, longword size, longword text);
longword dcl$vax_crc(longword *r, longword table, longword crc, longword size, longword text);

#endif
