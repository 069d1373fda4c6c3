! The conversions of floating-point numbers.

.FACILITY CVT, 1530 /SYSTEM

.BASE 1
    NORMAL      /SUCCESS <normal successful completion>
    INPCONERR   /ERROR   <input conversion error>
    INVINPTYP   /ERROR   <invalid input type code>
    INVOPT      /ERROR   <invalid option argument>
    INVOUTTYP   /ERROR   <invalid output type code>
    INVVAL      /ERROR   <input value was not a number or a reserved operand>
    NEGINF      /ERROR   <input value was negative infinity>
    OUTCONERR   /ERROR   <output conversion error>
    OVERFLOW    /ERROR   <overflow detected during conversion>
    POSINF      /ERROR   <input value was positive infinity>
    UNDERFLOW   /ERROR   <underflow detected during conversion>

.END
