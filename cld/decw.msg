! SET DISPLAY and SHOW DISPLAY, and the windows of a display.

.FACILITY DECW, 731 /SYSTEM

.LITERAL DECW$_OPENIN  = DECW$_FACILITY@16 + SHR$_OPENIN + STS$K_WARNING
.LITERAL DECW$_OPENOUT = DECW$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR

.BASE 200
    NOLISTEN    /ERROR   <cannot listen on port !SL of 127.0.0.1: !AS>
    INUSE       /ERROR   <display !AS still shows the window "!AS">
    BADREQUEST  /ERROR   <the window does not take that request>
    TOOLARGE    /ERROR   <the editor window takes files of up to !UL megabytes>
    ADDRESS     /INFORMATIONAL <display !AS is the page !AS>
    LOCALONLY   /INFORMATIONAL <a display listens on this host alone; forward port !UL to see it from !AS>
    NODISPLAY   /ERROR   <there is no display; SET DISPLAY/CREATE makes one>

.END
