! MESSAGE.

.FACILITY MESSAGE, 151 /SYSTEM

.LITERAL MESSAGE$_OPENIN  = MESSAGE$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
.LITERAL MESSAGE$_OPENOUT = MESSAGE$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR

    SYNTAX      /ERROR   <unrecognized or misplaced item "!AS">
    NOFACIL     /ERROR   <no facility is in effect for message !AS>
    NOSEVER     /ERROR   <no severity is given for message !AS>
    BADVALUE    /ERROR   <!AS is out of range>
    DUPSYM      /ERROR   <symbol !AS is already defined>
    UNDEFSYM    /ERROR   <symbol !AS is not defined>
    TOOLONG     /ERROR   <!AS is longer than !UL characters>
    ATLINE      /INFO    <at line number !UL in file !AS>
    NOTMSG      /ERROR   <file holds no messages; make it with MESSAGE and LINK/SHAREABLE>

.END
