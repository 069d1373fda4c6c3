! INSTALL. No recording shows these numbers, so they are this product's own.

.FACILITY INSTALL, 123 /SYSTEM

.LITERAL INSTALL$_OPENIN = INSTALL$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR

.BASE 256
    FAIL        /ERROR <failed to !AS entry for !AS>
    DUPINKFL    /ERROR <duplicate in known file list>
    NOKFEFND    /ERROR <Known File Entry not found>
    NOTIMAGE    /ERROR <file is not an image>

.END
