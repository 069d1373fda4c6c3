.FACILITY MONITOR, 206 /SYSTEM

.LITERAL MONITOR$_OPENOUT = MONITOR$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR

.BASE 256
    BEGRAN      /ERROR <requested ending time is outside acceptable range>
    NOENDING    /ERROR <without a terminal to interrupt it, MONITOR needs /ENDING>

.END
