/** What F$GETSYI answers: an Alpha with OpenVMS V8.4 in no cluster, and for the rest the host's own figures. */

import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { hex, upcase } from '../../system/bytes.ts';
import { bootTime, maximumProcesses, memory, pageSize, processorName, processors } from '../../system/facts/machine.ts';
import { lazy } from '../../system/lazy.ts';
import { formatTime, fromHostTime } from '../../system/time.ts';
import { nodeName } from '../identity.ts';
import type { Process } from '../process.ts';
import { always, each, type Items, longword, unanswered } from './items.ts';

export const VMS_VERSION = 'V8.4';

/** Procedures read a model below 1024 as a VAX and one from 4096 as an Itanium; VMS on x86-64 gives 0. */
const ARCHITECTURES = [
  { name: 'Alpha', type: 2, model: 2048, hardware: 'ALPH' },
  { name: 'IA64', type: 3, model: 4096, hardware: 'IA64' },
  { name: 'x86_64', type: 4, model: 0, hardware: 'X86_' },
];

export function architecture({ logicals }: Process): (typeof ARCHITECTURES)[number] {
  const wanted = upcase(logicals.value('DCL$ARCH_NAME') ?? 'ALPHA');
  const found = ARCHITECTURES.find(({ name }) => upcase(name) === wanted);
  if (!found) throw CLI.IVVALU.at(`DCL$ARCH_NAME=${wanted}`);
  return found;
}

/** There is one node, and it answers to its name or to none. */
export function requireThisNode(name: string): void {
  const wanted = upcase(name).replace(/^[ _]+|[ :]+$/g, '');
  if (wanted !== '' && wanted !== nodeName()) throw SS.NOSUCHNODE;
}

function pages(bytes: number): number {
  return longword(bytes / pageSize());
}

/** Four hexadecimal longwords, in pages: modified, in use, free, and the total. */
function mainMemory(): string {
  const { total, free, modified } = memory();
  return [modified, total - free - modified, free, total].map((bytes) => hex(pages(bytes))).join('');
}

function mask(numbers: number[]): number {
  return numbers.reduce((bits, number) => (number < 32 ? bits | (1 << number) : bits), 0);
}

