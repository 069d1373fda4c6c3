! The screen management routines, SMG$.

.FACILITY SMG, 18 /SYSTEM

.BASE 0
    NORMAL      /SUCCESS <normal successful completion>
.BASE 2
    PREDEFREP   /SUCCESS <previous definition replaced>
    BATSTIPRO   /SUCCESS <batching still in progress>
    BATWASOFF   /SUCCESS <batching was off>
    BATWAS_ON   /SUCCESS <batching was on>
    PASALREXI   /SUCCESS <pasteboard already exists for this device>
    NOT_A_TRM   /SUCCESS <device is not a terminal>
    NO_MORMSG   /SUCCESS <no more messages>
    WILUSERMS   /SUCCESS <RMS will be used for output>
    NOTRMSOUT   /SUCCESS <RMS is not used for output>
    NO_CHADIS   /SUCCESS <no change in virtual display>
    PRISECMAP   /SUCCESS <private section mapped>
    GBLSECMAP   /SUCCESS <global section mapped>
    WINTRUNCFIT /SUCCESS <viewport truncated to fit>
    SUBALREXI   /SUCCESS <subprocess already exists>
.BASE 64
    FATERRLIB   /FATAL   <fatal error in library>
    INVARG      /FATAL   <invalid argument>
    INVCOL      /FATAL   <invalid column>
    INVDIS_ID   /FATAL   <invalid display-id>
    INVPAS_ID   /FATAL   <invalid pasteboard-id>
    INVROW      /FATAL   <invalid row>
    TOOMANDIS   /FATAL   <too many virtual displays>
    TOOMANPAS   /FATAL   <too many pasteboards>
    WRONUMARG   /FATAL   <wrong number of arguments>
    INVKBD_ID   /FATAL   <invalid keyboard-id>
    INVKTB_ID   /FATAL   <invalid key-table-id>
    INVMAXLEN   /FATAL   <invalid maximum length>
    FILTOOLON   /FATAL   <file specification is too long>
    PROTOOLON   /FATAL   <prompt string is too long>
    NOTPASTED   /FATAL   <display is not pasted to this pasteboard>
    PBDIN_USE   /FATAL   <pasteboard is in use>
    INVWIDARG   /FATAL   <invalid width>
    INVPAGARG   /FATAL   <invalid page size>
    INVCOLARG   /FATAL   <invalid background color>
    DIALINNOT   /FATAL   <diagonal line not allowed>
    TABID_MIS   /FATAL   <terminal table identifier mismatch>
    UNDTERNAM   /FATAL   <undefined terminal name>
    INVTERTAB   /FATAL   <invalid terminal table address>
    INVREQCOD   /FATAL   <invalid request code>
    NOTBOOCAP   /FATAL   <not a boolean capability>
    SYNERR      /FATAL   <syntax error>
    UNDTERTYP   /FATAL   <undefined terminal type>
    MISTERNAM   /FATAL   <missing terminal name>
    EXPTOOCOM   /FATAL   <expression is too complex>
    ILLVAL      /FATAL   <illegal value>
    INVEXP      /FATAL   <invalid expression>
    ERRAT_LIN   /FATAL   <error at line>
    ERRLIN      /FATAL   <error in line>
    UNDTERNOP   /FATAL   <undefined terminal, and no private table>
    UNDTERNOS   /FATAL   <undefined terminal, and no system table>
    MISFILSPE   /FATAL   <missing file specification>
    UNRECSTA    /FATAL   <unrecognized statement>
    FAIOPEFIL   /FATAL   <failed to open file>
    NO_ARGS     /FATAL   <no arguments are allowed>
    NOTNUMCAP   /FATAL   <not a numeric capability>
    NOTSTRCAP   /FATAL   <not a string capability>
    MISENDSTA   /FATAL   <missing END statement>
    MISNAMREQ   /FATAL   <missing NAME or REQUIRE statement>
    ILLBATFNC   /FATAL   <function is illegal while batching is on>
    INVDIR      /FATAL   <invalid direction>
    TRMNOTANS   /FATAL   <terminal is not ANSI>
    LENNOTEQL   /FATAL   <lengths are not equal>
    LENMUSONE   /FATAL   <length must be one>
    DISREQ      /FATAL   <a display is required>
    NOTIMP      /FATAL   <not implemented>
    NO_WINASSOC /FATAL   <no viewport is associated with the display>
    WINEXISTS   /FATAL   <viewport already exists>
    NOSUBEXI    /FATAL   <no subprocess exists>
    INSQUOCRE   /FATAL   <insufficient quota to create a subprocess>
    INPTOOLON   /FATAL   <input is too long>
.BASE 128
    EOF         /ERROR   <end of file>
    KEYDEFPRO   /ERROR   <key definition is protected>
    INVDEFATT   /ERROR   <invalid key definition attributes>
    INVKEYNAM   /ERROR   <invalid key name>
    INVSTANAM   /ERROR   <invalid state name>
    LINNOTFND   /ERROR   <line not found>
.BASE 512
    KEYNOTDEF   /WARNING <key is not defined>
    NOMOREKEYS  /WARNING <no more keys in the table>
    STRTERESC   /WARNING <string is terminated by an escape sequence>
    GBLNOTCRE   /WARNING <global section not created>
    DELEXIGBL   /WARNING <existing global section deleted>
    GETDATSTR   /WARNING <use SMG$GET_TERM_DATA for a string capability>
    OPNOTSUP    /WARNING <operation is not supported>

.END
