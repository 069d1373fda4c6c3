! BACKUP.

.FACILITY BACKUP, 163 /SYSTEM

.LITERAL BACKUP$_READERR  = BACKUP$_FACILITY@16 + SHR$_READERR + STS$K_ERROR
.LITERAL BACKUP$_WRITEERR = BACKUP$_FACILITY@16 + SHR$_WRITEERR + STS$K_ERROR

    OPENIN      /ERROR   <error opening !AS as input>
    OPENOUT     /ERROR   <error opening !AS as output>
.BASE 17
    LISINPSAV   /FATAL   </LIST requires save set as input>
.BASE 32
    NOTSAVESET  /FATAL   <!AS is not a BACKUP save set>
.BASE 69
    VBNMISSING  /ERROR   <!AS has missing blocks !UL through !UL>
.BASE 78
    VERIFYERR   /ERROR   <verification error for block !UL of !AS>
.BASE 128
    NOFILES     /WARNING <no files selected from !AS>

! The numbers from here on are this product's own.
.BASE 2048
    CREATED     /SUCCESS <created !AS>
    CREDIR      /SUCCESS <created directory !AS>
    COMPARED    /SUCCESS <compared !AS>
    DELETED     /SUCCESS <deleted !AS>
.BASE 2053
    NOBACKUP    /INFO    <!AS data not copied, file marked NOBACKUP>
    EOFMISMATCH /ERROR   <end of file position mismatch for !AS>
    DELETEERR   /ERROR   <error deleting !AS>
    STARTVERIFY /INFO    <starting verification pass>
    COPIED      /SUCCESS <copied !AS>
    HEADCOPIED  /SUCCESS <copied !AS header>
    XORERRS     /INFO    <!UL error!%S recovered by redundancy group in !AS>
    BLOCKLOST   /ERROR   <block !UL of !AS lost due to unrecoverable error>
    TRUNCATED   /ERROR   <!AS is cut short, and any files beyond its end are lost>
    PHYSICAL    /FATAL   <!AS was made with /PHYSICAL, and holds no files>
    INVQUAL     /FATAL   </!AS does not suit this operation>
    ONESAVESET  /FATAL   <a save set must be the only input, and the output cannot be one too>
    NOTSAVED    /ERROR   <file is not in the save set>

.END
