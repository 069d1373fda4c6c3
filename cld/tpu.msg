! DECTPU. Each condition is also a keyword of the language.

.FACILITY TPU, 1010 /SYSTEM

.BASE 1502
    DEBUG           /SUCCESS <breakpoint at line !UL>
.BASE 1504
    EXITING         /SUCCESS <editor exiting>
    FILEIN          /SUCCESS <!UL line!%S read from file !AS>
    FILEOUT         /SUCCESS <!UL line!%S written to file !AS>
.BASE 1509
    NEEDFILENAME    /SUCCESS <Type filename for buffer !AS (press RETURN to not write it): >
    NOENDOFLINE     /SUCCESS <returning a range of text with no end of line>
.BASE 1512
    PRESSRET        /SUCCESS <Press RETURN to continue... >
    PROCESSBEG      /SUCCESS <subprocess activated>
    PROCESSEND      /SUCCESS <subprocess terminated>
    QUITTING        /SUCCESS <editor quitting>
    REALLYQUIT      /SUCCESS <Buffer modifications will not be saved, continue quitting (Y or N)? >
    RECOVERBEG      /SUCCESS <recovery started>
    RECOVEREND      /SUCCESS <recovery complete>
.BASE 1520
    SECTSAVED       /SUCCESS <!UL procedure!%S, !UL variable!%S, !UL key!%S saved>
.BASE 1554
    SUCCESS         /SUCCESS <successful completion>
.BASE 1557
    COMPILED        /SUCCESS <compilation completed without errors>
.BASE 1559
    JOURNALCLOSE    /SUCCESS <journal file successfully closed, journaling stopped>
    REALLYRECOVER   /SUCCESS <Continue recovering (Y or N)? >
.BASE 1570
    CREATED         /SUCCESS <File !AS created>
.BASE 1636
    RECOVERBUFBEG   /SUCCESS <recovery started for buffer !AS>
    RECOVERBUFEND   /SUCCESS <recovery complete for buffer !AS>
    RECOVERBUFFILE1 /SUCCESS <can not recover from file !AS >
    RECOVERBUFFILE2 /SUCCESS <Type new specification for original input file: >
.BASE 1642
    RECOVERBUFFILE3 /SUCCESS <Type new specification for inserted file: >
    RECOVERBUFFILE4 /SUCCESS <can not find inserted file !AS >
.BASE 2000
    BOTLINETRUNC    /INFO    <calculated new last line !SL, changed to !UL>
    EXPECTED        /INFO    <one of the following symbols was expected:>
    JOURNALBEG      /INFO    <journal of edit session started>
    REVERSECASE     /INFO    <CASE limits were reversed>
    SECTRESTORED    /INFO    <!UL procedure!%S, !UL variable!%S, !UL key!%S restored>
    STATOOLONG      /INFO    <truncating status line to !UL character!%S>
    PROCSUPERSEDED  /INFO    <definition of procedure !AS superseded>
    TOPLINETRUNC    /INFO    <calculated new first line !SL, changed to 1>
    TEXT            /INFO    <!AS>
    YES             /INFO    <YES>
    NO              /INFO    <NO>
    SAVEUNDEFPROC   /INFO    <saving undefined procedure !AS>
    ATLINE          /INFO    <at line !UL>
    ATPROCLINE      /INFO    <at line !UL of procedure !AS>
    FROMLINE        /INFO    <called from line !UL>
    FROMPROCLINE    /INFO    <called from line !UL of procedure !AS>
    OCCLUDED        /INFO    <built-in/keyword !AS occluded by declaration>
    SOURCELINE      /INFO    <at source line !UL>
    HIDDEN          /INFO    <global variable !AS hidden by declaration>
    INBUILTIN       /INFO    <occurred in built-in !AS>
    FROMBUILTIN     /INFO    <called from built-in !AS>
    UNREACHABLE     /INFO    <unreachable code>
    KEYSUPERSEDED   /INFO    <definition of key !AS superseded>
    ADJSCROLLREG    /INFO    <scrolling parameters altered to top: !UL, bottom: !UL, amount: !UL>
    SAVEAMBIGSYM    /INFO    <saving ambiguous symbol !AS>
    AMBIGSYMUSED    /INFO    <ambiguous symbol !AS used as procedure parameter>
