! The Pascal run-time library. What STATUS gives for a file is its message's number less 192.

.FACILITY PAS, 33 /SYSTEM

.BASE 193
    FILALROPE   /FATAL   <file is already open!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDUROPE   /FATAL   <error during OPEN!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTFOU   /FATAL   <file not found!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INVFILSYN   /FATAL   <invalid filename syntax!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ACCMETINC   /FATAL   <ACCESS_METHOD specified is incompatible with this file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    RECLENINC   /FATAL   <RECORD_LENGTH specified is inconsistent with this file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    RECTYPINC   /FATAL   <RECORD_TYPE specified is inconsistent with this file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ORGSPEINC   /FATAL   <ORGANIZATION specified is inconsistent with this file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INVKEYDEF   /FATAL   <invalid key definition!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    KEYDEFINC   /FATAL   <KEY definition is inconsistent with this file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    KEYNOTDEF   /FATAL   <KEY is not defined in this file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INVRECLEN   /FATAL   <invalid record length!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    TEXREQSEQ   /FATAL   <textfiles require sequential organization and access!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNAMREQ   /FATAL   <FILE_NAME required for this HISTORY or DISPOSITION!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILALRCLO   /FATAL   <file is already closed!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURCLO   /FATAL   <error during CLOSE!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
.BASE 222
    AMBVALENU   /FATAL   <"!AS" is an ambiguous value for an enumerated type!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    INVSYNENU   /FATAL   <"!AS" is invalid syntax for an enumerated value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    INVSYNINT   /FATAL   <"!AS" is invalid syntax for an integer value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    INVSYNREA   /FATAL   <"!AS" is invalid syntax for a real value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    INVSYNUNS   /FATAL   <"!AS" is invalid syntax for an unsigned value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    NOTVALTYP   /FATAL   <"!AS" is not a value of the variable's type!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    ERRDURPRO   /FATAL   <error during prompting!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INVSYNBIN   /FATAL   <"!AS" is invalid syntax for a binary value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    INVSYNHEX   /FATAL   <"!AS" is invalid syntax for a hexadecimal value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
    INVSYNOCT   /FATAL   <"!AS" is invalid syntax for an octal value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=3
.BASE 242
    ERRDURWRI   /FATAL   <error during WRITELN!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INVFIESPE   /FATAL   <invalid field specification for WRITE!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    LINTOOLON   /FATAL   <line is too long!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    NEGWIDDIG   /FATAL   <negative Width or Digits specification is not allowed!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    WRIINVENU   /FATAL   <WRITE of an invalid enumerated value!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
.BASE 262
    KEYVALINC   /FATAL   <key value is incompatible with this file's key!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    KEYDUPNOT   /FATAL   <key field duplication is not allowed!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    KEYCHANOT   /FATAL   <key field change is not allowed!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    CURCOMUND   /FATAL   <current component is undefined for DELETE or UPDATE!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FAIGETLOC   /FATAL   <failed to GET locked component!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
.BASE 292
    DELNOTALL   /FATAL   <DELETE is not allowed for a sequential organization file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURDEL   /FATAL   <error during DELETE!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURFIN   /FATAL   <error during FIND or FINDK!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURGET   /FATAL   <error during GET!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURPUT   /FATAL   <error during PUT!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURRES   /FATAL   <error during RESET or RESETK!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURREW   /FATAL   <error during REWRITE!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURTRU   /FATAL   <error during TRUNCATE!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURUNL   /FATAL   <error during UNLOCK!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDURUPD   /FATAL   <error during UPDATE!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTDIR   /FATAL   <file is not opened for direct access!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTGEN   /FATAL   <file is not in Generation mode!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTINS   /FATAL   <file is not in Inspection mode!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTKEY   /FATAL   <file is not opened for keyed access!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTOPE   /FATAL   <file is not open!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTSEQ   /FATAL   <file is not sequential organization!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    FILNOTTEX   /FATAL   <file is not a textfile!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    GENNOTALL   /FATAL   <Generation mode is not allowed for a READONLY file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    GETAFTEOF   /FATAL   <GET attempted after end-of-file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INSNOTALL   /FATAL   <Inspection mode is not allowed for this file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INSVIRMEM   /FATAL   <insufficient virtual memory!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    INVARGPAS   /FATAL   <invalid argument to Pascal Run-Time Library!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    LINVALEXC   /FATAL   <LINELIMIT value exceeded!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    REWNOTALL   /FATAL   <REWRITE is not allowed for a shared file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    RESNOTALL   /FATAL   <RESET is not allowed on an unopened internal file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    TRUNOTALL   /FATAL   <TRUNCATE is not allowed for a shared file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    UPDNOTALL   /FATAL   <UPDATE is not allowed for a sequential organization file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    ERRDUREXT   /FATAL   <error during EXTEND!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
    EXTNOTALL   /FATAL   <EXTEND is not allowed for a shared file!/  File "!AS"  Filename "!AS"> /FAO_COUNT=2
.BASE 1900
    HALT        /FATAL   <HALT procedure called>
    ARRINDVAL   /FATAL   <array index value is out of range>
    SUBASGVAL   /FATAL   <subrange assignment value is out of range>
    CASSELVAL   /FATAL   <CASE selector value is out of range>
    PTRREFNIL   /FATAL   <pointer reference to NIL>
    STRASGLEN   /FATAL   <string assignment length error>
    SUBSTRSEL   /FATAL   <SUBSTR selection error>
    PADLENERR   /FATAL   <PAD length error>
    STRCONLEN   /FATAL   <string concatenation has more than 65535 characters>
    ERRDURNEW   /FATAL   <error during NEW>
    ERRDURDIS   /FATAL   <error during DISPOSE>
    ASSFAILED   /FATAL   <assertion failed>

.END
