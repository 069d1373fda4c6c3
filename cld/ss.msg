! The statuses of the system services. Most that concern hardware, clusters and the kernel are left out.

.FACILITY SYSTEM, 0 /SYSTEM /SHARED /PREFIX=SS$_

.BASE 0
    NORMAL        /SUCCESS <normal successful completion>
    ACCVIO        /FATAL   <access violation, reason mask=!XB, virtual address=!XH, PC=!XH, PS=!XL>
    BADPARAM      /FATAL   <bad parameter value>
    EXQUOTA       /FATAL   <process quota exceeded>
    NOPRIV        /FATAL   <insufficient privilege or object protection violation>
    ABORT         /FATAL   <abort>
    BADATTRIB     /FATAL   <bad attribute control list>
    BADESCAPE     /FATAL   <syntax error in escape sequence>
    BADIMGHDR     /FATAL   <bad image header>
    CHANINTLK     /FATAL   <channel usage interlocked>
    CTRLERR       /FATAL   <fatal controller error>
    DATACHECK     /FATAL   <write check error>
    DEVFOREIGN    /FATAL   <device is mounted foreign>
    DEVMOUNT      /FATAL   <device is already mounted>
    DEVNOTMBX     /FATAL   <device is not a mailbox>
    DEVNOTMOUNT   /FATAL   <device is not mounted>
    DEVOFFLINE    /FATAL   <device is not in configuration or not available>
    DRVERR        /FATAL   <fatal drive error>
    DUPLNAM       /FATAL   <duplicate name>
    FILACCERR     /FATAL   <magnetic tape file access is nonblank>
    FILALRACC     /FATAL   <file already accessed on channel>
    FILNOTACC     /FATAL   <file not accessed on channel>
    FILNOTEXP     /FATAL   <file is not expired>
    FORMAT        /FATAL   <invalid media format>
    GPTFULL       /FATAL   <global page table is full>
    GSDFULL       /FATAL   <global section descriptor table is full>
    LCKPAGFUL     /FATAL   <no more pages may be locked in memory>
    ILLBLKNUM     /FATAL   <illegal logical block number>
    ILLCNTRFUNC   /FATAL   <illegal ACP control function>
    ILLEFC        /FATAL   <illegal event flag cluster>
    ILLIOFUNC     /FATAL   <illegal I/O function code>
    ILLPAGCNT     /FATAL   <illegal page count parameter>
    ILLSER        /FATAL   <illegal service call number>
    INCVOLLABEL   /FATAL   <incorrect volume label>
    INSFARG       /FATAL   <insufficient call arguments>
    INSFWSL       /FATAL   <insufficient working set limit>
    INSFMEM       /FATAL   <insufficient dynamic memory>
    INSFRAME      /FATAL   <insufficient call frames to unwind>
    IVADDR        /FATAL   <invalid media address>
    IVCHAN        /FATAL   <invalid I/O channel>
    IVDEVNAM      /FATAL   <invalid device name>
    IVGSDNAM      /FATAL   <invalid global section name>
    IVLOGNAM      /FATAL   <invalid logical name>
    IVLOGTAB      /FATAL   <invalid logical name table>
    IVQUOTAL      /FATAL   <invalid quota list>
    IVSECFLG      /FATAL   <invalid process or global section flags>
    IVSSRQ        /FATAL   <invalid system service request>
    IVSTSFLG      /FATAL   <invalid status flag>
    IVTIME        /FATAL   <invalid time>
    LENVIO        /FATAL   <address space length violation>
    LKWSETFUL     /FATAL   <locked portion of working set is full>
    MBTOOSML      /FATAL   <mailbox is too small for request>
    MEDOFL        /FATAL   <medium is offline>
    NODATA        /FATAL   <mailbox is empty>
    NOIOCHAN      /FATAL   <no I/O channel available>
    NOLOGNAM      /FATAL   <no logical name match>
    NONEXDRV      /FATAL   <nonexistent drive>
    NOTFILEDEV    /FATAL   <device is not file structured>
    NOTINTBLSZ    /FATAL   <block size is greater than 2048>
    NOTLABELMT    /FATAL   <tape is not labeled>
    NOTSQDEV      /FATAL   <not a sequential device>
    PAGOWNVIO     /FATAL   <page owner violation>
    PARITY        /FATAL   <parity error>
    PARTESCAPE    /FATAL   <partial escape>
