! The OTS$ routines.

.FACILITY OTS, 23 /SYSTEM

.BASE 5
    INPCONERR   /FATAL   <input conversion error>
    OUTCONERR   /FATAL   <output conversion error>

.END
