! What MACRO says apart from its diagnostics.

.FACILITY MACRO, 125 /SYSTEM

.LITERAL MACRO$_OPENIN  = MACRO$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL MACRO$_OPENOUT = MACRO$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE

    NOTSOURCE   /FATAL   <!AS is not a source file>
    NOTLIB      /FATAL   <!AS is not a macro library>
    BADMACRO    /FATAL   <"!AS" is not a valid macro name or definition>
    HOSTCOMP    /ERROR   <host compiler reports: !AS>
    INCNESDEP   /FATAL   <!AS is included more than !UL levels deep>
    TOOMUCH     /FATAL   <too much text has been included, at !AS>

! A shared message's number, with other words.
.FACILITY MACRO, 125 /SYSTEM /SHARED

.BASE 588
    DIAGNOSED   /WARNING <compilation completed with diagnostics>

.END
