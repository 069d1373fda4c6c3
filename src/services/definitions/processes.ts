/** Processes, and what $GETJPI tells of them. */
import { bits, Definitions, masks, named, numbered } from '../definition.ts';

export const SPAWN_FLAGS = bits('NOWAIT NOCLISYM NOLOGNAM NOKEYPAD NOTIFY NOCONTROL TRUSTED AUTHPRIV SUBSYSTEM');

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

export const JPIDEF = new Definitions('$JPIDEF', {
  constants: [named('JPI$_', JPI_ITEMS), named('JPI$K_', { ...JPI_MODES, ...JPI_JOB_TYPES })],
});

export const CLIDEF = new Definitions('$CLIDEF', { constants: [masks('CLI', SPAWN_FLAGS)] });
export const PSLDEF = new Definitions('$PSLDEF', {
  constants: [named('PSL$C_', numbered(0, 'KERNEL EXEC SUPER USER'))],
});
