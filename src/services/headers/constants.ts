/** The constants that both programs and the routines need. The build makes headers of them. */

/** `A B - D` gives A the value 1, B 2 and D 8. */
export function bits<const Names extends string>(names: Names): Record<Exclude<Words<Names>, '-'>, number> {
  const entries = names.split(' ').map((name, place) => [name, 2 ** place]);
  return Object.fromEntries(entries.filter(([name]) => name !== '-'));
}

type Words<Text extends string, Found = never> = Text extends `${infer First} ${infer Rest}`
  ? Words<Rest, Found | First>
  : Found | Text;

export const LNM_ITEMS = { INDEX: 1, STRING: 2, ATTRIBUTES: 3, TABLE: 4, LENGTH: 5, ACMODE: 6, MAX_INDEX: 7 };
export const LNM_ATTRIBUTES = {
  ...bits('NO_ALIAS CONFINE CRELOG TABLE - - - - CONCEALED TERMINAL EXISTS'),
  CASE_BLIND: 0x2000000,
};

export const SPAWN_FLAGS = bits('NOWAIT NOCLISYM NOLOGNAM NOKEYPAD NOTIFY NOCONTROL TRUSTED AUTHPRIV SUBSYSTEM');
export const EDT_OPTIONS = bits('RECOVER COMMAND NOJOURNAL NOOUTPUT NOCOMMAND NOCREATE');

export const NO_EVENT_FLAG = 128;

export const JPI_MODES = { OTHER: 0, NETWORK: 1, BATCH: 2, INTERACTIVE: 3 };
export const JPI_JOB_TYPES = { DETACHED: 0, LOCAL: 3, DIALUP: 4, REMOTE: 5 };

/** Numbered from 1. */
export const SCHEDULING_STATES = 'COLPG MWAIT CEF PFW LEF LEFO HIB HIBO SUSP SUSPO FPG COM COMO CUR'.split(' ');

/** Each row is the code of its first item; a hyphen stands for an item that has no answer here. */
const JPI_ROWS: [first: number, names: string][] = [
  [0x200, 'VIRTPEAK WSPEAK USERNAME ACCOUNT PROCPRIV VOLUMES LOGINTIM IMAGNAME - MSGMASK CLINAME TABLENAME'],
  [
    0x302,
    'PRI OWNER UIC STS STATE MEM GRP PRIB - TMBU GPGCNT PPGCNT ASTCNT BIOCNT BIOLM BYTCNT DIOCNT DIOLM FILCNT TQCNT',
  ],
  [0x319, 'PID BYTLM PRCCNT PRCNAM TERMINAL JOBPRCCNT ENQCNT ENQLM - MODE JOBTYPE PROC_INDEX MASTER_PID'],
  [0x329, 'NODENAME - NODE_VERSION TT_PHYDEVNAM TT_ACCPORNAM'],
  [0x400, 'CURPRIV WSAUTH WSQUOTA DFWSCNT - - - CPUTIM PRCLM ASTLM PAGEFLTS DIRIO BUFIO CPULIM PGFLQUOTA FILLM TQLM'],
  [0x411, 'WSSIZE AUTHPRIV IMAGPRIV PAGFILCNT - WSEXTENT WSAUTHEXT AUTHPRI'],
];

export const JPI_ITEMS: Record<string, number> = Object.fromEntries(
  JPI_ROWS.flatMap(([first, names]) =>
    names.split(' ').flatMap((name, place) => (name === '-' ? [] : [[name, first + place]])),
  ),
);

export const DESCRIPTOR_TYPES = { Z: 0, V: 1, BU: 2, WU: 3, LU: 4, QU: 5, B: 6, W: 7, L: 8, Q: 9, T: 14, VT: 37 };
export const DESCRIPTOR_CLASSES = { Z: 0, S: 1, D: 2, A: 4, SD: 9, NCA: 10, VS: 11 };