.BASE 66
    RESULTOVF     /FATAL   <resultant string overflow>
.BASE 69
    TIMEOUT       /FATAL   <device timeout>
    UNASEFC       /FATAL   <unassociated event flag cluster>
    UNSAFE        /FATAL   <drive unsafe>
    VASFULL       /FATAL   <virtual address space is full>
.BASE 74
    VOLINV        /FATAL   <volume is not software enabled>
    WRITLCK       /FATAL   <write lock error>
.BASE 79
    NOLINKS       /FATAL   <maximum network logical links exceeded>
.BASE 81
    NOSUCHNODE    /FATAL   <remote node is unknown>
    REJECT        /FATAL   <connect to network object rejected>
.BASE 84
    BUGCHECK      /FATAL   <internal consistency failure>
    FILNOTCNTG    /FATAL   <file is not contiguous as required>
    BADSTACK      /FATAL   <bad stack encountered during exception dispatch>
.BASE 88
    DEVACTIVE     /FATAL   <device is active>
    HANGUP        /FATAL   <data set hang-up>
    OPINCOMPL     /FATAL   <operation is incomplete>
    ILLSEQOP      /FATAL   <illegal sequential operation>
.BASE 93
    NOTNETDEV     /FATAL   <not a network communication device>
    IVPROTECT     /FATAL   <invalid page protection code>
.BASE 105
    IVBUFLEN      /FATAL   <invalid buffer length>
    IVMODE        /FATAL   <invalid mode for requested function>
.BASE 108
    POWERFAIL     /FATAL   <power failure occurred>
.BASE 110
    TOOMANYLNAM   /FATAL   <logical name translations exceeded>
.BASE 115
    NOSLOT        /FATAL   <no PCB available>
    SUSPENDED     /FATAL   <process is suspended>
.BASE 122
    QFNOTACT      /FATAL   <disk quotas not enabled on this volume>
.BASE 124
    NODISKQUOTA   /FATAL   <no disk quota entry for this UIC>
    EXDISKQUOTA   /FATAL   <disk quota exceeded>
.BASE 127
    NOWRT         /FATAL   <cannot create writable section to read-only file>
.BASE 130
    BREAK         /FATAL   <breakpoint fault at PC=!XH, PS=!XL>
.BASE 133
    COMPAT        /FATAL   <compatibility mode fault (code !UB) at PC=!XH, PS=!XL>
    OPCCUS        /FATAL   <opcode reserved to customer fault at PC=!XH, PS=!XL>
    OPCDEC        /FATAL   <opcode reserved to OpenVMS fault at PC=!XH, PS=!XL>
.BASE 137
    RADRMOD       /FATAL   <reserved addressing fault at PC=!XH, PS=!XL>
    ROPRAND       /FATAL   <reserved operand fault at PC=!XH, PS=!XL>
    SSFAIL        /FATAL   <system service failure exception, status=!XL, PC=!XH, PS=!XL>
    TBIT          /FATAL   <T-bit pending trap at PC=!XH, PS=!XL>
    DEBUG         /FATAL   <command interpreter debugger signal at PC=!XH, PS=!XL>
