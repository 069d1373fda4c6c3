! The image activator.

.FACILITY IMGACT, 77 /SYSTEM

.BASE 415
    NOTNATIVE   /FATAL   <image is not an image for this system>
.BASE 512
    NOSYMBOL    /FATAL   <shareable image no longer has the universal symbol !AS>

.END
