! The SET commands.

.FACILITY SET, 119 /SYSTEM

.LITERAL SET$_OPENIN     = SET$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
.LITERAL SET$_OPENOUT    = SET$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR
.LITERAL SET$_READERR    = SET$_FACILITY@16 + SHR$_READERR + STS$K_ERROR
.LITERAL SET$_WRITEERR   = SET$_FACILITY@16 + SHR$_WRITEERR + STS$K_ERROR
.LITERAL SET$_SYNTAX     = SET$_FACILITY@16 + SHR$_SYNTAX + STS$K_SEVERE
.LITERAL SET$_SEARCHFAIL = SET$_FACILITY@16 + SHR$_SEARCHFAIL + STS$K_ERROR
.LITERAL SET$_NOTLOCKED  = SET$_FACILITY@16 + SHR$_NOTLOCKED + STS$K_INFO

.BASE 17
    NOTSET      /WARNING <error modifying !AS>

! The numbers from here on are this product's own.
.BASE 2048
    MODIFIED    /INFO    <!AS modified>
    ENTERED     /INFO    <!AS entered as !AS>
    REMOVED     /INFO    <!AS removed>
    PRONOTCHG   /ERROR   <protection on !AS not changed>
    NOSUCHACE   /WARNING <ACE for object !AS, does not exist!/    !AS>
    NOHIDDEN    /ERROR   <cannot modify hidden ACEs>
    NOTENFORCED /WARNING <ACE for object !AS is kept, but not enforced in full!/    !AS!/    !AS>
    NARROWED    /WARNING <!AS cannot be more open than the newest version>
    SHARED      /WARNING <a subprocess runs at the priority of its job>
    OWNONLY     /ERROR   </!AS applies only to your own process>

! A shared message's number, with other words.
.FACILITY SET, 119 /SYSTEM /SHARED

.BASE 597
    PROTECTED   /INFO    <!AS file protection changed to !AS>

.END
