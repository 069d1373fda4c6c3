/* A quadword, such as a time, in each of its parts. */
#ifndef __GEN64DEF_LOADED
#define __GEN64DEF_LOADED

typedef struct _generic_64 {
    union {
        unsigned long long gen64$q_quadword;
        unsigned int gen64$l_longword[2];
        unsigned short gen64$w_word[4];
        unsigned char gen64$b_byte[8];
    };
} GENERIC_64;

#endif
