! The LIB$ routines.

.FACILITY LIB, 21 /SYSTEM

.LITERAL LIB$_NOWILD = LIB$_FACILITY@16 + SHR$_NOWILD + STS$K_ERROR
.LITERAL LIB$_ACTIMAGE = LIB$_FACILITY@16 + SHR$_ACTIMAGE + STS$K_ERROR
.LITERAL LIB$_OPENIN = LIB$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
.LITERAL LIB$_CLOSEIN = LIB$_FACILITY@16 + SHR$_CLOSEIN + STS$K_WARNING
.LITERAL LIB$_READERR = LIB$_FACILITY@16 + SHR$_READERR + STS$K_ERROR

.BASE 0
    NORMAL       /SUCCESS <normal successful completion>
.BASE 2
    STRTRU       /SUCCESS <string truncated>
    ONEENTQUE    /SUCCESS <only one entry in queue>
    KEYALRINS    /SUCCESS <key already inserted in tree>
    ERRROUCAL    /SUCCESS <error routine called>
    RESTART      /SUCCESS <restart execution>
.BASE 64
    BADSTA       /FATAL   <bad stack>
    FATERRLIB    /FATAL   <fatal error in library>
    INSVIRMEM    /FATAL   <insufficient virtual memory>
    INPSTRTRU    /FATAL   <input string truncated>
    INVSTRDES    /FATAL   <invalid string descriptor>
    INTLOGERR    /FATAL   <internal logic error>
    INVARG       /FATAL   <invalid argument(s)>
    AMBKEY       /FATAL   <ambiguous keyword>
    UNRKEY       /FATAL   <unrecognized keyword>
    PUSSTAOVE    /FATAL   <pushdown stack overflow>
    USEFLORES    /FATAL   <use of floating reserved operand>
    SIGNO_ARG    /FATAL   <signal with no arguments>
    BADBLOADR    /FATAL   <bad block address>
    BADBLOSIZ    /FATAL   <bad block size>
    NOTFOU       /FATAL   <not found>
    ATTCONSTO    /FATAL   <attempt to continue from stop>
    SYNTAXERR    /FATAL   <string syntax error detected by LIB$TPARSE>
    INVTYPE      /FATAL   <invalid LIB$TPARSE state table entry>
    INSEF        /FATAL   <insufficient event flags>
    EF_ALRFRE    /FATAL   <event flag already free>
    EF_ALRRES    /FATAL   <event flag already reserved>
    EF_RESSYS    /FATAL   <event flag reserved to system>
    INSLUN       /FATAL   <insufficient logical unit numbers>
    LUNALRFRE    /FATAL   <logical unit number already free>
    LUNRESSYS    /FATAL   <logical unit number reserved to system>
    SCRBUFOVF    /FATAL   <screen buffer overflow>
    INVSCRPOS    /FATAL   <invalid screen position>
    SECINTFAI    /FATAL   <secondary interlock failure in queue>
    INVCHA       /FATAL   <invalid character>
    QUEWASEMP    /FATAL   <queue was empty>
    STRIS_INT    /FATAL   <string is interlocked>
    KEYNOTFOU    /FATAL   <key not found in tree>
    INVCVT       /FATAL   <invalid conversion>
    INVDTYDSC    /FATAL   <invalid data type in descriptor>
    INVCLADSC    /FATAL   <invalid class in descriptor>
    INVCLADTY    /FATAL   <invalid class data type combination in descriptor>
    INVNBDS      /FATAL   <invalid numeric byte data string>
    DESSTROVF    /FATAL   <destination string overflow>
    INTOVF       /FATAL   <integer overflow error>
    DECOVF       /FATAL   <decimal overflow error>
    FLTOVF       /FATAL   <floating overflow error>
    FLTUND       /FATAL   <floating underflow error>
    ROPRAND      /FATAL   <reserved operand>
    WRONUMARG    /FATAL   <wrong number of arguments>
    NOSUCHSYM    /FATAL   <no such symbol>
    INSCLIMEM    /FATAL   <insufficient CLI memory>
    AMBSYMDEF    /FATAL   <ambiguous symbol definition>
    NOCLI        /FATAL   <no CLI present to perform function>
    UNECLIERR    /FATAL   <unexpected CLI error>
    INVSYMNAM    /FATAL   <invalid symbol name>
    ATTREQREF    /FATAL   <attach request refused>
    INVFILSPE    /FATAL   <invalid file specification>
    INVXAB       /FATAL   <invalid XAB chain>
    NO_STRACT    /FATAL   <no stream active>
    BADTAGVAL    /FATAL   <bad boundary tag value>
    INVOPEZON    /FATAL   <invalid operation for zone>
    PAGLIMEXC    /FATAL   <page limit exceeded for zone>
    NOTIMP       /FATAL   <not implemented>
    BADZONE      /FATAL   <invalid zone>
    IVTIME       /FATAL   <invalid time passed in, or computed>
    ONEDELTIM    /FATAL   <at least one delta time is required>
    NEGTIM       /FATAL   <a negative time was computed>
    INVARGORD    /FATAL   <invalid argument order>
    ABSTIMREQ    /FATAL   <absolute time required>
    DELTIMREQ    /FATAL   <delta time required>
    INVOPER      /FATAL   <invalid operation specified>
    REENTRANCY   /FATAL   <reentrant invocation with same context variable>
    UNRFORCOD    /FATAL   <unrecognized format code>
    ILLINISTR    /FATAL   <illegally formed initialization string>
    NUMELEMENTS  /FATAL   <incorrect number of elements for component>
    ELETOOLON    /FATAL   <element too long>
    ILLCOMPONENT /FATAL   <illegal value for component>
    AMBDATTIM    /FATAL   <ambiguous date-time>
    INCDATTIM    /FATAL   <incomplete date-time; missing fields with no defaults>
    ILLFORMAT    /FATAL   <illegal format string; too many or not enough fields>
    UNSUPVER     /FATAL   <unsupported version>
    BADFORMAT    /FATAL   <format version mismatch>
.BASE 512
    OUTSTRTRU    /WARNING <output string truncated>
    FILFAIMAT    /WARNING <file failed to match selection criteria>
    NEGANS       /WARNING <negative answer>
    QUIPRO       /WARNING <quit processing>
    QUICONACT    /WARNING <quit confirming actions>
    ENGLUSED     /WARNING <English used; unable to determine desired language>
    DEFFORUSE    /WARNING <default format used; unable to determine desired format>
    MEMALRFRE    /WARNING <memory already free>
.BASE 2048
    BADCCC       /WARNING <illegal compilation code>
    EOMERROR     /WARNING <compilation errors in module>
    EOMFATAL     /WARNING <fatal errors in module>
    EOMWARN      /WARNING <compilation warnings>
    GSDTYP       /WARNING <illegal GSD record type>
    ILLFMLCNT    /WARNING <minimum argument count exceeds maximum>
    ILLMODNAM    /WARNING <illegal module name>
    ILLPSCLEN    /WARNING <illegal psect length>
    ILLRECLEN    /WARNING <illegal record length>
    ILLRECLN2    /WARNING <illegal record length>
    ILLRECTYP    /WARNING <illegal record type>
    ILLRECTY2    /WARNING <illegal record type>
    ILLSYMLEN    /WARNING <illegal symbol length>
    NOEOM        /WARNING <no end of module record>
    RECTOOSML    /WARNING <record too small>
    SEQUENCE     /WARNING <illegal record sequence>
    SEQUENCE2    /WARNING <illegal record sequence>
    STRLVL       /WARNING <illegal object language structure level>

.END
