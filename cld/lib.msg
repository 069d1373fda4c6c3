! The LIB$ routines.

.FACILITY LIB, 21 /SYSTEM

.LITERAL LIB$_NOWILD = LIB$_FACILITY@16 + SHR$_NOWILD + STS$K_ERROR

.BASE 0
    NORMAL      /SUCCESS <normal successful completion>
.BASE 2
    STRTRU      /SUCCESS <string truncated>
.BASE 65
    FATERRLIB   /FATAL   <fatal error in library>
    INSVIRMEM   /FATAL   <insufficient virtual memory>
    INPSTRTRU   /FATAL   <input string truncated>
    INVSTRDES   /FATAL   <invalid string descriptor>
.BASE 70
    INVARG      /FATAL   <invalid argument(s)>
    AMBKEY      /FATAL   <ambiguous keyword>
    UNRKEY      /FATAL   <unrecognized keyword>
.BASE 76
    BADBLOADR   /FATAL   <bad block address>
    BADBLOSIZ   /FATAL   <bad block size>
    NOTFOU      /FATAL   <not found>
    ATTCONSTO   /FATAL   <attempt to continue from stop>
    SYNTAXERR   /FATAL   <string syntax error detected by LIB$TPARSE>
.BASE 83
    INSEF       /FATAL   <insufficient event flags>
    EF_ALRFRE   /FATAL   <event flag already free>
    EF_RESSYS   /FATAL   <event flag reserved to system>
    INSLUN      /FATAL   <insufficient logical unit numbers>
    LUNALRFRE   /FATAL   <logical unit number already free>
    LUNRESSYS   /FATAL   <logical unit number reserved to system>
.BASE 92
    INVCHA      /FATAL   <invalid character>
.BASE 95
    KEYNOTFOU   /FATAL   <key not found in tree>
.BASE 102
    INTOVF      /FATAL   <integer overflow error>
.BASE 107
    WRONUMARG   /FATAL   <wrong number of arguments>
    NOSUCHSYM   /FATAL   <no such symbol>
    INSCLIMEM   /FATAL   <insufficient CLI memory>
    AMBSYMDEF   /FATAL   <ambiguous symbol definition>
    NOCLI       /FATAL   <no CLI present to perform function>
    UNECLIERR   /FATAL   <unexpected CLI error>
    INVSYMNAM   /FATAL   <invalid symbol name>
.BASE 115
    INVFILSPE   /FATAL   <invalid file specification>
.BASE 123
    IVTIME      /FATAL   <invalid time passed in, or computed>
    ONEDELTIM   /FATAL   <at least one delta time is required>
    NEGTIM      /FATAL   <a negative time was computed>
    INVARGORD   /FATAL   <invalid argument order>
    ABSTIMREQ   /FATAL   <absolute time required>
    DELTIMREQ   /FATAL   <delta time required>

.END
