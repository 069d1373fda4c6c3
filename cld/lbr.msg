! The routines that read and write libraries.

.FACILITY LBR, 38 /SYSTEM

.BASE 524
    KEYNOTFND   /ERROR   <key not found>

.END
