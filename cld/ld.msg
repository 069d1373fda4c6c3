! LD. The numbers are this product's own.

.FACILITY LD, 1991

    UNIT        /INFO    <Allocated device is !AS:>
    CONNECTED   /INFO    <Connected _!AS: to !AS>
    NOWDISCONN  /INFO    <Device _!AS: is now disconnected>
    OPENIN      /FATAL   <error opening !AS as input>
    INUSE       /FATAL   <device !AS: is connected already>

.END
