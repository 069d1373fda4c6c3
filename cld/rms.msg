! Record Management Services. Journaling, gateways and internal faults are left out.

.FACILITY RMS, 1 /SYSTEM

.LITERAL RMS$_NORMAL  = RMS$_FACILITY@16 + SS$_NORMAL
.LITERAL RMS$_CREATED = RMS$_FACILITY@16 + SS$_CREATED
.LITERAL RMS$_SUPERSEDE = RMS$_FACILITY@16 + SS$_SUPERSEDE

.BASE 0
    STALL        /SUCCESS <synchronize with operation completion>
    PENDING      /SUCCESS <asynchronous operation not yet completed>
    OK_DUP       /SUCCESS <record had duplicate key>
    OK_IDX       /SUCCESS <index update error occurred>
    OK_RLK       /SUCCESS <record locked but read anyway>
    OK_RRL       /SUCCESS <record locked against read but read anyway>
    KFF          /SUCCESS <known file found>
    OK_ALK       /SUCCESS <record is already locked>
    OK_DEL       /SUCCESS <deleted record successfully accessed>
    OK_RNF       /SUCCESS <nonexistent record successfully accessed>
    OK_LIM       /SUCCESS <retrieved record exceeds specified key value>
.BASE 12
    OK_WAT       /SUCCESS <record locked after wait>
    CRE_STM      /SUCCESS <file was created in stream format>
.BASE 15
    SYNCH        /SUCCESS <synchronous completion>
.BASE 51
    BOF          /WARNING <beginning of file detected>
    RNL          /WARNING <record not locked>
    RTB          /WARNING <!UL byte record too large for user's buffer>
    TMO          /WARNING <timeout period expired>
    TNS          /WARNING <terminator not seen>
    BES          /WARNING <bad escape sequence>
    PES          /WARNING <partial escape sequence>
.BASE 75
    ACT          /ERROR   <file activity precludes operation>
    DEL          /ERROR   <RFA-accessed record was deleted>
    INCOMPSHR    /ERROR   <incompatible file sharing requested>
    DNR          /ERROR   <device not ready, not mounted, or unavailable>
    EOF          /ERROR   <end of file detected>
    FEX          /ERROR   <file already exists, not superseded>
    FLK          /ERROR   <file currently locked by another user>
    FNF          /ERROR   <file not found>
    PRV          /ERROR   <insufficient privilege or file protection violation>
    REX          /ERROR   <record already exists>
    RLK          /ERROR   <target record currently locked by another stream>
    RNF          /ERROR   <record not found>
    WLK          /ERROR   <device currently write locked>
    EXP          /ERROR   <file expiration date not yet reached>
    NMF          /ERROR   <no more files found>
    SUP          /ERROR   <network operation not supported; DAP code = !XL>
    RSA          /ERROR   <record stream currently active>
.BASE 93
    WCC          /ERROR   <invalid wild card context (WCC) value>
    IDR          /ERROR   <invalid directory rename operation>
    LWC          /ERROR   <lock wait canceled>
.BASE 97
    NOVALPRS     /ERROR   <$SEARCH operation not preceded by valid $PARSE>
    KEY_MISMATCH /ERROR   <record found, but key doesn't match>
.BASE 117
    NXR          /ERROR   <nonexistent record>
.BASE 119
    ELOOP        /ERROR   <more than SYMLOOP_MAX symbolic links were encountered during resolution of the file_name>
.BASE 128
    ALQ          /FATAL   <invalid allocation quantity (negative, or 0 on $EXTEND)>
.BASE 131
    BKS          /FATAL   <bucket size too large (FAB)>
.BASE 133
    BLN          /FATAL   <invalid block length for control block (RAB/FAB)>
    BUG          /FATAL   <fatal RMS condition (!XL), process deleted>
    BUG_DDI      /FATAL   <invalid default directory>
.BASE 145
    BUSY         /FATAL   <user structure (FAB/RAB) still in use>
    CCR          /FATAL   <cannot connect RAB>
    CHG          /FATAL   <invalid key change in $UPDATE (CHG not set)>
    CHK          /FATAL   <bucket format check failed for VBN = !UL>
    COD          /FATAL   <invalid or unsupported type field in XAB at !XL>
    CUR          /FATAL   <no current record (operation not preceded by $GET/$FIND)>
.BASE 152
    DEV          /FATAL   <error in device name or inappropriate device type for operation>
    DIR          /FATAL   <error in directory name>
    DME          /FATAL   <dynamic memory exhausted>
    DNA          /FATAL   <invalid default file name string address>
    DTP          /FATAL   <invalid key data type for key = !UL>
    DUP          /FATAL   <duplicate key detected (DUP not set)>
    DVI          /FATAL   <invalid device ID value in NAM block>
    ESA          /FATAL   <invalid expanded string address>
    ESS          /FATAL   <expanded string area too small>
    FAB          /FATAL   <invalid FAB or FAB not accessible>
    FAC          /FATAL   <record operation not permitted by specified file access (FAC)>
    FLG          /FATAL   <invalid key definition flags for key = !UL>
    FNA          /FATAL   <invalid file name string address>
    FNM          /FATAL   <error in file name>
    FSZ          /FATAL   <invalid fixed control header size>
    FOP          /FATAL   <invalid file options>
    FUL          /FATAL   <device full (insufficient space for allocation)>
    IAL          /FATAL   <invalid argument list>
