/* From a VMS file specification to what the host can open. src/services/routines/c-library.ts has the same layouts. */
#ifndef DCL_FILES_H
#define DCL_FILES_H

/* CREATE makes a new version; SUPERSEDE does if there is one already, and CREATE_FIRST if there is none. */
enum dcl$use { DCL$READ, DCL$UPDATE, DCL$UPDATE_OR_CREATE, DCL$CREATE, DCL$SUPERSEDE, DCL$CREATE_FIRST };

struct dcl$place {
    int error;
    /* One of the image's standard streams, or -1. */
    int descriptor;
    int is_new;
    char path[4096];
};

/* Returns false, and sets errno, if there is no such place. */
int dcl$locate(const char *name, const char *defaults, enum dcl$use use, struct dcl$place *place);

#endif
