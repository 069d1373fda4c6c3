! MOUNT. The numbers are this product's own.

.FACILITY MOUNT, 114 /SYSTEM

.BASE 2048
    MOUNTED     /INFO    <!AS mounted on _!AS:>
    VOLIDENT    /INFO    <label = '!AS', owner = '!AS', format = '!AS'>
    WRITELOCK   /INFO    <volume is write locked>
    NOHOMEBLK   /FATAL   <Files-11 home block not found on volume>
    DAMAGED     /WARNING <volume is damaged, and mounted without the files that are lost>

.END