.BASE 2028
    ROUND           /INFO    <FORWARD was rounded to the top>
    JRNLBUFBEG      /INFO    <journaling started for buffer !AS>
    READLINEHELP    /INFO    <DECTPU is executing the READ_LINE built-in function, enter text or cancel>
    BUILTOBSOLETE   /INFO    <built-in no longer supported>
.BASE 2500
    BADBUFWRITE     /WARNING <error occurred writing buffer !AS>
    BADFIRSTLINE    /WARNING <first line = !SL, must be between !UL and !UL>
    BADMARGINS      /WARNING <margins specified incorrectly>
    BADREQUEST      /WARNING <request "!AS" of !AS is not understood>
    BADWINDADJUST   /WARNING <attempt to make window less than 1 line long, no adjustment>
    BADWINDLEN      /WARNING <window length = !SL, must be between !UL and !UL>
    BEGOFBUF        /WARNING <attempt to move past the beginning of buffer !AS>
    CANCELQUIT      /WARNING <QUIT canceled by request>
    COMPILEFAIL     /WARNING <compilation aborted>
    CREATEFAIL      /WARNING <unable to activate subprocess>
    DELETEFAIL      /WARNING <unable to terminate subprocess>
    DUPBUFNAME      /WARNING <buffer !AS already exists>
    ENDOFBUF        /WARNING <attempt to move past the end of buffer !AS>
    EXECUTEFAIL     /WARNING <execution aborted>
    EXITFAIL        /WARNING <attempt to EXIT was unsuccessful>
    FACTOOLONG      /WARNING <facility name, !AS, exceeds maximum length !UL>
    FLAGTRUNC       /WARNING <value of message flags exceeds maximum value 15, truncated>
    INVBUFDELETE    /WARNING <cannot delete a permanent buffer>
    INVFAOPARAM     /WARNING <FAO parameter !UL must be string or integer>
    INVTABSPEC      /WARNING <tabs specification incorrect, not changed>
    LINETOOLONG     /WARNING <line is maximum length, cannot add text to it>
    MAXMAPPEDBUF    /WARNING <a single buffer can be mapped to at most !UL window!%S>
    MAXVALUE        /WARNING <maximum value is !SL>
    MINVALUE        /WARNING <minimum value is !SL>
    MULTIPLENAMES   /WARNING <there is more than one name matching, all are returned>
    MUSTBEONE       /WARNING <string must be 1 character long>
    NOCOPYBUF       /WARNING <cannot COPY a buffer to itself>
    NOCURRENTBUF    /WARNING <no buffer has been selected as default>
    NODEFINITION    /WARNING <key !AS currently has no definition>
    NOEOBSTR        /WARNING <cannot return a string at end of buffer>
    NOJOURNAL       /WARNING <editing session is not being journaled>
    NONAMES         /WARNING <there are no names matching the one requested>
.BASE 2533
    NOPARENT        /WARNING <there is no parent process to attach to>
    NOPROCESS       /WARNING <no subprocess to interact with>
    NOSELECT        /WARNING <no select active>
.BASE 2537
    NOSHOWBUF       /WARNING <variable SHOW_BUFFER does not exist or is not a buffer>
    NOTDEFINABLE    /WARNING <that key is not definable>
    NOTLEARNING     /WARNING <you have not begun a learn sequence>
