! The routines that read and write libraries.

.FACILITY LBR, 38 /SYSTEM

.BASE 0
    NORMAL      /SUCCESS <normal successful completion>

.BASE 256
    HDRTRUNC    /WARNING <buffer too small for module header>
.BASE 258
    NULIDX      /WARNING <index is empty>
.BASE 260
    RECTRUNC    /WARNING <buffer too small for record>
    STILLKEYS   /WARNING <keys still point at text>
    TYPMISMCH   /WARNING <library type mismatch>
    NOMTCHFOU   /WARNING <no match found>
.BASE 513
    DUPKEY      /ERROR   <duplicate key in index>
    ILLCTL      /ERROR   <illegal control index>
    ILLCREOPT   /ERROR   <illegal create options>
    ILLIDXNUM   /ERROR   <illegal index number>
    ILLFMT      /ERROR   <illegal library format>
    ILLFUNC     /ERROR   <illegal library function>
    ILLOP       /ERROR   <illegal operation for access requested>
    ILLTYP      /ERROR   <illegal library type>
    INVKEY      /ERROR   <invalid key>
    INVNAM      /ERROR   <invalid file name>
    INVRFA      /ERROR   <invalid RFA>
    KEYNOTFND   /ERROR   <key not found>
    LIBNOTOPN   /ERROR   <library not open>
    LKPNOTDON   /ERROR   <lookup has not been done>
    LIBOPN      /ERROR   <library already open>
    NOFILNAM    /ERROR   <no file specification found>
    NOHLPTXT    /ERROR   <no help text found>
    NOTHLPLIB   /ERROR   <library is not a help library>
    RECLNG      /ERROR   <illegal record length>
.BASE 534
    TOOMNYLIB   /ERROR   <too many libraries open>
    UPDURTRAV   /ERROR   <attempt to modify index during traversal>
    BADPARAM    /ERROR   <bad parameter>
.BASE 539
    ILLOUTROU   /ERROR   <illegal output routine>
    ILLOUTWID   /ERROR   <illegal output width>
    ILLINROU    /ERROR   <illegal input routine>

.END
