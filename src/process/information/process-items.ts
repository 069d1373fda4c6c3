/** What F$GETJPI answers. Memory is counted in pagelets of 512 bytes, and processor time in hundredths of a second. */

import { SS } from '../../generated/messages/ss.ts';
import { hex } from '../../system/bytes.ts';
import { memory } from '../../system/facts/machine.ts';
import { lazy } from '../../system/lazy.ts';
import { formatTime } from '../../system/time.ts';
import { formatOwner, groupName, nodeName } from '../identity.ts';
import { MAXIMUM_SUBPROCESSES } from '../job/job.ts';
import { preferencesOf } from '../preferences.ts';
import { always, blocks, each, type Items, longword, unanswered } from './items.ts';
import { DEFAULT_PRIORITY, type ProcessEntry } from './process-table.ts';
import { VMS_VERSION } from './system-items.ts';

export const JOB_TYPES = ['DETACHED', 'NETWORK', 'BATCH', 'LOCAL', 'DIALUP', 'REMOTE'];

/** Of the status flags, PCB$V_RES, PCB$V_BATCH and PCB$V_INTER. */
const STATUS_FLAGS = { INTERACTIVE: 1 | (1 << 25), BATCH: 1 | (1 << 14), OTHER: 1 };

function jobType({ mode }: ProcessEntry): number {
  return JOB_TYPES.indexOf({ INTERACTIVE: 'LOCAL', BATCH: 'BATCH', OTHER: 'DETACHED' }[mode]);
}

/** The host keeps some figures of other users' processes to itself. */
function visible<Figure>(figure: Figure | undefined): Figure {
  if (figure === undefined) throw SS.NOPRIV;
  return figure;
}

/** The identifiers that a process holds: its user's, its groups', and those of its kind of login. */
export function rightsOf(entry: ProcessEntry): string[] {
  const login = { INTERACTIVE: ['INTERACTIVE', 'LOCAL'], BATCH: ['BATCH'], OTHER: [] }[entry.mode];
  return [...new Set([entry.userName, ...login, ...entry.facts.groups.map(groupName)])];
}

export function systemRights(): string[] {
  return [`SYS$NODE_${nodeName()}`];
}

export function workingSetLimit(): number {
  return blocks(memory().total);
}

function pagingQuota({ facts }: ProcessEntry): number {
  const { total, swapTotal } = memory();
  return blocks(Math.min(facts.limit('address space'), total + swapTotal));
}