.BASE 2541
    NOTSAMEBUF      /WARNING <the markers are not in the same buffer>
    ONELEARN        /WARNING <cannot start a learn sequence while one is active>
    ONESELECT       /WARNING <select already active, maximum 1 per buffer>
    RECURLEARN      /WARNING <learn sequence replay halted due to recursion>
    REPLAYFAIL      /WARNING <an inconsistency has been discovered, halting execution>
    REPLAYWARNING   /WARNING <an inconsistency has been discovered, continuing execution>
    SELRANGEZERO    /WARNING <select range has 0 length>
    SENDFAIL        /WARNING <unable to send to subprocess>
    STRNOTFOUND     /WARNING <string not found>
    TRUNCATE        /WARNING <line truncated to !UL character!%S>
    WINDNOTMAPPED   /WARNING <the window is not mapped to a buffer>
    WINDNOTVIS      /WARNING <built-in cannot operate on an invisible window>
.BASE 2563
    DUPKEYMAP       /WARNING <attempt to define a duplicate key map !AS>
    DUPKEYMAPLIST   /WARNING <attempt to define a duplicate key-map list !AS>
    NOKEYMAP        /WARNING <attempt to access an undefined key map !AS>
    NOKEYMAPLIST    /WARNING <attempt to access an undefined key-map list !AS>
    KEYMAPNOTFND    /WARNING <key map !AS not found in key-map list !AS>
    EMPTYKMLIST     /WARNING <key-map list !AS does not contain any key maps>
    JOURNALEOF      /WARNING <end of journal file found unexpectedly>
    BADSTRCNT       /WARNING <invalid string count found in journal file>
    BADJOUCHAR      /WARNING <expected character in journal file>
    BADJOUKEY       /WARNING <expected key in journal file>
    BADJOUSTR       /WARNING <expected string in journal file>
    RECOVERABORT    /WARNING <recovery aborted by journal file inconsistency, journal file closed>
    ASYNCACTIVE     /WARNING <journal file prohibited with asynchronous handlers declared>
    JNLACTIVE       /WARNING <asynchronous actions prohibited when journal file open>
    UKNFACILITY     /WARNING <unknown facility code specified>
    PARSEFAIL       /WARNING <error parsing !AS>
    SEARCHFAIL      /WARNING <error searching for !AS>
    BADKEY          /WARNING <!AS is an invalid keyword>
    MSGNOTFND       /WARNING <message was not found; the default message has been returned>
    MSGBUFSET       /WARNING <attempt to change modifiable setting of message buffer>
    NOTMODIFIABLE   /WARNING <attempt to change unmodifiable buffer !AS>
    MOVETOCOPY      /WARNING <move from unmodifiable buffer !AS changed to copy>
    NOWINDOW        /WARNING <attempt to position the cursor outside all of the mapped windows>
    MOUSEINV        /WARNING <mouse location information is invalid>
    INVTIME         /WARNING <invalid time interval>
.BASE 2589
    INVRANGE        /WARNING <invalid range enclosure specified>
.BASE 2594
    SECTUNDEFPROC   /WARNING <saved !UL undefined procedure!%S, !UL ambiguous symbol!%S>
    CAPTIVE         /WARNING <unable to create a subprocess in a captive account>
    NOBREAKPOINT    /WARNING <no breakpoint is active>
    NULLSTRING      /WARNING <null string used>
    INVNUMSTR       /WARNING <invalid numeric string>
    NOTYET          /WARNING <not yet implemented>
    REFRESH_NEEDED  /WARNING <screen refresh needed>
    INPUT_CANCELED  /WARNING <input request canceled>
    NOTARRAY        /WARNING <indexed variable is not an array>
    INDEXTYPE       /WARNING <array index data type, !AS, unsupported>
.BASE 2605
    UNARYOPER       /WARNING <operand combination !AS !AS unsupported>
    BINARYOPER      /WARNING <operand combination !AS !AS !AS unsupported>
    UNKESCAPE       /WARNING <unknown escape sequence read>
    INCKWDCOM       /WARNING <inconsistent keyword combination>
    CALLUSERFAIL    /WARNING <CALL_USER routine failed with status %X!XL>
    ILLREQUEST      /WARNING <request "!AS" is invalid>
    ILLSEVERITY     /WARNING <illegal severity of !SL specified, error severity used>
    ERRSYMACTIVE    /WARNING <special error symbol already active>
    OVERLAPRANGE    /WARNING <overlapping ranges, operation terminated>
    BADPROMPTLEN    /WARNING <prompt area length = !SL, must be between !UL and !UL>
