! The command interpreter. These print as %DCL-.

.FACILITY CLI, 3 /SYSTEM

.LITERAL CLI$_NORMAL   = CLI$_FACILITY@16 + SS$_NORMAL
.LITERAL CLI$_OPENIN   = CLI$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
.LITERAL CLI$_OPENOUT  = CLI$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR
.LITERAL CLI$_SYNTAX   = CLI$_FACILITY@16 + SHR$_SYNTAX + STS$K_SEVERE
.LITERAL CLI$_ACTIMAGE = CLI$_FACILITY@16 + SHR$_ACTIMAGE + STS$K_WARNING

    ABVERB         /WARNING <ambiguous command verb - supply more characters>
    ABKEYW         /WARNING <ambiguous qualifier or keyword - supply more characters>
    BUFOVF         /WARNING <command buffer overflow - shorten expression or command line>
    COMPLX         /WARNING <expression too complex - simplify>
    DEFOVF         /WARNING <too many command procedure parameters - limit to eight>
    DIRECT         /WARNING <invalid directory syntax - check brackets and other delimiters>
    EXPSYN         /WARNING <invalid expression syntax - check operators and operands>
    IMCHNG         /WARNING <two images requested in one command>
    INSFPRM        /WARNING <missing command parameters - supply all required parameters>
    IVCHAR         /WARNING <invalid numeric value - check for invalid digits>
    DEFOVF16       /WARNING <too many command procedure parameters - limit to sixteen>
    IVKEYW         /WARNING <unrecognized keyword - check validity and spelling>
    IVOPER         /WARNING <unrecognized operator in expression - check spelling and syntax>
    IVPROT         /WARNING <invalid protection code>
    IVQLOC         /WARNING <invalid qualifier location - place after a parameter>
    IVSYMB         /WARNING <invalid symbol name - start name with an alphabetic character>
    IVVALU         /WARNING <invalid value syntax - see command documentation>
    IVVERB         /WARNING <unrecognized command verb - check validity and spelling>
    MAXPARM        /WARNING <too many parameters - reenter command with fewer parameters>
    NOATFIL        /WARNING <no file name for command procedure>
    NOCCAT         /WARNING <parameter concatenation not allowed - check use of plus (+)>
    NOCOMD         /WARNING <no command on line - reenter with alphabetic first character>
    NOKEYW         /WARNING <qualifier name is missing - append the name to the slash>
    NOLIST         /WARNING <list of parameter values not allowed - check use of comma (,)>
    NOQUAL         /WARNING <qualifiers not allowed - supply only verb and parameters>
    NOVALU         /WARNING <value not allowed - remove value specification>
    NOTNEG         /WARNING <qualifier or keyword not negatable - remove "NO" or omit>
    NULFIL         /WARNING <missing or invalid file specification - respecify>
    NUMBER         /WARNING <invalid numeric value - supply an integer>
    ONCOMD         /WARNING <ON command too large - decrease the length of the THEN clause>
    ONERR          /WARNING <invalid ON condition - use WARNING, SEVERE, ERROR, or CONTROL_Y>
    ONLEVL         /WARNING <invalid ON context - use only within command procedures>
    ONOVF          /WARNING <no room for ON command - symbol overflow, delete some symbols>
    PARMDEL        /WARNING <invalid parameter delimiter - check use of special characters>
    RSLOVF         /WARNING <buffer overflow - specify fewer command elements>
    SKPDAT         /WARNING <image data (records not beginning with "$") ignored>
    STKOVF         /WARNING <command procedures too deeply nested - limit to 32 levels>
    SYMDEL         /WARNING <invalid symbol or value delimiter - check command syntax>
    SYMOVF         /WARNING <no room for symbol definitions - delete some symbols>
    UNDSYM         /WARNING <undefined symbol - check validity and spelling>
    USGOTO         /WARNING <target of GOTO not found - check spelling and presence of label>
    VALREQ         /WARNING <missing qualifier or keyword value - supply all required values>
    ONEVAL         /WARNING <list of values not allowed - check use of comma (,)>
    OVRFLW         /WARNING <too much data - modify size of field or size of data>
    UNPROQUAL      /WARNING <unprocessed qualifiers>
    UNPROPARM      /WARNING <unprocessed parameters>
    INVKEY         /WARNING <invalid keyword>
    INVRSP         /WARNING <invalid response>
    UNDFIL         /WARNING <file has not been opened by DCL - check logical name>
    FILOPN         /WARNING <file is already open>
    BADRET         /WARNING <RETURN was issued without a subroutine>
    ABSYMD         /WARNING <abbreviated symbol definition conflict - rename symbol>
    INVUIC         /WARNING <invalid UIC - must be of the form [group,member]>
    BADTEXT        /WARNING <  \!AS\!AS>
    ABFNAM         /WARNING <ambiguous lexical function name - supply more characters>
    IVFNAM         /WARNING <invalid lexical function name - check validity and spelling>
    BLKOVRFLOW     /WARNING <block overflow>
    BLKUNDFLOW     /WARNING <block underflow>
    BADBLK         /WARNING <END issued without corresponding BEGIN>
    NOLBLS         /WARNING <label ignored - use only within command procedures>
    NOCHANGE       /WARNING <neither directory nor UIC could be changed - see documentation>
    ABSENT         /WARNING <entity or value absent from command string>
    NEGATED        /WARNING <entity explicitly negated in command string>
    INVFILSPE      /WARNING <input or output file specification too long - shorten>
    INVLOGFIL      /WARNING <invalid log file specification>
    NOTHEN         /WARNING <IF or ON statement syntax error - check placement of THEN keyword>
    SYMTOOLNG      /WARNING <symbol !AS is too long to copy to subprocess>
    ASTDCL         /WARNING <out-of-band or ctrl/c AST's will also be delivered to parent>
    INVRANGE       /WARNING <field specification is out of bounds - check sign and size>
    LOCNEG         /WARNING <entity explicitly and locally negated in command string>
    CMDNOTFND      /WARNING <command not found - use RECALL/ALL to display saved commands>
    IVQUAL         /WARNING <unrecognized qualifier - check validity, spelling, and placement>
    CMDSEG         /WARNING < \!AS\>
    NOTIFY         /WARNING </NOTIFY not allowed - do not use with /WAIT or in batch jobs>
    CONFLICT       /WARNING <illegal combination of command elements - check documentation>
    UNDKEY         /WARNING <!AC key !AS is undefined>
    ARGREQ         /WARNING <missing argument - supply all required arguments>
    SYMLNG         /WARNING <symbol name is too long - shorten the name>
    SYMABR         /WARNING <abbreviated symbols not allowed - remove "*" from symbol name>
    IVKEYNAM       /WARNING <unrecognized key name - check validity and spelling>
    NOPAREN        /WARNING <value improperly delimited - supply parenthesis>
    IVATIME        /WARNING <invalid absolute time - use DD-MMM-YYYY:HH:MM:SS.CC format>
    IVDTIME        /WARNING <invalid delta time - use DDDD-HH:MM:SS.CC format>
    TKNOVF         /WARNING <command element is too long - shorten>
    CMDFILERR      /WARNING <login command file initialization error>
    INVOUTSPE      /WARNING <invalid output file assignment>
    PERMSYM        /WARNING <deletion of permanent symbols not allowed>
    GBLNDF         /WARNING <cannot define symbol - symbol scope set to NOGLOBAL>
    INVGOSUB       /WARNING <invalid use of the GOSUB command>
    GOSUBMAX       /WARNING <GOSUB procedures too deeply nested - limit to 16 levels>
    USCALL         /WARNING <CALL target !AC either missing, misspelled, or inaccessible>
    USGOSUB        /WARNING <target of GOSUB not found - check spelling and presence of label>
    FRZNCTX        /WARNING <context is frozen - either cancel this context or use alternate>
    NOTCTX         /WARNING <symbol specified is not a valid context symbol>
    INVCTXTYP      /WARNING <symbol specified is defined for a different context type>
    CMDSEG2        /WARNING < \!AD\>
    INVNOD         /WARNING <invalid node name specification; respecify>
    NULLPIPE       /WARNING <null pipe segment found; please specify the missing pipe segment>
    INVNULLCMD     /WARNING <null command sequence found; please specify the missing command sequence>
    WRGSUBSHSYN    /WARNING <empty subshell or subshell is not separated from other command sequences by proper separators>
    UNTERMSUBSH    /WARNING <subshell syntax not delimited with matching parentheses; add missing parenthesis>
    DUPREDSYN      /WARNING <cannot specify the same type of redirection syntax more than once in a command sequence>
    INCREDSYN      /WARNING <incomplete redirection syntax; supply missing file parameter>
    INVREDSYN      /WARNING <invalid redirection type specified in a pipe segment>
    INVCONCHAR     /WARNING <invalid continuation character; a command sequence cannot be terminated by a continuation character>
    CMDNOTALLINPIP /WARNING <the specified command sequence is not allowed in a PIPE command>
    LBLNOTALLINPIP /WARNING <labels are not allowed in a PIPE command>
    TOOMANYPIPCMD  /WARNING <too many pipe segment commands specified>
    UNSUPITEM      /WARNING <item not supported by lexical function>
