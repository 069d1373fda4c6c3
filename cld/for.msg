! The Fortran run-time library. A message's number is what IOSTAT gets.

.FACILITY FOR, 24 /SYSTEM

    NOTFORSPE   /FATAL   <not a Fortran-specific error>
.BASE 17
    SYNERRNAM   /FATAL   <syntax error in NAMELIST input>
.BASE 20
    REWERR      /FATAL   <REWIND error>
.BASE 23
    BACERR      /FATAL   <BACKSPACE error>
    ENDDURREA   /FATAL   <end-of-file during read>
.BASE 28
    CLOERR      /FATAL   <CLOSE error>
    FILNOTFOU   /FATAL   <file not found>
    OPEFAI      /FATAL   <open failure>
.BASE 33
    ENDFILERR   /FATAL   <ENDFILE error>
.BASE 36
    ATTACCNON   /FATAL   <attempt to access non-existent record>
.BASE 38
    ERRDURWRI   /FATAL   <error during write>
    ERRDURREA   /FATAL   <error during read>
.BASE 47
    WRIREAFIL   /FATAL   <write to READONLY file>
.BASE 59
    LISIO_SYN   /FATAL   <list-directed I/O syntax error>
.BASE 61
    FORVARMIS   /FATAL   <format/variable-type mismatch>
    SYNERRFOR   /FATAL   <syntax error in format>
.BASE 64
    INPCONERR   /FATAL   <input conversion error>
.BASE 66
    OUTSTAOVE   /FATAL   <output statement overflows record>
    INPSTAREQ   /FATAL   <input statement requires too much data>

.END
