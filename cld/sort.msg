! SORT and MERGE.

.FACILITY SORT, 28 /SYSTEM

.LITERAL SORT$_OPENIN   = SORT$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL SORT$_OPENOUT  = SORT$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE
.LITERAL SORT$_READERR  = SORT$_FACILITY@16 + SHR$_READERR + STS$K_SEVERE
.LITERAL SORT$_WRITEERR = SORT$_FACILITY@16 + SHR$_WRITEERR + STS$K_SEVERE
.LITERAL SORT$_BADVALUE = SORT$_FACILITY@16 + SHR$_BADVALUE + STS$K_SEVERE

.BASE 2
    NO_WRK      /FATAL   <work files required, cannot do sort in memory as requested>
.BASE 5
    SORT_ON     /FATAL   <sort or merge routines called in incorrect order>
    BAD_KEY     /FATAL   <invalid key specification>
    NUM_KEY     /FATAL   <too many keys specified>
.BASE 10
    IND_OVR     /FATAL   <indexed output file must already exist>
.BASE 12
    VAR_FIX     /WARNING <records may be truncated or padded in output file: !/!_!AS>
.BASE 16
    BAD_LRL     /FATAL   <record length !UL greater than specified longest record length>
.BASE 20
    EXTEND      /FATAL   <unable to extend work file for needed space>
    KEY_LEN     /FATAL   <invalid key length, key number !SL, length !SL>
.BASE 23
    BAD_MERGE   /FATAL   <number of work files must be between 0 and 10>
.BASE 26
    BAD_ORDER   /WARNING <merge input is out of order>
.BASE 31
    BAD_SRL     /WARNING <record length (!UL) is too short to contain keys>
.BASE 36
    NYI         /FATAL   <functionality is not yet implemented>
.BASE 43
    SRTIWA      /FATAL   <insufficient space; specification file is too complex>
.BASE 47
    SPCIVP      /FATAL   <invalid sort process, at line !UL>
    SPCIVS      /FATAL   <invalid specification, at line !UL>
    SPCIVC      /FATAL   <invalid collating sequence specification, at line !UL>
    SPCIVF      /FATAL   <invalid field specification, at line !UL>
.BASE 52
    SPCIVX      /FATAL   <invalid condition specification, at line !UL>
    SPCIVK      /FATAL   <invalid key or data specification, at line !UL>
    SPCIVI      /FATAL   <invalid include or omit specification, at line !UL>
.BASE 64
    COL_PAD     /FATAL   <invalid pad character>

.END