.BASE 256
    CONFQUAL       /ERROR   <conflicting qualifiers>
    INVQUAL        /ERROR   <invalid qualifier>
    REQPRMABS      /ERROR   <required parameter is absent>
    INVQUALNUM     /ERROR   <invalid qualifier number>
    INVREQTYP      /ERROR   <invalid request type>
    NOVALUE        /ERROR   <value not present>
    VALCNVERR      /ERROR   <error converting value>
    ILLVAL         /ERROR   <illegal value is present>
    NOOPTPRS       /ERROR   <no option present on command>
    CREQUEJOB      /ERROR   <error creating job on queue !AS>
    SUBMITERR      /ERROR   <error submitting file to queue !AS>
    DEVALSPL       /ERROR   <device already spooled>
    DEVNOTSPL      /ERROR   <device not spooled>
    IVDEVTYPE      /ERROR   <invalid device type - specify a mailbox device>
    IMGFNF         /ERROR   <image file not found>
    DEVNOTFOR      /ERROR   <device not mounted foreign>
    PWDNOTVAL      /ERROR   <old password validation error - password unchanged>
    PWDNOTVER      /ERROR   <new password verification error - password unchanged>
    PWDLOCKED      /ERROR   <password was locked to prevent change>
    NOTFR          /ERROR   <no transfer address>
    PWDSYNTAX      /ERROR   <illegal password syntax>
    IMGNAME        /ERROR   <image file !AS>
    IMAGEFNF       /ERROR   <image file not found !AS>
    BADSTRLVL      /ERROR   <unrecognized structure level for command tables>
    REFUSED        /ERROR   <you cannot attach to that process>
    BADCTLMSK      /ERROR   <bad control character enable/disable mask>
    INVRFM         /ERROR   <invalid record format for record I/O - file not opened>
    NOCLINT        /ERROR   <image requested CLI interface routine that does not exist>
    NOSPAWN        /ERROR   <DCL cannot spawn an MCR subprocess - subprocess aborted>
    SPWNIO         /ERROR   <shared input or output files are not allowed - respecify>
    TRMMBX         /ERROR   <terminal has associated mailbox - terminate image and then SPAWN>
    STRTOOLNG      /ERROR   <string argument is too long - shorten>
    CMDGONE        /ERROR   <this is no longer a valid command - see documentation>
    NOCMDPROC      /ERROR   <error opening captive command procedure - access denied>
    INVROUT        /ERROR   <invalid routine specified in command tables - check .CLD file>
    OLDTAB         /ERROR   <command tables have obsolete format - use SET COMMAND to recreate>
    INVTAB         /ERROR   <command tables have invalid format - see documentation>
    NOTDISCON      /ERROR   <terminal is not disconnectable - explicitly specify LOGOUT>
    ENTNF          /ERROR   <specified entity not found in command tables>
    ATTRMBX        /ERROR   <cannot attach to that process - terminal has associated mailbox>
    INVCALL        /ERROR   <invalid CALL nesting structure or data inconsistency detected>
    INVIFNEST      /ERROR   <invalid IF-THEN-ELSE nesting structure or data inconsistency>
    CAPTINT        /ERROR   <captive account - interactive access denied>
    CAPTINQ        /ERROR   <captive account - INQUIRE command not allowed>
    NOFORCMD       /ERROR   <account restricted - foreign commands not valid>
    NORUNMCR       /ERROR   <account restricted - RUN and MCR commands not valid>
    NOREADCP       /ERROR   <No read access to interrupted command procedure>
    INVPREFIX      /ERROR   <invalid prefix format string - check FAO directives>
    CAPTSPAWN      /ERROR   <captive account - SPAWN command not allowed>
    ILLFILEVER     /ERROR   <file version numbers not permitted>