.BASE 143
    INTOVF        /FATAL   <arithmetic trap, integer overflow at PC=!XH, PS=!XL>
    INTDIV        /FATAL   <arithmetic trap, integer divide by zero at PC=!XH, PS=!XL>
    FLTOVF        /FATAL   <arithmetic trap, floating overflow at PC=!XH, PS=!XL>
    FLTDIV        /FATAL   <arithmetic trap, floating/decimal divide by zero at PC=!XH, PS=!XL>
    FLTUND        /FATAL   <arithmetic trap, floating underflow at PC=!XH, PS=!XL>
    DECOVF        /FATAL   <arithmetic trap, decimal overflow at PC=!XH, PS=!XL>
    SUBRNG        /FATAL   <arithmetic trap, subscript out of range at PC=!XH, PS=!XL>
    FLTOVF_F      /FATAL   <arithmetic fault, floating overflow at PC=!XH, PS=!XL>
    FLTDIV_F      /FATAL   <arithmetic fault, floating divide by zero at PC=!XH, PS=!XL>
    FLTUND_F      /FATAL   <arithmetic fault, floating underflow at PC=!XH, PS=!XL>
.BASE 160
    HPARITH       /FATAL   <high performance arithmetic trap, Imask=!XL, Fmask=!XL, summary=!XB, PC=!XH, PS=!XL>
    ALIGN         /FATAL   <data alignment trap, virtual address=!XH, function=!XL, PC=!XH, PS=!XL>
.BASE 163
    GENTRAP       /FATAL   <software trap, code=!XL, PC=!XH, PS=!XL>
    FLTINV        /FATAL   <floating invalid operation, PC=!XH, PS=!XL>
    FLTINE        /FATAL   <floating inexact result, PC=!XH, PS=!XL>
.BASE 168
    ASSERTERR     /FATAL   <assertion error, PC=!XH, PS=!XL>
    NULPTRERR     /FATAL   <null pointer error, PC=!XH, PS=!XL>
    STKOVF        /FATAL   <stack overflow, PC=!XH, PS=!XL>
    STRLENERR     /FATAL   <string length error, PC=!XH, PS=!XL>
    SUBSTRERR     /FATAL   <substring error, PC=!XH, PS=!XL>
    RANGEERR      /FATAL   <range error, PC=!XH, PS=!XL>
.BASE 192
    BUFFEROVF     /SUCCESS <output buffer overflow>
    CONTROLO      /SUCCESS <output completed under CTRL/O>
    CONTROLY      /SUCCESS <operation completed under CTRL/Y>
    CREATED       /SUCCESS <file or section did not exist; has been created>
    MSGNOTFND     /SUCCESS <message not in system message file>
    NOTRAN        /SUCCESS <no string translation performed>
    SUPERSEDE     /SUCCESS <logical name superseded>
.BASE 200
    DEVALRALLOC   /SUCCESS <device already allocated to this job>
    REMOTE        /SUCCESS <assignment completed on remote node>
    CONTROLC      /SUCCESS <operation completed under CTRL/C>
    NOTMODIFIED   /SUCCESS <no section pages were modified>
.BASE 205
    OVRDSKQUOTA   /SUCCESS <disk usage exceeds disk quota>
.BASE 207
    FILEPURGED    /SUCCESS <oldest file version purged>
    NOTALLPRIV    /SUCCESS <not all requested privileges authorized>
    SYNCH         /SUCCESS <synchronous successful completion>
    CONCEALED     /SUCCESS <logical device name concealed physical device name>
    INCOMPAT      /SUCCESS <feature incompatible with previous system version or architecture>
.BASE 214
    LNMCREATED    /SUCCESS <logical name table did not exist; has been created>
.BASE 217
    REMOVED       /SUCCESS <directory entry removed>
.BASE 222
    NOMOREITEMS   /SUCCESS <no more items to be returned>
.BASE 256
    ACCONFLICT    /WARNING <file access conflict>
    BADCHKSUM     /WARNING <bad file header checksum>
    BADFILEHDR    /WARNING <bad file header>
    BADFILENAME   /WARNING <bad file name syntax>
    BADFILEVER    /WARNING <bad file version number>
    BADIRECTORY   /WARNING <bad directory file format>
    CANCEL        /WARNING <operation canceled>
    DATAOVERUN    /WARNING <data overrun>
    DEVALLOC      /WARNING <device already allocated to another user>
    DEVASSIGN     /WARNING <device has channels assigned>
    DEVICEFULL    /WARNING <device full; allocation failure>
    DEVNOTALLOC   /WARNING <device not allocated>
    DIRFULL       /WARNING <directory is full>
    DUPFILENAME   /WARNING <duplicate file name>
    ENDOFFILE     /WARNING <end of file>
    ENDOFTAPE     /WARNING <end of tape>
