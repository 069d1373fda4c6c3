.FACILITY RUNOFF, 150 /SYSTEM

.LITERAL RUNOFF$_OPENIN = RUNOFF$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL RUNOFF$_OPENOUT = RUNOFF$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE

.SEVERITY WARNING
    ILC         <Illegal command: "!AS">
    JEC         <Junk at end of command: "!AS">
    INM         <Illegal number value: "!AS">
    COR         <Can't open required file "!AS">
    NOTOPEN     <No .!AS is in effect>
.SEVERITY FATAL
    RTD         <Required files are nested too deeply at "!AS">
    NOTBRN      <!AS was not written by RUNOFF/INTERMEDIATE on this system>
.SEVERITY INFORMATIONAL
    ATLINE      <on output page !AS; on input line !UL of file "!AS">
    CREATED     <!AS created>

.END
