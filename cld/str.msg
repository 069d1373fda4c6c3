! The STR$ routines.

.FACILITY STR, 36 /SYSTEM

.BASE 0
    NORMAL      /SUCCESS <normal successful completion>
.BASE 8
    DIVBY_ZER   /FATAL   <division by zero>
    FATINTERR   /FATAL   <fatal internal error>
    ILLSTRCLA   /FATAL   <illegal string class>
    STRIS_INT   /FATAL   <string is interlocked>
    WRONUMARG   /FATAL   <wrong number of arguments, !UB, to !AS>
    INSVIRMEM   /FATAL   <insufficient virtual memory>
    STRTOOLON   /FATAL   <string is too long (greater than 65535)>
    ERRFREDYN   /FATAL   <error freeing dynamic string when returned to LIB$FREE_VM>
.BASE 64
    TRU         /WARNING <truncation>
    NOMATCH     /WARNING <no match found against input string>
    INVDELIM    /WARNING <invalid delimiter>
    NOELEM      /WARNING <no element found>
.BASE 128
    NEGSTRLEN   /SUCCESS <negative string length>
    ILLSTRPOS   /SUCCESS <illegal string position>
    ILLSTRSPE   /SUCCESS <illegal string specification>
    MATCH       /SUCCESS <match found against input string>

.END