! The numbers from here on are this product's own.
.BASE 2048
    UNSUPVERB      /ERROR   <the OpenVMS command !AS is not available on this system>
    UNSUPQUAL      /ERROR   <!AS is not supported on this system>
    HOSTERR        /ERROR   <host reports: !AS>
    INTERNAL       /FATAL   <internal error: !AS>
    BINARY         /ERROR   <file holds binary data, not commands>
    FORMAT         /ERROR   <!AS is in a format that this version cannot read>
    HOSTPATH       /INFO    <!AS is a host program - DEFINE DCL$PATH HOST$PATH to run those by name>
    USAGE          /ERROR   <!AS - see dcl --help>
    TOOBIG         /ERROR   <file is too large to hold commands>
.BASE 2176
    KEYTABLE       /WARNING <line ignored in !AS>
.BASE 3000
    DEFKEY         /INFO    <!AC key !AS has been defined>
    DELKEY         /INFO    <!AC key !AC has been deleted>
    SETKEY         /INFO    <keypad state has been set to !AC>
    SPARE1         /INFO    <spare - for future use>
    ALLOC          /INFO    <!AS allocated>
    SUPERSEDE      /INFO    <previous value of !AS has been superseded>
    INSPRIV        /INFO    <insufficient privilege to change UIC - you need CMKRNL privilege>
    NODIRCHG       /INFO    <directory cannot be changed to match UIC greater than [377,377]>
    IGNQUAL        /INFO    <qualifiers appearing before this item were ignored>
    TABEXIST       /INFO    <!AS already exists - not superseded>
    TABSUPER       /INFO    <previous table !AS has been superseded>
    TABNOTFND      /INFO    <previous table !AS was not found - new table created>
    DELSYM         /INFO    <!AC symbol !AC has been deleted>
    SYMTRUNC       /INFO    <preceding symbol value has been truncated>
    KEYCNV         /INFO    <synonym key !AS has been converted to !AS>
    INVDEF         /INFO    <!AS does not exist>
    MISSPELL       /INFO    <!AC !AD is misspelled, using !AC !AC!AC>
    MSNGENDS       /INFO    <missing or misspelled ENDSUBROUTINE statement detected while scanning for label>
.BASE 4000
    SPAWNED        /SUCCESS <process !AS spawned>
    ATTACHED       /SUCCESS <terminal now attached to process !AS>
    RETURNED       /SUCCESS <control returned to process !AS>
    PRESENT        /SUCCESS <entity value is present in command string>
    DEFAULTED      /SUCCESS <entity defaulted present in command string>
    CONCAT         /SUCCESS <requested value is terminated by a plus sign>
    LOCPRES        /SUCCESS <entity value is locally present in command string>
    COMMA          /SUCCESS <requested value is terminated by a comma>
    OKTAB          /SUCCESS <command tables are already in latest format>
    UPGTAB         /SUCCESS <command tables have been upgraded to latest format>
.BASE 4094
    PROC_ID        /SUCCESS <identification of created process is !XL>
    QUEJOBCRE      /SUCCESS <  Job !UW entered on queue !AC>

.BASE 2000
    NEEDHOST       /FATAL   <this needs the npm package koffi, with its binary for this host>

.END