.BASE 277
    FILELOCKED    /WARNING <file is deaccess locked>
.BASE 280
    FILESTRUCT    /WARNING <unsupported file structure level>
    HEADERFULL    /WARNING <file header is full>
    IDXFILEFULL   /WARNING <index file is full>
    MBFULL        /WARNING <mailbox is full>
.BASE 285
    NONEXPR       /WARNING <nonexistent process>
    NONLOCAL      /WARNING <device is not a local device>
    NOHANDLER     /WARNING <no condition handler found>
    NOSIGNAL      /WARNING <no signal currently active>
    NOSUCHDEV     /WARNING <no such device available>
    NOSUCHFILE    /WARNING <no such file>
    RESIGNAL      /WARNING <resignal condition to next handler>
    UNWIND        /WARNING <unwind currently in progress>
    UNWINDING     /WARNING <unwind already in progress>
    NOMOREFILES   /WARNING <no more files>
    BEGOFFILE     /WARNING <beginning of file>
.BASE 303
    NOSUCHSEC     /WARNING <no such (global) section>
    CLIFRCEXT     /WARNING <CLI forced exit>
.BASE 306
    TOOMANYVER    /WARNING <too many file versions>
.BASE 308
    ENDOFVOLUME   /WARNING <end of volume>
    NOMOREPROC    /WARNING <no more processes>
    NODEVAVL      /WARNING <no device available>
    NOTQUEUED     /WARNING <request not queued>
.BASE 314
    ACLEMPTY      /WARNING <access control list is empty>
    NOENTRY       /WARNING <access control entry not found>
    NOMOREACE     /WARNING <access control list is exhausted>
.BASE 318
    VALNOTVALID   /WARNING <value block is not valid>
.BASE 320
    NOMORENODE    /WARNING <no more nodes>
    NOMORELOCK    /WARNING <no more locks>
.BASE 330
    ITEMNOTFOUND  /WARNING <requested item cannot be returned>
    NOMOREDEV     /WARNING <no more devices>
.BASE 336
    OBJECT_EXISTS /WARNING <object already exists>
    NOSUCHOBJECT  /WARNING <specified object does not exist>
.BASE 356
    NOTF11ODS5    /WARNING <this operation is allowed only on Files-11 ODS-5 volumes>
.BASE 366
    FISH          /WARNING <my hovercraft is full of eels>
.BASE 374
    FILEFULL      /WARNING <file full; allocation failure>
.BASE 449
    DEADLOCK      /ERROR   <deadlock detected>
.BASE 451
    EXDEPTH       /ERROR   <exceeded allowed depth>
.BASE 453
    CANCELGRANT   /ERROR   <cannot cancel a granted lock>
    RETRY         /ERROR   <retry operation>
.BASE 457
    UNSUPPORTED   /ERROR   <unsupported operation or function>
.BASE 485
    NOSUCHVOL     /ERROR   <no such volume>
.BASE 491
    INVFILFOROP   /ERROR   <invalid file specification for operation>
.BASE 505
    INVARG        /ERROR   <invalid argument>
.BASE 1025
    RELINK        /FATAL   <obsolete executable image; please relink>
    NOTINSTALL    /FATAL   <writable shareable images must be installed>
.BASE 1034
    PRIVINSTALL   /FATAL   <shareable images must be installed to run privileged image>
.BASE 1037
    REMRSRC       /FATAL   <insufficient system resources at remote node>
    PROTOCOL      /FATAL   <network protocol error>
