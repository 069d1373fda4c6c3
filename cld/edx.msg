! The routines that the EDX editor reaches through CALL_USER.

.FACILITY EDX, 1752 /PREFIX=EDX$_

    LOCKED      /SUCCESS <file !AS locked>
    UNLOCKED    /SUCCESS <file !AS unlocked>
    ALK         /INFO    <file !AS is already locked by this session>
    NOLOCK      /ERROR   <could not lock file !AS>
    NOTLOCKED   /WARNING <file !AS is not locked by this session>
    UNKNCODE    /ERROR   <unknown request code !UL>
    ERROPEN     /ERROR   <error opening !AS>
    ERROPENDIC  /ERROR   <error opening the word list !AS; on Debian, install the package wamerican>
    WORDADD     /SUCCESS <word "!AS" added to !AS>
    NOMODNAM    /ERROR   <no module name given>
    MODNOTFND   /ERROR   <module !AS not found in library !AS>
    SEQUENCE    /ERROR   <request is out of order: its first step has not been made>
    NOTTEXTLIB  /ERROR   <file is not a text, help or macro library>

.END
