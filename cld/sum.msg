! EDIT/SUM. A number that no recording shows is this product's own.

.FACILITY SUM, 132 /SYSTEM

.LITERAL SUM$_OPENIN  = SUM$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
.LITERAL SUM$_OPENOUT = SUM$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR
.LITERAL SUM$_READERR = SUM$_FACILITY@16 + SHR$_READERR + STS$K_ERROR

.BASE 256
    EDITSCLSH   /WARNING <edits clash>
    SLPSYNERR   /WARNING <SLP command syntax error>
    PRMEOF      /WARNING <premature end-of-file>
    EDOUTSEQ    /WARNING <edits out of sequence>
    PASTEND     /WARNING <edit reaches past the last line>

.END
