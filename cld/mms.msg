.FACILITY MMS, 238 /SYSTEM

.LITERAL MMS$_OPENIN = MMS$_FACILITY@16 + SHR$_OPENIN + STS$K_SEVERE

.BASE 6
.SEVERITY FATAL
    ABORT       <For target !AS, CLI returned abort status: %X!XL.>
    BADTARG     <Specified target (!AS) does not exist in description file.>
    NOTARGETS   <There are no targets in the description file.>
    GWKNOPRN    <There are no known sources for the current target !AS.>
    GWKLOOP     <Circular dependency detected: !AS>
    SYNTAX      <Syntax error in "!AS">
    NORULE      <An action line has no dependency or rule before it>
    MULACTION   <Target !AS already has actions>
    NOIF        <.!AS has no .IF or .IFDEF to belong to>
    NOENDIF     <A conditional has no .ENDIF>
    UNRFUN      <There is no function !AS>
    INSFARGS    <Function !AS has too few arguments>
    BADPARAM    <"!AS" is not a number>
    TOODEEP     <!AS are nested too deeply>
    TOOLONG     <A macro is longer than !UL characters>
    BADJOBS     <The number of jobs must be from 1 to !UL>
    ERROR       <!AS>
.SEVERITY WARNING
    WARN        <!AS>
.SEVERITY INFORMATIONAL
    INFO        <!AS>
    ATLINE      <at line !UL of !AS>
    GWKCURRNT   <Target !AS is already up-to-date.>
    GWKNEEDUPD  <An update is required for target !AS.>
    GWKNOTFND   <Target !AS does not exist, and will be made.>
    GWKOLDER    <Target !AS is out of date, and will be made.>
    IDENT       <!AS, as a part of dcl>

.END