.BASE 2621
    NOGBLSELDATA    /WARNING <no global selection data>
    INVGBLSELDATA   /WARNING <the selected data cannot be processed>
    UNDWIDCLA       /WARNING <undefined widget class specified>
    GBLSELOWNER     /WARNING <you are the global selection owner>
    CLIPBOARDLOCKED /WARNING <clipboard is locked by another process>
    CLIPBOARDNODATA /WARNING <clipboard does not contain the requested data>
    CLIPBOARDFAIL   /WARNING <unexpected clipboard failure>
    CLIPBOARDZERO   /WARNING <clipboard data has 0 length>
    BADWIDTHCHANGE  /WARNING <terminal will not support change of width>
    NOGBLSELOWNER   /WARNING <there is no global selection owner>
    TIMEOUT         /WARNING <built-in timed out>
    REGWIDDUP       /WARNING <registration string already associated with a different widget>
    READABORTED     /WARNING <READ_CHAR, READ_KEY, or READ_LINE built-in was aborted>
    NOCHARREAD      /WARNING <no character was read by the READ_CHAR built-in>
    BADDISPVAL      /WARNING <display value = !SL, must be between !UL and !UL>
    LINENOTMOD      /WARNING <attempt to change unmodifiable line(s)>
    MOVETOCOPYTEXT  /WARNING <moving unmodifiable line(s) from buffer !AS changed to copy>
    JRNLOPEN        /WARNING <journal file already open for buffer !AS>
    JRNLNOTSAFE     /WARNING <buffer !AS is not safe for journaling>
    BADLENGTHCHANGE /WARNING <terminal will not support change of length>
    BADSCREENWIDTH  /WARNING <terminal must be wider than widest window, !UL columns>
    NOFOCUSOWNER    /WARNING <there is no input focus owner>
    FENCEPOST       /WARNING <no visible record found in specified range>
    NOTSUBCLASS     /WARNING <object is not a subclass of WindowObjClass>
    RECOVERQUIT     /WARNING <no file name specified, nothing recovered>
    TYPEREDEFINE    /WARNING <widget resource type "!AS" redefined to data type "!AS">
    UNKCSCOMP       /WARNING <ignoring unknown compound string component>
    INVCHARSET      /WARNING <unrecognized character set; using default character set DEC_MCS>
.BASE 3001
    ARGMISMATCH     /ERROR   <parameter !UL's data type, !AS, unsupported>
    BADASSIGN       /ERROR   <target of the assignment cannot be a function/keyword>
.BASE 3004
    BADCASELIMIT    /ERROR   <CASE constant outside CASE limits>
    BADCHAR         /ERROR   <unrecognized character in input>
    BADDELETE       /ERROR   <cannot modify constant integer, keyword, or string>
    BADEXITIF       /ERROR   <EXITIF occurs outside a LOOP>
.BASE 3009
    BADJOUFILE      /ERROR   <operation terminated due to error in journal file access>
    BADPROCNAME     /ERROR   <variable used as a procedure>
.BASE 3014
    BADUSERDESC     /ERROR   <descriptor from user routine invalid or memory inaccessible>
    BADVALUE        /ERROR   <integer value !SL is outside specified limits>
.BASE 3018
    CONTROLC        /ERROR   <operation aborted by CTRL/C>
    DIVBYZERO       /ERROR   <divide by zero>
    FILECONVERTED   /ERROR   <file format is being converted to a supported type>
    GETMEM          /ERROR   <memory allocation failure (Insufficient virtual memory)>
    INVIOCODE       /ERROR   <invalid Operation Code passed to an I/O operation>
    INVPARAM        /ERROR   <parameter !UL's data type, !AS, illegal; expected !AS>
    KEYWORDPARAM    /ERROR   <keyword !AS used as procedure/variable/constant>
    MISSINGQUOTE    /ERROR   <missing quote>
    MIXEDTYPES      /ERROR   <operator with mixed or unsupported data types>
