! Tracebacks.

.FACILITY TRACE, 9 /SYSTEM

.BASE 0
    TRACEBACK   /FATAL   <symbolic stack dump follows!/!AS>
    END         /INFO    <end of TRACE stack dump>

.END
