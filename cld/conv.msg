! CONVERT. A number that no recording shows is this product's own.

.FACILITY CONV, 178 /SYSTEM

.LITERAL CONV$_OPENIN   = CONV$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL CONV$_OPENOUT  = CONV$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE
.LITERAL CONV$_READERR  = CONV$_FACILITY@16 + SHR$_READERR + STS$K_SEVERE
.LITERAL CONV$_WRITEERR = CONV$_FACILITY@16 + SHR$_WRITEERR + STS$K_SEVERE

.BASE 7
    FATALEXC    /FATAL   <fatal exception encountered, processing terminated>
.BASE 12
    NOKEY       /FATAL   <key of reference does not exist in the input file>
.BASE 14
    NOTIDX      /FATAL   <file !AS is not an indexed file>
.BASE 19
    ORDER       /FATAL   <routines called out of order>
.BASE 21
    DUP         /INFO    <duplicate key encountered, DUP not set>
.BASE 24
    RSK         /INFO    <record too short to contain primary key>
.BASE 26
    RTL         /INFO    <record longer than maximum record length>
    RTS         /INFO    <record too short for fixed record format file>
    SEQ         /INFO    <record not in order>

.END
