! What FORTRAN says apart from its diagnostics.

.FACILITY F90, 860 /SYSTEM

.LITERAL F90$_OPENIN  = F90$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL F90$_OPENOUT = F90$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE

    NOTSOURCE   /FATAL   <!AS is not a source file>
    NOTLIB      /FATAL   <!AS is not a text library>
    BADMACRO    /FATAL   <"!AS" is not a valid macro name or definition>
    HOSTCOMP    /ERROR   <host compiler reports: !AS>
    INCNESDEP   /FATAL   <!AS is included more than !UL levels deep>
    TOOMUCH     /FATAL   <too much text has been included, at !AS>
.BASE 40
    NOEFFECT    /INFORMATIONAL <!AS has no effect on this system>

! A shared message's number, with other words.
.FACILITY F90, 860 /SYSTEM /SHARED

.BASE 588
    DIAGNOSED   /WARNING <compilation completed with diagnostics>

.END
