! The MTH$ routines.

.FACILITY MTH, 22 /SYSTEM

.BASE 80
    WRONUMARG   /FATAL   <wrong number of arguments>
    INVARGMAT   /FATAL   <invalid argument to math library>
    UNDEXP      /FATAL   <undefined exponentiation>
    LOGZERNEG   /FATAL   <logarithm of zero or negative value>
    SQUROONEG   /FATAL   <square root of negative value>
.BASE 87
    SIGLOSMAT   /FATAL   <significance lost in math library>
    FLOOVEMAT   /FATAL   <floating overflow in math library>
    FLOUNDMAT   /FATAL   <floating underflow in math library>

.END
