! The debugger. The numbers are this product's own: no recording shows VMS's.

.FACILITY DEBUG, 2 /SYSTEM

    INITIAL     /INFO    <Language: !AS, Module: !AS>
    NOTATMAIN   /INFO    <Type GO to reach MAIN program>
    EXITSTATUS  /INFO    <is '!AS'>
    NOLOCALS    /INFO    <image does not contain local symbols>
    NOGLOBALS   /INFO    <some or all global symbols not accessible>
    NOBREAKS    /INFO    <no breakpoints are set>
    NOTRACES    /INFO    <no tracepoints are set, no opcode tracing>
    NOWATCHES   /INFO    <no watchpoints are set>
    NOSUCHBPT   /INFO    <no such breakpoint>
    NOSUCHTPT   /INFO    <no such tracepoint>
    NOSUCHWPT   /INFO    <no such watchpoint>
    WATCHVAR    /INFO    <watched variable !AS has gone out of scope>
    WATCHCAN    /INFO    <watchpoint now canceled>
    VERIFYICF   /INFO    <!AS command procedure !AS>
    IVALOUTBNDS /INFO    <value assigned is out of bounds at or near DEPOSIT>
    SUBOUTBND   /INFO    <subscript !UL is out of bounds, value is !SL, bounds are !SL..!SL>
    NOSYMBOLS   /INFO    <no symbol matches '!AS'>
    NOSYMBOLIZE /INFO    <no symbolization for address !AS>
    DEFKEY      /INFO    <!AS key !AS has been defined>
    DELKEY      /INFO    <!AS key !AS has been deleted>
    SETKEY      /INFO    <keypad state has been set to !AS>
    UNDKEY      /WARNING <!AS key !AS is undefined>
    UNAOPEDBGI  /INFO    <unable to open DBG$INPUT, SYS$INPUT used>
    UNACREDBGO  /INFO    <unable to create DBG$OUTPUT, SYS$OUTPUT used>
    SOURCENEW   /INFO    <source file !AS is newer than the image>
    ABORTED     /WARNING <command aborted by user request>
    NEEDMORE    /WARNING <unexpected end of command line>
    MATQUOMIS   /WARNING <matching quote is missing>
    ILLTYPE     /WARNING <illegal type of operand(s)>
    NULLPTR     /WARNING <cannot dereference null pointer>
    NOVALUE     /WARNING <reference does not have a value>
    AMPERSAND   /WARNING <operand of ampersand must be lvalue>
    UNALLOCATED /WARNING <entity '!AS' was not allocated in memory (was optimized away)>
    SYMNOTACT   /WARNING <non-static variable '!AS' is not active>
    UNAOPNSRC   /WARNING <unable to open source file !AS>
    NOSRCLIN    /WARNING <no source line for address !AS>
    NOLINXXX    /WARNING <line !UL does not exist in module !AS>
    NOMATCH     /WARNING <no matches>
    NOSCRDEV    /WARNING <screen mode is not supported on this device>
    SYNTAX      /ERROR   <command syntax error at or near '!AS'>
    SYNERREXPR  /ERROR   <syntax error in expression at or near '!AS'>
    NOSYMBOL    /ERROR   <symbol '!AS' is not in the symbol table>
    NOUNIQUE    /ERROR   <symbol '!AS' is not unique>
    NOFIELD     /ERROR   <'!AS' is not a field in this record>
    NOLINE      /ERROR   <no line !UL!AS!AS>
    NOSUCHMODU  /ERROR   <module !AS is not in module chain>
    NOSUCHIMG   /ERROR   <image !AS is not part of the program>
    NOACCESSR   /ERROR   <no read access to address !AS>
    NOACCESSW   /ERROR   <no write access to address !AS>
    BADSTARTPC  /ERROR   <cannot start from PC !AS>
    NOCALLS     /ERROR   <no active call frames>
    NOCURLOC    /ERROR   <current location not defined>
    DIVBYZERO   /ERROR   <attempted to divide by zero>
    INVNUMBER   /ERROR   <invalid numeric string '!AS'>
    OPNOTALLOW  /ERROR   <operator '!AS' not allowed on given data types>
    SUBSCRNG    /ERROR   <wrong number of subscripts, or a range that runs backward>
    TOOLARGE    /ERROR   <!AS is too large: the limit is !UL>
    NOPROCESSES /ERROR   <the current command is targetted at an empty process set>
    NOSUCHPROC  /ERROR   <process !AS does not exist, or is not running an image that LINK made>
    NOSUCHTASK  /ERROR   <no such task exists>
    NOKEPT      /ERROR   <!AS needs the kept debugger, which DEBUG/KEEP starts>
    NOIMAGE     /ERROR   <no image has been interrupted - use DEBUG/KEEP to start the debugger alone>
    NOTLINKED   /ERROR   <!AS was not made by LINK, and cannot be debugged>
    NOTFOREIGN  /ERROR   <!AS is not a symbol for a foreign command>
    NORERUN     /ERROR   <there is no program to rerun>
    NOTINLOOP   /ERROR   <EXITLOOP encountered, but not in a loop>
    NOTINPROC   /ERROR   <DECLARE is allowed only in a command procedure, once for each parameter>
    NOSEARCH    /ERROR   <no search string has been given>
    UNAOPEN     /ERROR   <unable to open !AS>
    UNREC_KEY   /ERROR   <unrecognized key name '!AS'>
    NOKEYPAD    /ERROR   <keypad mode is not set - use SET MODE KEYPAD>
    NOSUCHDISP  /ERROR   <no such display as !AS>
    NOSUCHWIND  /ERROR   <no such window as !AS>
    DISPEXISTS  /ERROR   <display !AS already exists>
    INVDISP     /ERROR   <!AS is not allowed for display !AS>
    INVRANGE    /ERROR   <!AS is out of range>
    UNSUPPORTED /ERROR   <!AS is not available: !AS>
    ENGINE      /ERROR   <the operation could not be carried out on the program>
    NOATTACH    /ERROR   <the host does not allow the program to be traced>
    NOENGINE    /ERROR   <the debugger needs gdb 12 or later, with Python - install the package gdb>
    ENGINELOST  /ERROR   <gdb has ended unexpectedly, and the program with it>
    NOTCODE     /ERROR   <there is no code at address !AS - a line is given as %LINE n>
    TOODEEP     /ERROR   <commands are nested more than !UL deep>
    ENGINEFAIL  /ERROR   <gdb could not start: !AS>
    PROCRUNNING /ERROR   <process !UL is running - use STOP or WAIT first>
    NOHEAP      /ERROR   <the heap analyzer has not been started - use RUN/HEAP_ANALYZER or START HEAP_ANALYZER>
    NOHEAPSTART /ERROR   <the heap analyzer cannot start in the program: !AS>
    NOBLOCK     /ERROR   <address !AS is in no block that the heap analyzer knows to be in use>
    TASKHELD    /ERROR   <%TASK !UL is the visible task and is on hold - make another visible with SET TASK>
    RELINK      /ERROR   <!AS needs an image from this release's LINK>
    NOEXITHND   /INFO    <no exit handlers are declared>
    NOTCONNECTED /ERROR  <process !AS is not under the debugger's control>
    NONODE      /ERROR   <!AS is not a logical name for a remote target, such as "localhost:1234">
    NOTARGET    /ERROR   <no remote target answers at !AS>
    NOIMAGEPATH /ERROR   <no image or symbol file for the target was found in !AS>
    TARGETLOST  /ERROR   <the connection to the target has been lost>
    NOTREMOTE   /ERROR   <REBOOT needs a target that CONNECT %NODE_NAME has reached>

.END
