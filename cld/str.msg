! The STR$ routines.

.FACILITY STR, 36 /SYSTEM

.BASE 0
    NORMAL      /SUCCESS <normal successful completion>
.BASE 9
    FATINTERR   /FATAL   <fatal internal error>
    ILLSTRCLA   /FATAL   <illegal string class>
.BASE 12
    WRONUMARG   /FATAL   <wrong number of arguments>
    INSVIRMEM   /FATAL   <insufficient virtual memory>
    STRTOOLON   /FATAL   <string too long>
.BASE 64
    TRU         /WARNING <string truncated>
    NOMATCH     /WARNING <strings do not match>
    INVDELIM    /WARNING <delimiter string is not exactly one character long>
    NOELEM      /WARNING <not enough delimited characters found to satisfy requested element number>
.BASE 128
    ILLSTRPOS   /SUCCESS <illegal string position>
    ILLSTRSPE   /SUCCESS <illegal string specification>
    NEGSTRLEN   /SUCCESS <negative string length>
    MATCH       /SUCCESS <strings match>

.END
