! Causes that the compilers, the librarian and the linker have in common.

.FACILITY TOOL, 2032 /SYSTEM

    MISSING     /FATAL   <the host program !AS was not found - install the package !AS>
    FAILED      /ERROR   <!AS reports: !AS>
    CONTENT     /ERROR   <file is !AS>
    NOCLIB      /FATAL   <the host C library's file !AS was not found - install the package libc6-dev>
    WORKFILE    /FATAL   <error writing work files in !AS - set TMPDIR to use another place>
    TOOBIG      /FATAL   <file is larger than !UL megabytes>
    BADTARGET   /FATAL   <DCL$TARGET is "!AS", and must be HOST or VMS>
    NOTX86      /FATAL   <the VMS target needs an x86-64 host, and this one is !AS - deassign DCL$TARGET>
    NOMULTILIB  /FATAL   <the 32-bit file !AS was not found - the VMS target needs the package !AS>

.BASE 1024
    UNSUPHEADER /ERROR         <the system header or module !AS is not available on this system>
    UNSUPROUT   /ERROR         <the routine !AS is not available on this system>
    UNSUPKERNEL /ERROR         <the routine !AS needs the kernel of VMS>
    NEEDTARGET  /INFORMATIONAL <the two longs of !AS are passed as a quadword, which needs DEFINE DCL$TARGET VMS>
    NOEFFECT    /INFORMATIONAL <!AS>

.END
