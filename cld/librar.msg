! LIBRARY.

.FACILITY LIBRAR, 134 /SYSTEM

.LITERAL LIBRAR$_OPENIN  = LIBRAR$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL LIBRAR$_OPENOUT = LIBRAR$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE

    INSERTED    /SUCCESS <module !AS inserted in !AS>
    REPLACED    /SUCCESS <module !AS replaced in !AS>
    DELETED     /SUCCESS <module !AS deleted from !AS>
    EXTRACTED   /SUCCESS <module !AS extracted from !AS>
    DUPMODULE   /WARNING <module !AS from file !AS already in !AS>
    DUPGLOBAL   /ERROR   <global symbol !AS from file !AS already in library !AS>
    NOMTCHFOU   /WARNING <no matches found for !AS>
    NOTLIB      /FATAL   <!AS is not a library>
    NOTOBJ      /ERROR   <!AS cannot go into a library of this type>
    DIFTYP      /FATAL   <!AS is a library of type !AS, not !AS>
    NOMODS      /WARNING <no modules found in !AS>
    NOINPUT     /FATAL   <no input file and no operation specified>
    MODNAMLNG   /ERROR   <module name !AS has illegal length (!UL)>
    ILLKEYLVL   /ERROR   <illegal key level !UL; key !AS in !AS; expected !UL>
    KEYNAMLNG   /ERROR   <key !AS name length illegal in !AS>
    LOOKUPERR   /ERROR   <error looking up !AS in !AS>

.END
