import { defineFacility, ERROR, FATAL } from '../condition.ts';
import { SHR } from './shared.ts';

/** Causes that the compilers, the librarian and the linker have in common. */
export const TOOL = defineFacility('TOOL', 0x7f0, {
  MISSING: [0x7f0800c, 'the host program !AS was not found - install the package !AS'],
  FAILED: [0x7f08012, '!AS reports: !AS'],
  CONTENT: [0x7f0801a, 'file is !AS'],
  NOCLIB: [0x7f08024, "the host C library's file !AS was not found - install the package libc6-dev"],
  WORKFILE: [0x7f0802c, 'error writing work files in !AS - set TMPDIR to use another place'],
  TOOBIG: [0x7f08034, 'file is larger than !UL megabytes'],
});

/** The numbers of NUDFSYMS, NOIMGFIL and the options errors are the VAX linker's; the rest are our own. */
export const LINK = defineFacility('ILINK', 0x789, {
  OPENIN: [0x789109c, 'error opening !AS as input'],
  OPENOUT: SHR.OPENOUT.as(FATAL),
  NUDFSYMS: [0x7898268, '!UL undefined symbol!%S:'],
  NOIMGFIL: [0x78982b2, 'image file not created'],
  OPTSYNERR: [0x78983b4, 'syntax error in options file !AS'],
  OPTVALERR: [0x78983bc, '!AS option value !AS. is out of range (!AS. to !AS.)\n\tin options file !AS'],
  OPTLIN: [0x7899002, 'options line in error\n\t!AS'],
  UDFSYM: [0x789900b, '\t!AS'],
  USEUNDEF: [0x7899010, 'undefined symbol !AS referenced\n\tsection: !AS\n\toffset: %X!AS\n\tmodule: !AS\n\tfile: !AS'],
  MULDEF: [0x7899018, 'symbol !AS multiply defined\n\tmodule: !AS\n\tfile: !AS'],
  USRTFR: [0x7899020, 'image !AS has no user transfer address'],
  NOTOBJ: [0x789902c, '!AS is not an object file that can be linked'],
  NOTLIB: [0x7899034, '!AS is not an object library'],
  NOTSHR: [0x789903c, '!AS is not a shareable image'],
  NOSUCHMOD: [0x7899042, 'library !AS does not contain module !AS'],
  NOMODS: [0x789904c, 'no input modules specified (or found)'],
  CONFQUAL: [0x7899054, 'conflicting qualifiers on input file !AS'],
  OPTUNSUP: [0x789905c, '!AS is not supported on this system\n\tin options file !AS'],
  NOPSECT: [0x7899063, 'program section !AS, named in an options file, is in no module'],
  PSCNOTSEP: [0x789906b, 'variable !AS is initialized, has no program section of its own, and stays where it is'],
  BPAGE: [0x7899074, 'page size indicator !SL is out of range (9 to 16)'],
  HOSTLINK: [0x789907a, 'host linker reports: !AS'],
  COMPWARN: [0x7899080, 'compilation warnings\n\tmodule: !AS\n\tfile: !AS'],
  STARLET: [0x789908c, 'error compiling the run-time library'],
});

export const LIBRAR = defineFacility('LIBRAR', 0x86, {
  OPENIN: SHR.OPENIN.as(FATAL),
  OPENOUT: SHR.OPENOUT.as(FATAL),
  INSERTED: [0x868009, 'module !AS inserted in !AS'],
  REPLACED: [0x868011, 'module !AS replaced in !AS'],
  DELETED: [0x868019, 'module !AS deleted from !AS'],
  EXTRACTED: [0x868021, 'module !AS extracted from !AS'],
  DUPMODULE: [0x868028, 'module !AS already in library !AS'],
  DUPGLOBAL: [0x868032, 'global symbol !AS from file !AS already in library !AS'],
  NOMTCHFOU: [0x868038, 'no matches found for !AS'],
  NOTLIB: [0x868044, '!AS is not a library'],
  NOTOBJ: [0x86804a, '!AS cannot go into a library of this type'],
  DIFTYP: [0x868054, '!AS is a library of type !AS, not !AS'],
  NOMODS: [0x868058, 'no modules found in !AS'],
  NOINPUT: [0x868064, 'no input file and no operation specified'],
  MODNAMLNG: [0x86806a, 'module name !AS has illegal length (!UL)'],
});

/** What each compiler says apart from its diagnostics. */
function compilerMessages(name: string, number: number) {
  return defineFacility(name, number, {
    OPENIN: SHR.OPENIN.as(FATAL),
    OPENOUT: SHR.OPENOUT.as(FATAL),
    NOTSOURCE: [(number << 16) | 0x800c, '!AS is not a source file'],
    NOTLIB: [(number << 16) | 0x8014, '!AS is not a text library'],
    BADMACRO: [(number << 16) | 0x801c, '"!AS" is not a valid macro name or definition'],
    HOSTCOMP: [(number << 16) | 0x8020 | ERROR, 'host compiler reports: !AS'],
    INCNESDEP: [(number << 16) | 0x802c, '!AS is included more than !UL levels deep'],
    TOOMUCH: [(number << 16) | 0x8034, 'too much text has been included, at !AS'],
    DIAGNOSED: [(number << 16) | 0x1260, 'compilation completed with diagnostics'],
  });
}

export const CC = compilerMessages('CC', 0xb9);
export const CXX = compilerMessages('CXX', 0x5f6);
export const F90 = compilerMessages('F90', 0x35c);
export type CompilerMessages = typeof CC;

export const IMAGE = defineFacility('SYSTEM', 0, {
  SHRIDMISMAT: [0x20bc, 'ident mismatch with shareable image'],
});

export const IMGACT = defineFacility('IMGACT', 0x4d, {
  NOTNATIVE: [0x4d8cfc, 'image is not an image for this system'],
  NOSYMBOL: [0x4d9004, 'shareable image no longer has the universal symbol !AS'],
});

export const TRACE = defineFacility('TRACE', 9, {
  TRACEBACK: [0x98004, 'symbolic stack dump follows\n!AS'],
  END: [0x9800b, 'end of TRACE stack dump'],
});