export const systemItems = lazy(
  (): Items<Process> => ({
    ARCH_NAME: (process) => architecture(process).name,
    ARCH_TYPE: (process) => architecture(process).type,
    HW_MODEL: (process) => architecture(process).model,
    NODE_HWTYPE: (process) => architecture(process).hardware,
    HW_NAME: processorName,
    NODENAME: nodeName,
    SCSNODE: () => nodeName().padEnd(8),
    BOOTTIME: () => formatTime(fromHostTime(bootTime())),

    ACTIVECPU_CNT: () => processors('online').length,
    ...each('AVAILCPU_CNT PRESENTCPU_CNT POWEREDCPU_CNT', () => processors('present').length),
    ...each('POTENTIALCPU_CNT MAX_CPUS', () => processors('possible').length),
    ACTIVE_CPU_MASK: () => mask(processors('online')),
    ...each('AVAIL_CPU_MASK PRESENT_CPU_MASK POWERED_CPU_MASK', () => mask(processors('present'))),
    POTENTIAL_CPU_MASK: () => mask(processors('possible')),
    PRIMARY_CPUID: () => processors('online')[0] ?? 0,

    PAGE_SIZE: pageSize,
    MEMSIZE: () => pages(memory().total),
    MAIN_MEMORY: mainMemory,
    PAGEFILE_PAGE: () => pages(memory().swapTotal),
    PAGEFILE_FREE: () => pages(memory().swapFree),
    ...each('MAXPROCESSCNT BALSETCNT', maximumProcesses),

    ...always({
      VERSION: VMS_VERSION.padEnd(8),
      NODE_SWVERS: VMS_VERSION,
      NODE_SWTYPE: 'VMS ',
      // What every machine that is not a VAX says.
      CPU: 128,
      SID: 0x80000000 | 0,
      DEFPRI: 4,
      MAXSYSGROUP: 8,
      RAD_MAX_RADS: 1,
      NODE_CSID: '00000000',
      NODE_SYSTEMID: '000000000000',
    }),
    ...each('CLUSTER_MEMBER SCS_EXISTS', () => 'FALSE'),
    ...each('CHARACTER_EMULATED DECIMAL_EMULATED D_FLOAT_EMULATED F_FLOAT_EMULATED', () => 'FALSE'),
    ...each('G_FLOAT_EMULATED H_FLOAT_EMULATED', () => 'FALSE'),
    ...each('STARTUP_P1 STARTUP_P2 STARTUP_P3 STARTUP_P4 STARTUP_P5 STARTUP_P6 STARTUP_P7 STARTUP_P8', () => '    '),
    // Things that this system has none of.
    ...each(
      `CLUSTER_NODES CLUSTER_VOTES CLUSTER_EVOTES CLUSTER_QUORUM NODE_VOTES NODE_EVOTES NODE_QUORUM NODE_AREA
      NODE_NUMBER VAXCLUSTER VOTES EXPECTED_VOTES ALLOCLASS TAPE_ALLOCLASS SCSSYSTEMID SCSSYSTEMIDH SHADOWING
      MSCP_LOAD TMSCP_LOAD WINDOW_SYSTEM SWAPFILE_PAGE SWAPFILE_FREE GALAXY_MEMBER GALAXY_PLATFORM VECTOR_EMULATOR
      VP_MASK VP_NUMBER USERD1 USERD2 USER3 USER4 DCL_CTLFLAGS`,
      () => 0,
    ),

    ...unanswered(
      `ACTIVE_CPU_BITMAP ARCHFLAG AVAIL_CPU_BITMAP BOOT_DEVICE CLUSTER_FSYSID CLUSTER_FTIME COMMUNITY_ID
      CONSOLE_VERSION CONTIG_GBLPAGES CPUCAP_MASK CPUCONF CPUTYPE CPU_AUTOSTART CPU_FAILOVER CWLOGICALS DAY_OVERRIDE
      DAY_SECONDARY DECNET_FULLNAME DECNET_VERSION DEF_PRIO_MAX DEF_PRIO_MIN ERLBUFFERPAGES ERLBUFFERPAG_S2
      ERRORLOGBUFFERS ERRORLOGBUFF_S2 FREE_GBLPAGES FREE_GBLSECTS GALAXY_ID GALAXY_SHMEMSIZE GH_RSRVPGCNT GLX_FORMATION
      GLX_INCARNATION GLX_MAX_MEMBERS GLX_MBR_INCARNATION GLX_MBR_JOINED GLX_MBR_MEMBER GLX_MBR_NAME GLX_TERMINATION
      HP_ACTIVE_CPU_CNT HP_ACTIVE_SP_CNT HP_CONFIG_SBB_CNT HP_CONFIG_SP_CNT HP_CORE_CNT HP_ID HP_NAME IO_PRCPU_BITMAP
      IO_PREFER_CPU ITB_ENTRIES MAX_PFN NODE_HWVERS NODE_SWINCARN NPAGED_FREE NPAGED_INUSE NPAGED_LARGEST NPAGED_TOTAL
      PAGED_FREE PAGED_INUSE PAGED_LARGEST PAGED_TOTAL PALCODE_VERSION PARTITION_ID PFN_MEMORY_MAP PHYSICALPAGES
      PMD_COUNT POTENTIAL_CPU_BITMAP POWERED_CPU_BITMAP PRESENT_CPU_BITMAP PROCESS_SPACE_LIMIT PSXFIFO_PRIO_MAX
      PSXFIFO_PRIO_MIN PSXRR_PRIO_MAX PSXRR_PRIO_MIN PTES_PER_PAGE PT_BASE RAD_CPUS RAD_MEMSIZE RAD_SHMEMSIZE
      REAL_CPUTYPE SERIAL_NUMBER SHARED_VA_PTES SYSTEM_RIGHTS SYSTEM_UUID SYSTYPE USED_GBLPAGCNT USED_GBLPAGMAX
      USED_GBLSECTCNT USED_GBLSECTMAX XCPU XSID
      CHANNELCNT CLISYMTBL CTLPAGES DEFMBXBUFQUO DEFMBXMXMSG DEFQUEPRI DUMPSTYLE FREEGOAL FREELIM GBLPAGES GBLPAGFIL
      GBLSECTIONS IJOBLIM KSTACKPAGES LGI_BRK_LIM LNMPHASHTBL LNMSHASHTBL LOCKDIRWT LOCKIDTBL MAXBUF MAXQUEPRI
      MULTIPROCESSING MULTITHREAD NPAGEDYN NPAGEVIR PAGEDYN PIOPAGES PQL_DASTLM PQL_DBYTLM PQL_DENQLM PQL_DFILLM
      PQL_DPGFLQUOTA PQL_DWSEXTENT PQL_MASTLM PQL_MBYTLM PQL_MENQLM PQL_MFILLM PQL_MPGFLQUOTA PQL_MWSEXTENT
      PROCSECTCNT QUANTUM RESHASHTBL RMS_DFMBC RMS_EXTEND_SIZE RMS_FILEPROT SECURITY_POLICY SYSMWCNT TTY_ALTYPAHD
      TTY_DEFCHAR TTY_DEFCHAR2 TTY_TYPAHDSZ VIRTUALPAGECNT WSMAX`,
    ),
  }),
);