export const processItems = lazy(
  (): Items<ProcessEntry> => ({
    PID: ({ pid }) => hex(pid),
    MASTER_PID: ({ member, pid }) => hex(member?.job.master.pid ?? pid),
    OWNER: ({ member }) => (member?.parent ? hex(member.parent.pid) : ''),
    PROC_INDEX: ({ pid }) => pid,
    PRCNAM: ({ name }) => name,
    USERNAME: ({ userName }) => userName.padEnd(12),
    ACCOUNT: ({ owner }) => groupName(owner.gid).padEnd(8),
    UIC: ({ owner }) => formatOwner(owner),
    GRP: ({ owner }) => owner.gid | 0,
    MEM: ({ owner }) => owner.uid | 0,
    MODE: ({ mode }) => mode,
    JOBTYPE: jobType,
    STS: ({ mode }) => STATUS_FLAGS[mode],
    STATE: ({ state }) => state,
    ...each('TERMINAL TT_PHYDEVNAM', ({ terminal }) => terminal),
    IMAGNAME: ({ imageName }) => imageName,
    CLINAME: ({ member }) => (member ? 'DCL' : ''),
    LOGINTIM: ({ loginTime }) => formatTime(loginTime),
    NODENAME: nodeName,
    ...each('PRI PRIB', ({ priority }) => priority),
    PRCCNT: ({ member }) => member?.subprocesses.size ?? 0,
    JOBPRCCNT: ({ member }) => (member ? member.job.processes.length - 1 : 0),

    ...each('CURPRIV PROCPRIV', ({ privileges }) => privileges.join(',')),
    AUTHPRIV: ({ authorizedPrivileges }) => authorizedPrivileges.join(','),
    PROCESS_RIGHTS: (entry) => rightsOf(entry).join(','),
    SYSTEM_RIGHTS: () => systemRights().join(','),
    RIGHTSLIST: (entry) => [...rightsOf(entry), ...systemRights()].join(','),
    RIGHTS_SIZE: (entry) => 8 * (rightsOf(entry).length + systemRights().length),

    ...each('PARSE_STYLE_PERM PARSE_STYLE_IMAGE', ({ member }) =>
      member?.files.extended ? 'EXTENDED' : 'TRADITIONAL',
    ),
    ...each('CASE_LOOKUP_PERM CASE_LOOKUP_IMAGE', ({ member }) => (member ? 'BLIND' : 'SENSITIVE')),
    UNITS: ({ member }) => (member ? preferencesOf(member).units : 'BLOCKS'),

    CPUTIM: ({ facts }) => longword(facts.cpuTime / 10),
    PAGEFLTS: ({ facts }) => longword(facts.pageFaults),
    BUFIO: ({ facts }) => longword(visible(facts.io).buffered),
    DIRIO: ({ facts }) => longword(visible(facts.io).direct),
    CPU_ID: ({ facts }) => facts.processor,
    KT_COUNT: ({ facts }) => facts.threads,
    WSSIZE: ({ facts }) => blocks(facts.memory('VmRSS')),
    PPGCNT: ({ facts }) => blocks(facts.memory('RssAnon')),
    GPGCNT: ({ facts }) => blocks(facts.memory('VmRSS') - facts.memory('RssAnon')),
    WSPEAK: ({ facts }) => blocks(facts.memory('VmHWM')),
    VIRTPEAK: ({ facts }) => blocks(facts.memory('VmPeak')),

    // A quota's limit ends in LM or QUOTA, and what is left of it in CNT.
    CPULIM: ({ facts }) => (Number.isFinite(facts.limit('cpu time')) ? longword(facts.limit('cpu time') * 100) : 0),
    FILLM: ({ facts }) => longword(facts.limit('open files')),
    FILCNT: ({ facts }) => longword(facts.limit('open files') - visible(facts.openFiles)),
    PRCLM: ({ member, facts }) => (member ? MAXIMUM_SUBPROCESSES : longword(facts.limit('processes'))),
    PGFLQUOTA: pagingQuota,
    PAGFILCNT: (entry) => Math.max(0, pagingQuota(entry) - blocks(entry.facts.memory('VmData'))),
    ...each('DFWSCNT WSQUOTA WSEXTENT WSAUTH WSAUTHEXT', workingSetLimit),
    // The host has no such limits, and a procedure that checks for a minimum must find enough.
    ...each('ASTLM ASTCNT BIOLM BIOCNT BYTLM BYTCNT DIOLM DIOCNT ENQLM ENQCNT TQLM TQCNT', () => longword(Infinity)),
    ...each(
      'MAXJOBS MAXDETACH SHRFILLM VOLUMES TMBU UAF_FLAGS CREPRC_FLAGS LOGIN_FLAGS SITESPEC STS2 HOME_RAD',
      () => 0,
    ),
    ...each('IMAGPRIV TT_ACCPORNAM SCHED_CLASS_NAME TABLENAME IMAGE_RIGHTS SUBSYSTEM_RIGHTS', () => ''),
    ...always({ AUTHPRI: DEFAULT_PRIORITY, TOKEN: 'EXTENDED', NODE_CSID: '00000000', NODE_VERSION: VMS_VERSION }),
    MSGMASK: ({ member }) => {
      const { text = true, identification = true, severity = true, facility = true } = member?.messageParts ?? {};
      return Number(text) + 2 * Number(identification) + 4 * Number(severity) + 8 * Number(facility);
    },

    ...unanswered(
      `APTCNT ASTACT ASTEN CLASSIFICATION CURRENT_AFFINITY_MASK CURRENT_CAP_MASK CURRENT_USERCAP_MASK DEADLOCK_WAIT
      DFMBC DFPFC EFCS EFCU EFWM EXCVEC FAST_VP_SWITCH FINALEXC FREP0VA FREP1VA FREPTECNT IMAGECOUNT IMAGE_AUTHPRIV
      IMAGE_PERMPRIV IMAGE_WORKPRIV INSTALL_RIGHTS INSTALL_RIGHTS_SIZE KT_LIMIT LAST_LOGIN_I LAST_LOGIN_N
      LOGIN_FAILURES MULTITHREAD PAGFILLOC PERMANENT_AFFINITY_MASK PERMANENT_CAP_MASK PERMANENT_USERCAP_MASK
      PERSONA_AUTHPRIV PERSONA_ID PERSONA_PERMPRIV PERSONA_RIGHTS PERSONA_RIGHTS_SIZE PERSONA_WORKPRIV PHDFLAGS
      SCHED_POLICY SEARCH_SYMLINK_PERM SEARCH_SYMLINK_TEMP SLOW_VP_SWITCH SUBSYSTEM_RIGHTS_SIZE SWPFILLOC
      SYSTEM_RIGHTS_SIZE VP_CONSUMER VP_CPUTIM`,
    ),
  }),
);
