.FACILITY DAP, 1986 /SYSTEM

    BADREQUEST  /ERROR   <the request !AS is refused, because !AS>
    NOTSTOPPED  /ERROR   <no program is stopped>
    NOCMDLINE   /ERROR   <there is no command at or after line !UL>

.END
