! The File Definition Language. A number that no recording shows is this product's own.

.FACILITY FDL, 180 /SYSTEM

.LITERAL FDL$_CREATED = FDL$_FACILITY@16 + SHR$_CREATED + STS$K_INFO

.BASE 3
    FDLERROR    /ERROR   <error parsing FDL file>
.BASE 8
    ABKW        /ERROR   <ambiguous keyword in statement !UL >
.BASE 13
    CREATE      /FATAL   <error creating !AS>
    INVDATIM    /ERROR   <invalid date/time in statement !UL >
    MULPRI      /ERROR   <multiple primary definition in statement !UL>
.BASE 17
    OPENFDL     /FATAL   <error opening !AS>
    OUTORDER    /ERROR   <key or area primary defined out of order in statement !UL>
    SYNTAX      /ERROR   <syntax error in statement !UL >
    UNPRIKW     /ERROR   <unrecognized primary keyword in statement !UL >
    UNQUAKW     /WARNING <unrecognized qualifier keyword in statement !UL >
.BASE 23
    VALERR      /ERROR   <specified value is out of legal range in statement !UL >
.BASE 25
    WARNING     /WARNING <parsed with warnings>
.BASE 30
    LINE        /INFO    <at line !UL>
    NOTSUPP     /FATAL   <!AS is not supported>
    TOOLARGE    /FATAL   <more than !UL lines or !UL bytes>

.END
