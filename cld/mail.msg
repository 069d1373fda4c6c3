! MAIL. No recording shows these numbers, so they are this product's own.

.FACILITY MAIL, 126 /SYSTEM

.LITERAL MAIL$_OPENIN   = MAIL$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
.LITERAL MAIL$_OPENOUT  = MAIL$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR
.LITERAL MAIL$_WRITEERR = MAIL$_FACILITY@16 + SHR$_WRITEERR + STS$K_ERROR

.BASE 256
    NOSUCHUSR    /ERROR         <no such user !AS>
    USERSPEC     /ERROR         <invalid user specification '!AS'>
    SENDERR      /ERROR         <error sending to user !AS>
    LOGLINK      /ERROR         <error creating network link to node !AS>
    NOTRANSPORT  /ERROR         <the host has no sendmail, and MAIL$SMTP_SERVER is not defined>
    TRANSPORT    /ERROR         <!AS>
    KEPT         /INFORMATIONAL <the message has been kept in folder !AS>
    SENDABORT    /ERROR         <no message sent>
    NOADDRESS    /ERROR         <the message has no recipient>
    LISTLOOP     /ERROR         <distribution lists or logical names are nested too deeply at !AS>
    TOOBIG       /ERROR         <a message may have at most !UL megabytes>
    NOTEXIST     /ERROR         <folder !AS does not exist>
    ILLFOLNAM    /ERROR         <illegal foldername !AS>
    NEWFOLDER    /INFORMATIONAL <folder !AS created>
    SELECTED     /INFORMATIONAL <!UL message!%S selected>
    NOMSGS       /ERROR         <no messages>
    NOMOREMSG    /ERROR         <no more messages>
    NONEWMAIL    /WARNING       <no new messages>
    NOTREADIN    /ERROR         <you aren't reading a message>
    DELMSG       /ERROR         <message was deleted>
    NOMATCH      /ERROR         <no messages containing '!AS' found>
    NOLAST       /ERROR         <no message has been sent yet>
    CREATED      /INFORMATIONAL <!AS created>
    APPENDED     /INFORMATIONAL <!AS appended>
    DELMSGS      /INFORMATIONAL <!UL message!%S deleted>
    ILLEDITOR    /ERROR         <there is no callable editor !AS>
    ILLPERNAM    /ERROR         <a personal name must begin with a letter, and have at most 127 characters>
    BADPROFILE   /ERROR         <the mail profile !AS is damaged, or of a later version>
    ILLCTXADR    /ERROR         <illegal context address>
    INVITMCOD    /ERROR         <invalid item code !UL>
    MISREQITEM   /ERROR         <missing required item>

.END