.BASE 3028
    NEEDTOASSIGN    /ERROR   <built-in must return a value>
.BASE 3030
    NOCACHE         /ERROR   <insufficient virtual memory to allocate a new cache>
    NOCALLUSER      /ERROR   <could not find a routine for CALL_USER to invoke>
    NOFILEACCESS    /ERROR   <unable to access file !AS>
    NONANSICRT      /ERROR   <SYS$INPUT must be supported CRT>
    NOREDEFINE      /ERROR   <built-in procedure !AS cannot be redefined>
    PARSEOVER       /ERROR   <parser stack overflow>
.BASE 3037
    PREMATUREEOF    /ERROR   <premature end-of-file detected>
    RECOVERFAIL     /ERROR   <recovery terminated abnormally, journal file inconsistency>
    RESTOREFAIL     /ERROR   <error during RESTORE operation>
    SAVEERROR       /ERROR   <error during SAVE operation>
    STACKOVER       /ERROR   <stack overflow during compilation>
    STRTOOLARGE     /ERROR   <string greater than 65535 characters>
    SYNTAXERROR     /ERROR   <syntax error>
    TOOFEW          /ERROR   <too few arguments>
    TOOMANY         /ERROR   <too many arguments>
    TOOMANYPARAM    /ERROR   <too many formal parameters/local variables>
    UNDEFINEDPROC   /ERROR   <undefined procedure call !AS>
.BASE 3049
    UNKKEYWORD      /ERROR   <an unknown keyword has been used as an argument>
    UNKOPCODE       /ERROR   <unknown opcode !XB>
    UNKTYPE         /ERROR   <unknown data type !XB>
    CLOSEIN         /ERROR   <error closing input file !AS>
    CLOSEOUT        /ERROR   <error closing output file !AS>
    OPENIN          /ERROR   <error opening !AS as input>
    OPENOUT         /ERROR   <error opening !AS as output>
    READERR         /ERROR   <error reading !AS>
.BASE 3058
    SYSERROR        /ERROR   <system service error>
    WRITEERR        /ERROR   <error writing !AS>
    JNLNOTOPEN      /ERROR   <journal file not open, recovery aborted>
    MUSTBECONST     /ERROR   <expression must be a compile-time constant>
    ILLEGALTYPE     /ERROR   <illegal data type>
    MULTIDEF        /ERROR   <parameter/local/constant !AS multiply defined>
    CONTRADEF       /ERROR   <contradictory definition for variable or constant !AS>
    EXPCOMPLEX      /ERROR   <expression too complex>
    BADCASERANGE    /ERROR   <invalid CASE range>
    BADSECTION      /ERROR   <bad section file>
    BADSYMTAB       /ERROR   <bad symbol table>
    MISSYMTAB       /ERROR   <missing symbol table>
    UNKWNDESC       /ERROR   <unknown descriptor type>
    NOASSIGNMENT    /ERROR   <expression without assignment>
    ILLPATAS        /ERROR   <pattern assignment target only valid in procedure !AS>
    BADJOUTERM      /ERROR   <journaled terminal type was !AS, recovering with !AS>
    BADJOUPAGE      /ERROR   <journaled page length was !UL, recovering with !UL>
    BADJOUWIDTH     /ERROR   <journaled width was !UL, recovering with !UL>
    BADJOUEDIT      /ERROR   <journaled edit mode was !AS, recovering with !AS>
    BADJOUEIGHT     /ERROR   <journaled eightbit was !AS, recovering with !AS>
    BADJOULINE      /ERROR   <journaled line editing was !AS, recovering with !AS>
    BADJOUSEC       /ERROR   <journaled section file was !AS, recovering with !AS>
    BADJOUCOM       /ERROR   <journaled command file was !AS, recovering with !AS>
    BADJOUINPUT     /ERROR   <journaled input file was !AS, recovering with !AS>
    BADJOULPOS      /ERROR   <journaled starting line was !UL, recovering with !UL>
    BADJOUCPOS      /ERROR   <journaled starting character was !UL, recovering with !UL>
    BADJOUINIT      /ERROR   <journaled init file was !AS, recovering with !AS>
    SCANADVANCE     /ERROR   <*** Scanner advanced to "!AS" ***>
    SYMREPLACE      /ERROR   <*** Error symbol replaced by "!AS" ***>
    SYMINSERT       /ERROR   <*** "!AS" inserted before error symbol ***>
    SYMDELETE       /ERROR   <*** Error symbol deleted ***>
    CONSTRTOOLARGE  /ERROR   <constant string too large>
    NOTERRORKEYWORD /ERROR   <error handler selector is not an error keyword>
    MULTISELECT     /ERROR   <multiple identical CASE selectors>
    NORETURNVALUE   /ERROR   <built-in does not return a value>
    EXTNOTFOUND     /ERROR   <extension !AS not found>
    JNLOPEN         /ERROR   <journal file already open>
