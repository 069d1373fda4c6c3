! SET COMMAND, the Command Definition Utility.

.FACILITY CDU, 17 /SYSTEM

.LITERAL CDU$_OPENIN  = CDU$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
.LITERAL CDU$_OPENOUT = CDU$_FACILITY@16 + SHR$_OPENOUT + STS$K_ERROR

.BASE 3
    INVITEM     /ERROR   <Line !UL: invalid item "!AS" encountered>
    DUPDEF      /ERROR   <Line !UL: duplicate definition of "!AS">
    UNDEFSYNTAX /ERROR   <undefined syntax "!AS" referenced in !AS>
    UNDEFTYPE   /ERROR   <undefined type "!AS" referenced in !AS>
    UNDEFPATH   /ERROR   <DISALLOW path "!AS" in !AS is undefined>
    INVPARM     /ERROR   <Line !UL: parameters must be named P1 to P8 in order, not "!AS">
    INVREQPARM  /ERROR   <Line !UL: required parameter "!AS" follows an optional one>
    CONFROUTIMG /ERROR   <Line !UL: "!AS" has both a ROUTINE and an IMAGE>
    TOODEEP     /ERROR   <a DISALLOW expression is nested too deeply>
    NOSUCHVERB  /WARNING <verb "!AS" is not in the command table>
    ONEFILE     /ERROR   </OBJECT takes only one command definition file>
    TOOMANY     /ERROR   <Line !UL: "!AS" has more than !UL clauses>
    NOTTABLE    /ERROR   <the file is not a command table that SET COMMAND/OUTPUT wrote on this system>

.END
