! ANALYZE/RMS_FILE. A number that no recording shows is this product's own.

.FACILITY ANLRMS, 59 /SYSTEM

    OK          /SUCCESS <normal successful completion>
.BASE 32
    ERRORS      /INFO    "<!AS> !UL errors"
.BASE 278
    ERRORCOUNT  /ERROR   <The analysis uncovered !UL error!%S.>

.END