.BASE 3096
    SYMTBLFUL       /ERROR   <all symbol tables are full>
.BASE 3102
    BUILTININV      /ERROR   <built-in is invalid at this time>
    REQUIRESDECW    /ERROR   <feature requires the DECwindows screen updater>
    CANNOTUNSEL     /ERROR   <cannot unselect item from unselect action routine>
    REQARGSMISSING  /ERROR   <one or more required arguments missing>
    EXTRANEOUSARGS  /ERROR   <one or more extraneous arguments specified>
    FAILURE_STATUS  /ERROR   <facility !AS returned failure status of !XL>
    WIDMISMATCH     /ERROR   <parameter !UL's class, !AS, unsupported>
    MODRANGEMARKS   /ERROR   <MODIFY_RANGE requires either two marks or none>
    REQUIRESTERM    /ERROR   <feature requires a terminal>
    NOTIMPLEMENTED  /ERROR   <built-in compiled by !AS is not implemented by !AS>
    UNKLEXICAL      /ERROR   <unknown lexical element>
    ILLCONDIT       /ERROR   <illegal compilation conditional>
    NOTJOURNAL      /ERROR   <File !AS is not a journal file>
    RECJNLOPEN      /ERROR   <journal file is open, recovery status unchanged>
    TOOMANYRECS     /ERROR   <too many records>
    INVSYSRECMODE   /ERROR   <invalid default system record mode>
    JRNLOPENERR     /ERROR   <error opening or locking journal file !AS>
    BACKUPERR       /ERROR   <error making backup copy of !AS>
    UNLINKWORKERR   /ERROR   <error unlinking work file>
    ONOROFF         /ERROR   <parameter !UL must be ON, OFF, true or false>
    REQUIRESVMS     /ERROR   <feature not available on this operating system>
    REQUIRESULTRIX  /ERROR   <feature not available on this operating system>
.BASE 3125
    REQUIRESMOTIF   /ERROR   <feature requires the Motif screen updater>
    WORKFILEFAIL    /ERROR   <error opening the work file>
    INVINTERFACE    /ERROR   <unrecognized interface>
    INVWIDGETCLASS  /ERROR   <the widget class cannot be defined>
    UIDICONERR      /ERROR   <could not read icon !AS from UID file>
    BITMAPREADERR   /ERROR   <could not read bitmap file !AS>
    ICONNAMERDERR   /ERROR   <could not read the application icon name>
    UIDWIDGETERR    /ERROR   <could not read widget !AS from UID file>
    UIDOPENERR      /ERROR   <could not open the specified UID file(s)>
    BADHIERARCHY    /ERROR   <invalid hierarchy identifier specified>
.BASE 3503
    FAILURE         /FATAL   <internal TPU failure detected at PC !XL>
.BASE 3505
    IDMISMATCH      /FATAL   <section NOT restored, section file must be rebuilt>
.BASE 3522
    INSVIRMEM       /FATAL   <insufficient virtual memory>

.END
