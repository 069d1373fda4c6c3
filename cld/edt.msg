! What ends EDT before or instead of a session. Within one it speaks in plain text.

.FACILITY EDT, 133 /SYSTEM

.LITERAL EDT$_OPENIN  = EDT$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL EDT$_OPENOUT = EDT$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE
.LITERAL EDT$_TEXT    = EDT$_FACILITY@16 + SHR$_TEXT + STS$K_SEVERE

.BASE 41
    INPFILNEX   /WARNING <Input file does not exist>

.END
