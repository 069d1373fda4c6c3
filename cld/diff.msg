! DIFFERENCES has one name for the shared messages, and another for its own.

.FACILITY DIFF, 108 /SYSTEM

.LITERAL DIFF$_OPENIN   = DIFF$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL DIFF$_OPENOUT  = DIFF$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE
.LITERAL DIFF$_READERR  = DIFF$_FACILITY@16 + SHR$_READERR + STS$K_SEVERE
.LITERAL DIFF$_WRITEERR = DIFF$_FACILITY@16 + SHR$_WRITEERR + STS$K_SEVERE
.LITERAL DIFF$_BADVALUE = DIFF$_FACILITY@16 + SHR$_BADVALUE + STS$K_SEVERE
.LITERAL DIFF$_NOWILD   = DIFF$_FACILITY@16 + SHR$_NOWILD + STS$K_SEVERE

.FACILITY DIF, 108 /SYSTEM

    SAMEFILE    /SUCCESS <files are the same>
    FILAREDIF   /INFO    <files are different>
    MAXDIF      /WARNING <maximum number of difference records encountered - DIF aborted>
    MRGGTMTCH   /WARNING <value of !UL for /MERGE is greater than /MATCH value of !UL!/!_/MERGE set to !UL>
    PARGTMTCH   /WARNING <value of !UL for /PARALLEL is greater than /MATCH value of !UL!/!_/PARALLEL set to !UL>
.BASE 9
    CMDLIN      /FATAL   <command line segment in error!/!_!_\!AS\>
    CMDSYNTAX   /FATAL   <command syntax error>
.BASE 12
    NOLOWVER    /FATAL   <no lower version of file !AS found>
.BASE 15
    TOOMNYDLM   /FATAL   <more than maximum of 32 comment delimiters specified>

.END