.BASE 171
    IDX          /FATAL   <index not initialized>
    IFI          /FATAL   <invalid internal file identifier (IFI) value>
.BASE 174
    IOP          /FATAL   <operation invalid for file organization or device>
    IRC          /FATAL   <illegal record encountered; VBN or record number = !UL>
    ISI          /FATAL   <invalid internal stream identifier (ISI) value>
    KBF          /FATAL   <invalid key buffer>
    KEY          /FATAL   <invalid record number key or key value>
    KRF          /FATAL   <invalid key-of-reference>
    KSZ          /FATAL   <invalid key size for $GET/$FIND>
.BASE 183
    LNE          /FATAL   <logical name translation error>
.BASE 185
    MRN          /FATAL   <invalid maximum record number or record number exceeds MRN>
    MRS          /FATAL   <invalid maximum record size>
    NAM          /FATAL   <invalid NAM block or NAM block not accessible>
    NEF          /FATAL   <not positioned to EOF on $PUT (sequential organization only)>
.BASE 190
    NOD          /FATAL   <error in node name>
    NPK          /FATAL   <no primary key defined for indexed file>
.BASE 193
    ORG          /FATAL   <invalid file organization value>
    PBF          /FATAL   <invalid prompt buffer>
    PLG          /FATAL   <error detected in file's prolog (reconstruct file)>
    POS          /FATAL   <invalid key position (greater than MRS) for key = !UL>
.BASE 198
    QUO          /FATAL   <error in quoted string>
    RAB          /FATAL   <invalid RAB or RAB not accessible>
    RAC          /FATAL   <invalid record access mode>
    RAT          /FATAL   <invalid record attributes>
    RBF          /FATAL   <invalid record buffer>
    RFA          /FATAL   <invalid record's file address (RFA)>
    RFM          /FATAL   <invalid record format>
.BASE 206
    RLF          /FATAL   <invalid related NAM block>
    ROP          /FATAL   <invalid record options>
.BASE 210
    RSS          /FATAL   <invalid resultant string size>
    RST          /FATAL   <invalid resultant string address>
    RSZ          /FATAL   <invalid record size>
    SEQ          /FATAL   <primary key out of sequence (SEQ access)>
    SHR          /FATAL   <invalid file sharing (SHR) options>
    SIZ          /FATAL   <invalid key size for key = !UL>
    SQO          /FATAL   <operation not sequential (SQO set)>
.BASE 218
    SYN          /FATAL   <file specification syntax error>
    TRE          /FATAL   <error in index tree>
    TYP          /FATAL   <error in file type>
    UBF          /FATAL   <invalid user buffer>
    USZ          /FATAL   <invalid user buffer size>
    VER          /FATAL   <error in version number>
    XNF          /FATAL   <required XAB not found>
    XAB          /FATAL   <invalid XAB or XAB not accessible at !XL>
    ESL          /FATAL   <invalid expanded string length>
.BASE 228
    ENV          /FATAL   <support for RMS service call or feature not present>
    PLV          /FATAL   <unsupported prolog version>
.BASE 231
    RSL          /FATAL   <invalid resultant string length>
    WLD          /FATAL   <invalid wildcard operation>
    NET          /FATAL   <network operation failed at remote node; DAP code = !XL>
.BASE 235
    REF          /FATAL   <invalid key-of-reference = !UL>
.BASE 242
    SEG          /FATAL   <overlapping segments or segmented key must be string for key = !UL>
    SNE          /FATAL   <file sharing not enabled>
.BASE 246
    ACS          /FATAL   <error in access control string>
.BASE 250
    DEADLOCK     /FATAL   <deadlock detected>
    EXENQLM      /FATAL   <exceeded enqueue quota>
.BASE 256
    IFF          /FATAL   <invalid file attributes for requested file access>
.BASE 270
    NAML         /FATAL   <invalid NAML block or NAML block not accessible>
.BASE 2048
    ACC          /ERROR   <ACP file access failed>
    CRE          /ERROR   <ACP file create failed>
    DAC          /ERROR   <ACP file deaccess failed during $CLOSE>
    ENT          /ERROR   <ACP enter function failed>
    EXT          /ERROR   <ACP file extend failed>
    FND          /ERROR   <ACP file or directory lookup failed>
    MKD          /ERROR   <ACP could not mark file for deletion>
    DPE          /ERROR   <device positioning error>
    SPL          /ERROR   <spool or submit of command file failed on $CLOSE>
    DNF          /ERROR   <directory not found>
.BASE 2073
    ATR          /FATAL   <file attributes read error>
    ATW          /FATAL   <file attributes write error>
    CCF          /FATAL   <cannot close file>
.BASE 2077
    CHN          /FATAL   <assign channel system service request failed>
    RER          /FATAL   <file read error>
    RMV          /FATAL   <ACP remove function failed>
    RPL          /FATAL   <error detected while reading prolog>
    SYS          /FATAL   <QIO system service request failed>
    WER          /FATAL   <file write error>
    WPL          /FATAL   <error detected while writing prolog>
    IFA          /FATAL   <illegal file attributes detected (file header corrupted)>
    WBE          /FATAL   <error on write behind>
    ENQ          /FATAL   <ENQ system service request failed>
    NETFAIL      /FATAL   <network operation failed at remote node>
    SUPPORT      /FATAL   <network operation not supported>
.BASE 2091
    REENT        /FATAL   <file could not be renamed and recovery failed; file has been lost>

.LITERAL RMS$_SUC = RMS$_NORMAL

.END