.BASE 1040
    NOSUCHUSER    /FATAL   <login information not recognized at remote node>
    SHUT          /FATAL   <remote node no longer accepting connects>
    UNREACHABLE   /FATAL   <remote node is not currently reachable>
    INVLOGIN      /FATAL   <login information invalid at remote node>
    NOSUCHOBJ     /FATAL   <network object is unknown at remote node>
    EXCPUTIM      /FATAL   <CPU time limit expired>
    OPRABORT      /FATAL   <aborted by operator>
    SHRIDMISMAT   /FATAL   <ident mismatch with shareable image>
.BASE 1049
    IVCHAR        /FATAL   <invalid character>
    DEVINACT      /FATAL   <device inactive>
    CONNECFAIL    /FATAL   <connect to network object timed-out or failed>
    LINKABORT     /FATAL   <network partner aborted logical link>
    LINKDISCON    /FATAL   <network partner disconnected logical link>
    LINKEXIT      /FATAL   <network partner exited>
    PATHLOST      /FATAL   <path to network partner node lost>
.BASE 1060
    IVLOCKID      /FATAL   <invalid lock ID>
    SUBLOCKS      /FATAL   <cannot dequeue a lock with sublocks>
    PARNOTGRANT   /FATAL   <parent lock must be granted>
    CVTUNGRANT    /FATAL   <cannot convert an ungranted lock>
.BASE 1070
    DIRNOTEMPTY   /FATAL   <directory file is not empty>
    FORCEDEXIT    /FATAL   <forced exit of image or process by job controller>
    NOTPRINTED    /FATAL   <failed to queue spool file for print>
    JBCERROR      /FATAL   <error communicating with job controller>
    NOLICENSE     /FATAL   <operation requires software license>
.BASE 1084
    IVACL         /FATAL   <invalid access control list entry syntax>
    NOSUCHID      /FATAL   <unknown rights identifier>
.BASE 1092
    IVIDENT       /FATAL   <invalid identifier format>
    DUPIDENT      /FATAL   <duplicate identifier>
.BASE 1097
    EXLNMQUOTA    /FATAL   <logical name table is full>
    PARENT_DEL    /FATAL   <illegal attempt to delete parent logical name table>
.BASE 1103
    OVRMAXARG     /FATAL   <maximum parameter count exceeded>
.BASE 1106
    NOLOGTAB      /FATAL   <no logical name table name match>
.BASE 1111
    NOACLSUPPORT  /FATAL   <ACLs not supported on selected object>
.BASE 1116
    DATALOST      /FATAL   <data lost>
.BASE 1124
    BADCONTEXT    /FATAL   <invalid or corrupted context encountered>
.BASE 1127
    NODELETE      /FATAL   <object cannot be deleted>
.BASE 1139
    SYSVERDIF     /FATAL   <system version mismatch; please relink>
.BASE 1141
    NOSUSPEND     /FATAL   <process cannot be suspended>
.BASE 1147
    OPINPROG      /FATAL   <previously requested operation is incomplete>
.BASE 1176
    NOREADER      /FATAL   <mailbox has no read channels assigned>
    NOWRITER      /FATAL   <mailbox has no write channels assigned>
.BASE 1235
    NORDACC       /FATAL   <read access denied>
    NOWRTACC      /FATAL   <write access denied>
.BASE 1256
    PROTVIO       /FATAL   <file protection prohibits the type of access requested>
    TOO_MANY_ARGS /FATAL   <routine called with too many arguments>
.BASE 1260
    AUTHFAIL      /FATAL   <authorization failure>
    INVUSER       /FATAL   <no such user>
.BASE 1268
    IVPARAM       /FATAL   <invalid parameter specified>
    NOSUCHENTRY   /FATAL   <specified entry not located>
