! What PASCAL says apart from its diagnostics.

.FACILITY PASCAL, 128 /SYSTEM

.LITERAL PASCAL$_OPENIN  = PASCAL$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL PASCAL$_OPENOUT = PASCAL$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE

    NOTSOURCE   /FATAL   <!AS is not a source file>
    NOTLIB      /FATAL   <!AS is not a text library>
    BADMACRO    /FATAL   <"!AS" is not a valid macro name or definition>
    HOSTCOMP    /ERROR   <host compiler reports: !AS>
    INCNESDEP   /FATAL   <!AS is included more than !UL levels deep>
    TOOMUCH     /FATAL   <too much text has been included, at !AS>

! A shared message's number, with other words.
.FACILITY PASCAL, 128 /SYSTEM /SHARED

.BASE 588
    DIAGNOSED   /WARNING <compilation completed with diagnostics>

.END
