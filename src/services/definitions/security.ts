/** Privileges, accounts, identifiers and access control. */
import { PRIVILEGES } from '../../process/privileges.ts';
import { bits, type Constants, Definitions, masks, named, numbered, rows } from '../definition.ts';
import { Layout } from '../layout.ts';

const POSITIONS: Constants = { ...rows(1, [0, PRIVILEGES.join(' ')]), DETACH: 5, NOACNT: 9, SETPRI: 13 };

/** A mask has 32 bits, so the privileges of the second longword have only their positions. */
const LOW_PRIVILEGES = Object.entries(POSITIONS).flatMap(([name, at]) => (at < 32 ? [[name, 2 ** at]] : []));

export const PRVDEF = new Definitions('$PRVDEF', {
  layouts: [
    new Layout('PRVDEF', 'l_l1_bits l_l2_bits', {
      prefix: 'PRV',
      bits: { l1_bits: Object.fromEntries(LOW_PRIVILEGES) },
    }),
  ],
  constants: [named('PRV$V_', POSITIONS), { PRV$K_NUMBER_OF_PRIVS: PRIVILEGES.length }],
  c: Object.entries(POSITIONS).flatMap(([name, at]) => (at < 32 ? [] : [`#define PRV$M_${name} (1ULL << ${at})`])),
});

export const UAI_ITEMS = rows(1, [
  1,
  `RTYPE VERSION USRDATOFF USERNAME USERNAME_TAG UIC MEM GRP SUB_ID PARENT_ID ACCOUNT OWNER DEFDEV DEFDIR LGICMD DEFCLI
  CLITABLES PWD PWD2 LOGFAILS SALT ENCRYPT ENCRYPT2 PWD_LENGTH EXPIRATION PWD_LIFETIME PWD_DATE PWD2_DATE LASTLOGIN_I
  LASTLOGIN_N PRIV DEF_PRIV MIN_CLASS MAX_CLASS FLAGS NETWORK_ACCESS_P NETWORK_ACCESS_S BATCH_ACCESS_P BATCH_ACCESS_S
  LOCAL_ACCESS_P LOCAL_ACCESS_S DIALUP_ACCESS_P DIALUP_ACCESS_S REMOTE_ACCESS_P REMOTE_ACCESS_S PRIMEDAYS PRI QUEPRI
  MAXJOBS MAXACCTJOBS MAXDETACH PRCCNT BIOLM DIOLM TQCNT ASTLM ENQLM FILLM SHRFILLM WSQUOTA DFWSCNT WSEXTENT PGFLQUOTA
  CPUTIM BYTLM PBYTLM JTQUOTA PROXY_LIM PROXIES ACCOUNT_LIM ACCOUNTS USER_DATA PASSWORD PASSWORD2`,
]);
export const UAI_FLAGS = bits(
  'DISCTLY DEFCLI LOCKPWD RESTRICTED DISACNT DISWELCOM DISMAIL NOMAIL GENPWD PWD_EXPIRED PWD2_EXPIRED AUDIT DISREPORT DISRECONNECT AUTOLOGIN DISFORCE_PWD_CHANGE CAPTIVE DISIMAGE DISPWDDIC DISPWDHIS',
);
export const UAIDEF = new Definitions('$UAIDEF', {
  constants: [
    named('UAI$_', UAI_ITEMS),
    masks('UAI', { ...UAI_FLAGS, ...bits('MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY') }),
    named('UAI$C_', { ...numbered(0, 'AD_II PURDY PURDY_V PURDY_S'), PREFERED_ALGORITHM: 3, MAX_PWD_LENGTH: 32 }),
  ],
});

const UIC = new Layout('UICDEF', 'l_uic', {
  prefix: 'UIC',
  bits: { uic: { MEMBER: 0xffff, GROUP: 0x3fff0000, FORMAT: 0xc0000000 } },
});
export const UICDEF = new Definitions('$UICDEF', {
  layouts: [UIC],
  constants: [
    named('UIC$K_', { UIC_FORMAT: 0, ID_FORMAT: 2, WILD_GROUP: 0x3fff, WILD_MEMBER: 0xffff, MATCH_ALL: -1 }),
    named('UIC$K_', { FIRST_ID: 0x80010000, LAST_ID: 0x8fffffff }),
  ],
});

