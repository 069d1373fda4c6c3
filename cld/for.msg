! The Fortran run-time library. A message's number is what IOSTAT gets.

.FACILITY FOR, 24 /SYSTEM

    NOTFORSPE   /FATAL   <not a Fortran-specific error>
.BASE 17
    SYNERRNAM   /FATAL   <syntax error in NAMELIST input>
    TOOMANVAL   /FATAL   <too many values for NAMELIST variable>
    INVREFVAR   /FATAL   <invalid reference to variable>
    REWERR      /FATAL   <REWIND error>
    DUPFILSPE   /FATAL   <duplicate file specifications>
    INPRECTOO   /FATAL   <input record too long>
    BACERR      /FATAL   <BACKSPACE error>
    ENDDURREA   /FATAL   <end-of-file during read>
    RECNUMOUT   /FATAL   <record number outside range>
    OPEDEFREQ   /FATAL   <OPEN or DEFINE FILE required for keyed or direct access>
    TOOMANREC   /FATAL   <too many records in I/O statement>
    CLOERR      /FATAL   <CLOSE error>
    FILNOTFOU   /FATAL   <file not found>
    OPEFAI      /FATAL   <open failure>
    MIXFILACC   /FATAL   <mixed file access modes>
    INVLOGUNI   /FATAL   <invalid logical unit number>
    ENDFILERR   /FATAL   <ENDFILE error>
    UNIALROPE   /FATAL   <unit already open>
    SEGRECFOR   /FATAL   <segmented record format error>
    ATTACCNON   /FATAL   <attempt to access non-existent record>
    INCRECLEN   /FATAL   <inconsistent record length>
    ERRDURWRI   /FATAL   <error during write>
    ERRDURREA   /FATAL   <error during read>
    RECIO_OPE   /FATAL   <recursive I/O operation>
    INSVIRMEM   /FATAL   <insufficient virtual memory>
    NO_SUCDEV   /FATAL   <no such device>
    FILNAMSPE   /FATAL   <file name specification error>
    INCRECTYP   /FATAL   <inconsistent record type>
    KEYVALERR   /FATAL   <keyword value error in OPEN statement>
    INCOPECLO   /FATAL   <inconsistent OPEN/CLOSE parameters>
    WRIREAFIL   /FATAL   <write to READONLY file>
    INVARGFOR   /FATAL   <invalid argument to FORTRAN Run-Time Library>
    INVKEYSPE   /FATAL   <invalid key specification>
    INCKEYCHG   /FATAL   <inconsistent key change or duplicate key>
    INCFILORG   /FATAL   <inconsistent file organization>
    SPERECLOC   /FATAL   <specified record locked>
    NO_CURREC   /FATAL   <no current record>
    REWRITERR   /FATAL   <REWRITE error>
    DELERR      /FATAL   <DELETE error>
    UNLERR      /FATAL   <UNLOCK error>
    FINERR      /FATAL   <FIND error>
.BASE 59
    LISIO_SYN   /FATAL   <list-directed I/O syntax error>
    INFFORLOO   /FATAL   <infinite format loop>
    FORVARMIS   /FATAL   <format/variable-type mismatch>
    SYNERRFOR   /FATAL   <syntax error in format>
    OUTCONERR   /ERROR   <output conversion error>
    INPCONERR   /FATAL   <input conversion error>
.BASE 66
    OUTSTAOVE   /FATAL   <output statement overflows record>
    INPSTAREQ   /FATAL   <input statement requires too much data>
    VFEVALERR   /FATAL   <variable format expression value error>
.BASE 1000
    INVTEX      /FATAL   <invalid text is "!AS">
    INVTEXREC   /FATAL   <invalid text is "!AS" in record number !UL>

.END