.BASE 1280
    NOCMKRNL      /FATAL   <operation requires CMKRNL privilege>
    NOCMEXEC      /FATAL   <operation requires CMEXEC privilege>
    NOSYSNAM      /FATAL   <operation requires SYSNAM privilege>
    NOGRPNAM      /FATAL   <operation requires GRPNAM privilege>
    NOALLSPOOL    /FATAL   <operation requires ALLSPOOL privilege>
    NOIMPERSONATE /FATAL   <operation requires IMPERSONATE privilege>
    NODIAGNOSE    /FATAL   <operation requires DIAGNOSE privilege>
    NOLOG_IO      /FATAL   <operation requires LOG_IO privilege>
    NOGROUP       /FATAL   <operation requires GROUP privilege>
    NOACNT        /FATAL   <operation requires ACNT privilege>
    NOPRMCEB      /FATAL   <operation requires PRMCEB privilege>
    NOPRMMBX      /FATAL   <operation requires PRMMBX privilege>
    NOPSWAPM      /FATAL   <operation requires PSWAPM privilege>
    NOALTPRI      /FATAL   <operation requires ALTPRI privilege>
    NOSETPRV      /FATAL   <operation requires SETPRV privilege>
    NOTMPMBX      /FATAL   <operation requires TMPMBX privilege>
    NOWORLD       /FATAL   <operation requires WORLD privilege>
    NOMOUNT       /FATAL   <operation requires MOUNT privilege>
    NOOPER        /FATAL   <operation requires OPER privilege>
    NOEXQUOTA     /FATAL   <operation requires EXQUOTA privilege>
    NONETMBX      /FATAL   <operation requires NETMBX privilege>
    NOVOLPRO      /FATAL   <operation requires VOLPRO privilege>
    NOPHY_IO      /FATAL   <operation requires PHY_IO privilege>
    NOBUGCHK      /FATAL   <operation requires BUGCHK privilege>
    NOPRMGBL      /FATAL   <operation requires PRMGBL privilege>
    NOSYSGBL      /FATAL   <operation requires SYSGBL privilege>
    NOPFNMAP      /FATAL   <operation requires PFNMAP privilege>
    NOSHMEM       /FATAL   <operation requires SHMEM privilege>
    NOSYSPRV      /FATAL   <operation requires SYSPRV privilege>
    NOBYPASS      /FATAL   <operation requires BYPASS privilege>
    NOSYSLCK      /FATAL   <operation requires SYSLCK privilege>
    NOSHARE       /FATAL   <operation requires SHARE privilege>
    NOUPGRADE     /FATAL   <operation requires UPGRADE privilege>
    NODOWNGRADE   /FATAL   <operation requires DOWNGRADE privilege>
    NOGRPPRV      /FATAL   <operation requires GRPPRV privilege>
    NOREADALL     /FATAL   <operation requires READALL privilege>
    NOIMPORT      /FATAL   <operation requires IMPORT privilege>
    NOAUDIT       /FATAL   <operation requires AUDIT privilege>
    NOSECURITY    /FATAL   <operation requires SECURITY privilege>
.BASE 1344
    EXASTLM       /FATAL   <exceeded AST quota>
    EXBIOLM       /FATAL   <exceeded buffered I/O quota>
    EXBYTLM       /FATAL   <exceeded byte count quota>
    EXDIOLM       /FATAL   <exceeded direct I/O quota>
    EXFILLM       /FATAL   <exceeded open file quota>
    EXPGFLQUOTA   /FATAL   <exceeded pagefile quota>
    EXPRCLM       /FATAL   <exceeded process limit>
    EXTQELM       /FATAL   <exceeded timer queue entry quota>
    EXENQLM       /FATAL   <exceeded enqueue quota>
.BASE 1402
    EXITFORCED    /FATAL   <forced exit of image or process by SYS$DELPRC>
    FORCEX        /FATAL   <forced exit of image from DCL STOP/IMAGE by another process>
.BASE 1413
    NOTSUPFS      /FATAL   <operation not supported by current file system>
.BASE 1425
    NOTINSTALLED  /FATAL   <required product is not installed>
.BASE 1670
    CALLUNDEFSYM  /FATAL   <Call using undefined function symbol>

.LITERAL SS$_WASCLR = SS$_NORMAL, SS$_CONTINUE = SS$_NORMAL, SS$_WASSET = 9

! The severities, for the facilities that give shared messages.
.LITERAL STS$K_WARNING = 0, STS$K_SUCCESS, STS$K_ERROR, STS$K_INFO, STS$K_SEVERE

.END