export const KGBDEF = new Definitions('$KGBDEF', {
  constants: [masks('KGB', bits('RESOURCE DYNAMIC NOACCESS SUBSYSTEM IMPERSONATE HOLDER_HIDDEN NAME_HIDDEN'))],
});

export const ACCESS_RIGHTS = bits('READ WRITE EXECUTE DELETE CONTROL');
export const ARMDEF = new Definitions('$ARMDEF', { constants: [masks('ARM', ACCESS_RIGHTS)] });

export const CHP_ITEMS = rows(1, [
  0,
  `END ACCESS FLAGS PRIV ACMODE ACCLASS RIGHTS ADDRIGHTS MODE MODES MINCLASS MAXCLASS OWNER PROT ACL AUDITNAME ALARMNAME
  MATCHEDACE PRIVUSED`,
]);
export const CHPDEF = new Definitions('$CHPDEF', {
  constants: [
    named('CHP$_', CHP_ITEMS),
    masks('CHP', { ...bits('READ WRITE USEREADALL AUDIT'), ...bits('OBSERVE ALTER') }),
    masks('CHP', bits('SYSPRV BYPASS UPGRADE DOWNGRADE GRPPRV READALL')),
  ],
});

export const OBJECT_TYPES = numbered(
  1,
  'FILE DEVICE JOBCTL_QUEUE COMMON_EF_CLUSTER LOGICAL_NAME_TABLE PROCESS GROUP_GLOBAL_SECTION SYSTEM_GLOBAL_SECTION CAPABILITY',
);
const ACL_ITEMS = rows(1, [
  1,
  `ADDACLENT DELACLENT MODACLENT FNDACLENT FNDACETYP DELETEACL READACL ACLLENGTH READACE RLOCK_ACL WLOCK_ACL UNLOCK_ACL
  GRANT_ACE NEXT_ACE`,
]);
export const ACLDEF = new Definitions('$ACLDEF', {
  constants: [
    named('ACL$C_', { ...OBJECT_TYPES, ...ACL_ITEMS }),
    named('ACL$S_', { ADDACLENT: 255, DELACLENT: 255, MODACLENT: 255, FNDACLENT: 255, FNDACETYP: 255, READACE: 255 }),
    named('ACL$S_', { DELETEACL: 255, READACL: 512, ACLLENGTH: 4, RLOCK_ACL: 4, WLOCK_ACL: 4, UNLOCK_ACL: 4 }),
  ],
});

const ACE = new Layout('ACEDEF', 'b_size b_type w_flags l_access l_key', {
  prefix: 'ACE',
  bits: { flags: bits('- - - - - - - - DEFAULT PROTECTED HIDDEN NOPROPAGATE'), access: ACCESS_RIGHTS },
});
export const ACEDEF = new Definitions('$ACEDEF', {
  layouts: [ACE],
  constants: [
    named('ACE$C_', { ...numbered(1, 'KEYID BIJNL AIJNL ATJNL AUDIT ALARM INFO RMSJNL_AI DIRDEF'), LENGTH: 8 }),
    masks('ACE', bits('SUCCESS FAILURE')),
  ],
});

const OSS_ITEMS = rows(1, [
  1,
  `ACCESS_NAMES ACCESS_NAMES_LENGTH ACL_ADD_ENTRY ACL_DELETE_ENTRY ACL_DELETE ACL_DELETE_ALL ACL_FIND_ENTRY ACL_FIND_NEXT
  ACL_FIND_TYPE ACL_GRANT_ACE ACL_LENGTH ACL_MODIFY_ENTRY ACL_POSITION ACL_POSITION_TOP ACL_POSITION_BOTTOM ACL_READ_ENTRY
  ACL_READ CLASS_NAME FIRST_TEMPLATE NEXT_TEMPLATE OWNER PROTECTION`,
]);
export const OSSDEF = new Definitions('$OSSDEF', {
  constants: [named('OSS$_', OSS_ITEMS), masks('OSS', bits('WLOCK RELCTX LOCAL'))],
});
