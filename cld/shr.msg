! The shared messages, which any facility may give under its own name and with its own severity.

.FACILITY SYSTEM, 0 /SYSTEM /SHARED /PREFIX=SHR$_

.BASE 512
    APPENDEDB   /WARNING <!AS appended to !AS (!UL block!%S)> /IDENTIFICATION=APPENDED
    APPENDEDR   /WARNING <!AS appended to !AS (!UL record!%S)> /IDENTIFICATION=APPENDED
    BADDATAB    /WARNING <invalid data (!XB) at !XL> /IDENTIFICATION=BADDATA
    BADFIELD    /WARNING <!AS field invalid at !XL>
    BADDATAL    /WARNING <invalid data (!XL) at !XL> /IDENTIFICATION=BADDATA
    BADDATAW    /WARNING <invalid data (!XW) at !XL> /IDENTIFICATION=BADDATA
    BEGIN       /WARNING <!AS beginning>
    BEGIND      /WARNING <!AS beginning at !%D> /IDENTIFICATION=BEGIN
    BEGINT      /WARNING <!AS beginning at !%T> /IDENTIFICATION=BEGIN
    CLICB       /WARNING <CLI control block at !XL>
    CLOSEIN     /WARNING <error closing !AS as input>
    CLOSEOUT    /WARNING <error closing !AS as output>
    COPIEDB     /WARNING <!AS copied to !AS (!UL block!%S)> /IDENTIFICATION=COPIED
    COPIEDR     /WARNING <!AS copied to !AS (!UL record!%S)> /IDENTIFICATION=COPIED
    CREATED     /WARNING <!AS created>
    ENDED       /WARNING <!AS ended>
    ENDEDD      /WARNING <!AS ended at !%D> /IDENTIFICATION=ENDED
    ENDEDT      /WARNING <!AS ended at !%T> /IDENTIFICATION=ENDED
    NEWFILES    /WARNING <!UL file!%S created>
    OPENIN      /WARNING <error opening !AS as input>
    OPENOUT     /WARNING <error opening !AS as output>
    OVERLAY     /WARNING <!AS being overwritten>
    READERR     /WARNING <error reading !AS>
    REPLACED    /WARNING <!AS being replaced>
    WILDCONCAT  /WARNING <wildcard specification cannot be concatenated> /IDENTIFICATION=CONCAT
    WILDOUTVER  /WARNING <wildcard version required for output file>
    WRITEERR    /WARNING <error writing !AS>
    ABEND       /WARNING <!AS aborted> /IDENTIFICATION=ABORT
    ABENDD      /WARNING <!AS aborted at !%D> /IDENTIFICATION=ABORT
    ABENDT      /WARNING <!AS aborted at !%T> /IDENTIFICATION=ABORT
    SYSERRORPC  /WARNING <!AS system service error at PC !XL> /IDENTIFICATION=SYSERROR
    SYNTAX      /WARNING <error parsing '!AS'>
    NOVALUE     /WARNING <'!AS' keyword requires a value>
    BADKEY      /WARNING <'!AS' is an invalid keyword>
    BADVALUE    /WARNING <'!AS' is an invalid keyword value>
    BADDELIM    /WARNING <invalid delimiter following '!AS'>
    BADLOGIC    /WARNING <internal logic error detected>
    NOWILD      /WARNING <no wildcard permitted>
    TEXT        /WARNING <!AS>
    IDXCONCAT   /WARNING <indexed file cannot be concatenated> /IDENTIFICATION=CONCAT
    RELCONCAT   /WARNING <relative file cannot be concatenated> /IDENTIFICATION=CONCAT
    HIGHVER     /WARNING <higher version of !AS already exists>
    BADLOGICPC  /WARNING <internal logic error detected at PC !XL> /IDENTIFICATION=BADLOGIC
    ATPC        /WARNING <at PC !XL>
    BADCOPIES   /WARNING <'!AS' is an invalid number of copies> /IDENTIFICATION=BADVALUE
    BADFORM     /WARNING <'!AS' is an invalid form type> /IDENTIFICATION=BADVALUE
    BADJOBID    /WARNING <'!AS' is an invalid job identifier> /IDENTIFICATION=BADVALUE
    BADJOBNAME  /WARNING <'!AS' is an invalid job name> /IDENTIFICATION=BADVALUE
    BADPRTY     /WARNING <'!AS' is an invalid priority> /IDENTIFICATION=BADVALUE
    BADQNAME    /WARNING <'!AS' is an invalid queue name> /IDENTIFICATION=BADVALUE
    BADTIME     /WARNING <'!AS' is an invalid time specification> /IDENTIFICATION=BADVALUE
    NOQUEUE     /WARNING <!AS queue does not exist>
    NOJOBID     /WARNING <job !UW not found in !AS queue> /IDENTIFICATION=NOJOB
    NOJOBNAME   /WARNING <job !AS not found in !AS queue> /IDENTIFICATION=NOJOB
    SYSERROR    /WARNING <system service error>
    NOTCOPIED   /WARNING <!AS not copied>
    NOTCMPLT    /WARNING <!AS not completely copied>
    RMSERROR    /WARNING <RMS service error>
    UNXPCTSTS   /WARNING <unexpected status detected. Expected '!AS'. Found:>
    HASHCONCAT  /WARNING <hashed file cannot be concatenated> /IDENTIFICATION=CONCAT
    INCOMPAT    /WARNING <!AS (input) and !AS (output) have incompatible attributes>
    VALERR      /WARNING <specified value is out of legal range>
    FILNOTDEL   /WARNING <error deleting !AS>
    CONFDEL     /WARNING <!/!AS, delete? (Y or N): >
    DELETED     /WARNING <!AS deleted>
    DELVER      /WARNING <explicit version number or wild card required>
    PURGEVER    /WARNING <version numbers not permitted>
    CLOSEDEL    /WARNING <error closing !AS>
    DIRTOOBUS   /WARNING <obsolete>
    NOFILPURG   /WARNING <no files purged>
    FILNOTPUR   /WARNING <error deleting !AS>
    SEARCHFAIL  /WARNING <error searching for !AS>
    DELINTERR   /WARNING <obsolete>
    PARSEFAIL   /WARNING <error parsing !AS>
    FILPURGED   /WARNING <!AS deleted>
    ENDABORT    /WARNING <!AS compilation aborted>
    ENDDIAGS    /WARNING <!AS completed with !UL diagnostic!%S>
    ENDNOOBJ    /WARNING <!AS completed with !UL diagnostic!%S - object deleted>
    HALTED      /WARNING <transfer has been halted>
    NOCMDMEM    /WARNING <no command memory has been allocated>
    QEMPTY      /WARNING <queue empty>
    CBT         /WARNING <insufficient contiguous space, file copied non-contiguously>
    EXISTS      /WARNING <!AS already exists>
    UNLOCKED    /WARNING <!AS unlocked>
    RENAMED     /WARNING <!AS renamed to !AS>
    PROTECTED   /WARNING <protection on !AS changed to !AS>
    NOTLOCKED   /WARNING <!AS was not locked>
    ACTIMAGE    /WARNING <error activating image !AS>
    DIRNOTCRE   /WARNING <!AS directory file not created>
    NODESTQUE   /WARNING <no such destination queue !AS>
    ILLDESQUE   /WARNING <illegal destination queue name !AS>
    NOTTERM     /WARNING <input device is not a terminal>
    CONFQUAL    /WARNING <conflicting qualifiers>
    ILLDIRCOPY  /WARNING <illegal directory copy of !AS attempted>
    INSVIRMEM   /WARNING <insufficient virtual memory>
    CREATEDSTM  /WARNING <!AS has been created in stream format>
    NOTRUNC     /WARNING <truncation not allowed for this file organization>
    PRODNOTINS  /WARNING <optional software product !AS not installed>
    TOTAL       /WARNING <!UL file!%S deleted (!UL block!%S)>
    FILPURG     /WARNING <!AS deleted (!UL block!%S)>
    FILDEL      /WARNING <!AS deleted (!UL block!%S)>
    INVQUAVAL   /WARNING <value '!AS' invalid for /!AS qualifier>
    NOFILES     /WARNING <no files selected>
    FILNOTACC   /WARNING <file not accessible !AS>
    QUALMISS    /WARNING <qualifier, !AS, missing from command line>
    FILSPCSRCH  /WARNING <file specification !AS contains a search list>
    NOSRCHLST   /WARNING <this command does not support search lists>
    NOSUCHID    /WARNING <unknown rights identifier>
    AMBIGANS    /WARNING <!AS is an ambiguous answer - supply more characters>
    INVALANS    /WARNING <!AS is an invalid answer>
    PRDCONT     /WARNING <Product execution continuing>
    NOTDELETED  /WARNING <error deleting !AS>
    NOMEANING   /WARNING <qualifiers !AS are no longer meaningful for the !AS command>
    OPENERR     /WARNING <error opening !AS>
    CLOSEERR    /WARNING <error closing !AS>
    BADFORMAT   /WARNING <format version mismatch in file !AS>
    FILDID      /WARNING <unable to process file specification containing DID>
    FILFID      /WARNING <unable to process file specification containing FID>
    FILDIDFID   /WARNING <unable to process file specification containing DID and/or FID>
    NOFIDS      /WARNING <FIDs not permitted>
    FILPURGQ    /WARNING "!AS deleted (!UL!#<.!2ZL!>!2AC)" /IDENTIFICATION=FILPURG
    FILDELQ     /WARNING "!AS deleted (!UL!#<.!2ZL!>!2AC)" /IDENTIFICATION=FILDEL
    TOTALQ      /WARNING "!UL file!%S deleted (!UL!#<.!2ZL!>!2AC)" /IDENTIFICATION=TOTAL
    COPIED      /WARNING "!AS copied to !AS (!UL!#<.!2ZL!>!2AC)"
    APPENDED    /WARNING "!AS appended to !AS (!UL!#<.!2ZL!>!2AC)"
    MBXDEL      /WARNING <Mailbox !AS has been marked for deletion>
    SYMLINKERR  /WARNING <error creating symbolic link !AS>

! Names that <shrdef.h> has here, and not on VMS.
.LITERAL SHR$_ABORT = SHR$_ABENDT, SHR$_BADDATA = SHR$_BADDATAW
.LITERAL SHR$_CONCAT = SHR$_HASHCONCAT, SHR$_NOJOB = SHR$_NOJOBNAME

.END
