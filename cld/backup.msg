! BACKUP.

.FACILITY BACKUP, 163 /SYSTEM

.LITERAL BACKUP$_READERR  = BACKUP$_FACILITY@16 + SHR$_READERR + STS$K_ERROR
.LITERAL BACKUP$_WRITEERR = BACKUP$_FACILITY@16 + SHR$_WRITEERR + STS$K_ERROR

    OPENIN      /ERROR   <error opening !AS as input>
    OPENOUT     /ERROR   <error opening !AS as output>
.BASE 78
    VERIFYERR   /ERROR   <verification error for block !UL of !AS>

! The numbers from here on are this product's own.
.BASE 2048
    CREATED     /SUCCESS <created !AS>
    CREDIR      /SUCCESS <created directory !AS>
    COMPARED    /SUCCESS <compared !AS>
    DELETED     /SUCCESS <deleted !AS>
    NOFILES     /WARNING <no files selected from !AS>
    NOBACKUP    /INFO    <!AS data not copied, file marked NOBACKUP>
    EOFMISMATCH /ERROR   <end of file position mismatch for !AS>
    DELETEERR   /ERROR   <error deleting !AS>
    STARTVERIFY /INFO    <starting verification pass>

.END
