.FACILITY MMK, 1044 /PREFIX=MMK$_

.SEVERITY FATAL
.BASE 5
    NOTARGETS   <no target found>
    NOSUCHTRG   <no such target !AS>
    ERRUPD      <error status %X!XL occurred when updating target !AS>
.BASE 11
    CANTUPD     <cannot update target !AS - sources unknown>
.BASE 48
    NOUPDATE    /SUCCESS <target !AS is up-to-date>

.END
