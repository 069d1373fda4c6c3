! LINK. The numbers of NUDFSYMS, NOIMGFIL and the options errors are the VAX linker's.

.FACILITY ILINK, 1929 /SYSTEM /PREFIX=LINK$_

.LITERAL LINK$_OPENIN  = ILINK$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE
.LITERAL LINK$_OPENOUT = ILINK$_FACILITY@16 + SHR$_OPENOUT + STS$K_SEVERE

.BASE 77
    NUDFSYMS    /WARNING <!UL undefined symbol!%S:>
.BASE 86
    NOIMGFIL    /ERROR   <image file not created>
.BASE 118
    OPTSYNERR   /FATAL   <syntax error in options file !AS>
    OPTVALERR   /FATAL   <!AS option value !AS. is out of range (!AS. to !AS.)!/!_in options file !AS>

! The numbers from here on are this product's own.
.BASE 512
    OPTLIN      /ERROR   <options line in error!/!_!AS>
    UDFSYM      /INFO    <!_!AS>
    USEUNDEF    /WARNING <undefined symbol !AS referenced!/!_section: !AS!/!_offset: %X!AS!/!_module: !AS!/!_file: !AS>
    MULDEF      /WARNING <symbol !AS multiply defined!/!_module: !AS!/!_file: !AS>
    USRTFR      /WARNING <image !AS has no user transfer address>
    NOTOBJ      /FATAL   <!AS is not an object file that can be linked>
    NOTLIB      /FATAL   <!AS is not an object library>
    NOTSHR      /FATAL   <!AS is not a shareable image>
    NOSUCHMOD   /ERROR   <library !AS does not contain module !AS>
    NOMODS      /FATAL   <no input modules specified (or found)>
    CONFQUAL    /FATAL   <conflicting qualifiers on input file !AS>
    OPTUNSUP    /FATAL   <!AS is not supported on this system!/!_in options file !AS>
    NOPSECT     /INFO    <program section !AS, named in an options file, is in no module>
    PSCNOTSEP   /INFO    <variable !AS is initialized, has no program section of its own, and stays where it is>
    BPAGE       /FATAL   <page size indicator !SL is out of range (9 to 16)>
    HOSTLINK    /ERROR   <host linker reports: !AS>
    COMPWARN    /WARNING <compilation warnings!/!_module: !AS!/!_file: !AS>
    STARLET     /FATAL   <error compiling the run-time library>
    MIXTARGET   /FATAL   <!AS was built for the !AS target, and !AS for the !AS target!/!_compile them with the same DCL$TARGET>

    BASERANGE   /FATAL   <base address !AS is out of range (%X!XL to %X!XL)>
.END
