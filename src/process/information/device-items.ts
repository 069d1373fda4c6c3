/** The devices (the disk, the terminal, the null device and mailboxes) and what F$GETDVI answers about them. */

import { fileCondition } from '../../files/host-errors.ts';
import { findFolder } from '../../files/names/folder.ts';
import { DISK, isMailboxName, NULL_DEVICE_NAME, PIPE_DEVICE_NAME, TERMINAL_NAME } from '../../files/names/spec.ts';
import { hex, trim, upcase } from '../../system/bytes.ts';
import { openFileCount, type Volume, volumeOf } from '../../system/facts/volume.ts';
import { environment } from '../../system/host.ts';
import { lazy } from '../../system/lazy.ts';
import { truth } from '../../system/values.ts';
import { driverFacts } from '../../terminal/host/tty.ts';
import { hasScreen, type Settings } from '../../terminal/terminal.ts';
import { currentOwner, formatOwner, nodeName } from '../identity.ts';
import { Mailbox, roomIn } from '../mailboxes/mailbox.ts';
import type { State } from '../mailboxes/store.ts';
import type { Process } from '../process.ts';
import { deviceOf } from '../streams/streams.ts';
import { type Answer, always, blocks, each, type Items, longword, unanswered } from './items.ts';

/** The values of DC$_DISK, DC$_TERM and DC$_MAILBOX, which is the null device's class. */
const DEVICE_CLASSES = { DISK: 1, TERM: 66, MAILBOX: 160 };

export interface Device {
  readonly viewer: Process;
  /** Without underscore or colon. */
  readonly name: string;
  readonly kind: keyof typeof DEVICE_CLASSES;
  /** The disk spans all the host's file systems. This is the one that the name asked about leads to. */
  readonly volume: () => Volume;
  readonly mailbox?: Mailbox | undefined;
}

const KINDS: Record<string, Device['kind']> = {
  [DISK]: 'DISK',
  [TERMINAL_NAME]: 'TERM',
  [NULL_DEVICE_NAME]: 'MAILBOX',
};

function deviceNamed(viewer: Process, name: string, path = '/'): Device | undefined {
  const mailbox = isMailboxName(name) ? Mailbox.find(name) : undefined;
  const kind = Object.hasOwn(KINDS, name) ? KINDS[name] : mailbox && 'MAILBOX';
  return kind && { viewer, name, kind, mailbox, volume: lazy(() => volumeOf(path)) };
}

export function allDevices(viewer: Process): Device[] {
  const names = [...Object.keys(KINDS), ...Mailbox.all().map(({ name }) => name)];
  return names.flatMap((name) => deviceNamed(viewer, name) ?? []);
}

/** By its own name or a logical one. Whatever follows the colon is of no account. */
export function findDevice(viewer: Process, text: string): Device | undefined {
  const name = upcase(trim(text)).replace(/^_+|:.*/gs, '');
  if (!/^[\w$-]+$/.test(name)) return undefined;
  try {
    const { spec } = viewer.files.parse(`${name}:`);
    if (spec.node !== undefined) return undefined;
    if (spec.device === PIPE_DEVICE_NAME && spec.file)
      return { viewer, name: spec.device, kind: 'MAILBOX', volume: () => volumeOf('/') };
    if (spec.file) return deviceNamed(viewer, deviceOf(spec.file));
    const isWholeDisk = name === DISK || name === 'SYS$SYSDEVICE';
    return deviceNamed(viewer, spec.device, spec.device === DISK && !isWholeDisk ? findFolder(spec)?.path : '/');
  } catch (thrown) {
    fileCondition(thrown);
    return undefined;
  }
}

function isVideo({ kind, viewer }: Device): boolean {
  return kind === 'TERM' && hasScreen(viewer.terminal);
}

/** The name of its type, and that type's number among DT$_ values. */
export function deviceType(device: Device): { name: string; number: number } {
  if (device.kind === 'DISK') return { name: 'GENERIC_DK', number: 54 };
  if (device.name === PIPE_DEVICE_NAME) return { name: 'PIPE', number: 4 };
  if (device.mailbox) return { name: 'MBX', number: 1 };
  if (device.kind === 'MAILBOX') return { name: 'NULL', number: 3 };
  return isVideo(device) ? { name: 'VT200_SERIES', number: 110 } : { name: 'UNKNOWN', number: 0 };
}

export function volumeLabel(device: Device): string {
  return upcase(device.volume().source.replace(/[^\w$-]/g, '_')).slice(0, 12);
}

/** Each DEV$V_ flag's bit, and the kinds of device that have it. */
const CHARACTERISTICS: Record<string, [bit: number, ...kinds: Device['kind'][]]> = {
  REC: [0, 'TERM', 'MAILBOX'],
  CCL: [1, 'TERM'],
  TRM: [2, 'TERM'],
  DIR: [3, 'DISK'],
  FOD: [14, 'DISK'],
  SHR: [16, 'DISK', 'MAILBOX'],
  AVL: [18, 'DISK', 'TERM', 'MAILBOX'],
  MNT: [19, 'DISK'],
  MBX: [20, 'MAILBOX'],
  IDV: [26, 'DISK', 'TERM', 'MAILBOX'],
  ODV: [27, 'DISK', 'TERM', 'MAILBOX'],
  RND: [28, 'DISK'],
};

/** The TT$V_ and TT2$V_ bits of the characteristics that a terminal here can have. */
const TT_BITS = {
  NOECHO: 1,
  NOTYPEAHD: 2,
  TTSYNC: 5,
  LOWER: 7,
  MECHTAB: 8,
  WRAP: 9,
  SCOPE: 12,
  REMOTE: 13,
  EIGHTBIT: 15,
  NOBRDCST: 17,
};
const TT2_BITS = {
  EDITING: 12,
  INSERT: 13,
  PASTHRU: 18,
  APP_KEYPAD: 23,
  ANSICRT: 24,
  AVO: 27,
  EDIT: 28,
  DECCRT: 29,
  DECCRT2: 30,
};

function terminalFlags(device: Device, bits: Record<string, number>, longword: 0 | 1): number {
  const others = device.kind === 'TERM' ? device.viewer.terminal.settings.otherCharacteristics[longword] : 0;
  const set = Object.entries(bits).filter(([name]) => deviceItems()[`TT_${name}`]?.(device) === 'TRUE');
  return set.reduce((all, [, bit]) => all | (1 << bit), others);
}

function characteristicItems(): Items<Device> {
  const flags = Object.entries(CHARACTERISTICS);
  const items = flags.map(([name, [, ...kinds]]) => [name, ({ kind }: Device) => truth(kinds.includes(kind))]);
  return {
    ...Object.fromEntries(items),
    DEVCHAR: ({ kind }) =>
      flags.reduce((all, [, [bit, ...kinds]]) => (kinds.includes(kind) ? all | (1 << bit) : all), 0),
  };
}

/** Other devices answer with zero. */
function ofVolume(figure: (volume: Volume) => number): Answer<Device> {
  return (device) => (device.kind === 'DISK' ? figure(device.volume()) : 0);
}

function ofMailbox(figure: (state: State) => number, otherwise: Answer<Device> = () => 0): Answer<Device> {
  return (device) => device.mailbox?.change(figure) ?? otherwise(device);
}

function ofTerminal(isSet: (settings: Settings, device: Device) => boolean): Answer<Device> {
  return (device) => truth(device.kind === 'TERM' && isSet(device.viewer.terminal.settings, device));
}

export const deviceItems = lazy(
  (): Items<Device> => ({
    EXISTS: () => 'TRUE',
    ...each('DEVNAM FULLDEVNAM ALLDEVNAM DISPLAY_DEVNAM', ({ name }) => `_${name}:`),
    DEVCLASS: ({ kind }) => DEVICE_CLASSES[kind],
    DEVTYPE: (device) => deviceType(device).number,
    DEVICE_TYPE_NAME: (device) => deviceType(device).name,
    DEVBUFSIZ: ofMailbox(
      ({ largest }) => largest,
      ({ kind, viewer }) => (kind === 'TERM' ? viewer.terminal.columns : 512),
    ),
    UNIT: ({ name }) => Number(name.slice(3)),
    REFCNT: ofMailbox(
      ({ channels }) => channels.length,
      () => 1,
    ),
    MAILBOX_INITIAL_QUOTA: ofMailbox(({ quota }) => quota),
    MAILBOX_BUFFER_QUOTA: ofMailbox((state) => Math.max(0, roomIn(state))),
    PID: ({ kind, viewer }) => (kind === 'TERM' ? hex(viewer.job.master.pid) : ''),
    OWNUIC: ({ kind, mailbox }) => formatOwner(kind === 'TERM' || mailbox ? currentOwner() : { uid: 0, gid: 0 }),
    HOST_NAME: nodeName,
    ...characteristicItems(),
    ...always({ ERRCNT: 0, ALLOCLASS: 0, RECSIZ: 0, HOST_COUNT: 1, HOST_AVAIL: 'TRUE', NEXTDEVNAM: '' }),
    ...each(
      `ALL DMT DUA ELG FOR GEN NET OPR RCK RCT RTM SDI SPL SQD WCK CONCEALED REMOTE_DEVICE SERVED_DEVICE SHDW_MASTER
      SHDW_MEMBER SHDW_CATCHUP_COPYING SHDW_MERGE_COPYING SHDW_FAILED_MEMBER DFS_ACCESS MULTIPATH VOLSETMEM
      SHDW_MINIMERGE_ENABLE ALT_HOST_AVAIL ERASE_ON_DELETE NOHIGHWATER`,
      () => 'FALSE',
    ),
    ...each('SHDW_MASTER_NAME SHDW_NEXT_MBR_NAME ALT_HOST_NAME TT_ACCPORNAM', () => ''),

    VOLNAM: (device) => (device.kind === 'DISK' ? volumeLabel(device) : ''),
    MEDIA_NAME: (device) => (device.kind === 'DISK' ? deviceType(device).name : ''),
    LOGVOLNAM: ({ kind }) => (kind === 'DISK' ? 'SYS$SYSDEVICE' : ''),
    ROOTDEVNAM: ({ kind, name }) => (kind === 'DISK' ? `_${name}:` : ''),
    // Long names in mixed case are ODS-5's.
    ACPTYPE: ({ kind }) => (kind === 'DISK' ? 'F11V5' : 'ILLEGAL'),
    ...each('ODS5 HARDLINKS_SUPPORTED ACCESSTIMES_RECORDED', ({ kind }) => truth(kind === 'DISK')),
    SWL: ({ kind, volume }) => truth(kind === 'DISK' && volume().isReadOnly),
    ...each(
      'MAXBLOCK VOLSIZE EXPSIZE',
      ofVolume(({ size }) => blocks(size)),
    ),
    FREEBLOCKS: ofVolume(({ free }) => blocks(free)),
    CLUSTER: ofVolume(({ clusterSize }) => blocks(clusterSize)),
    MAXFILES: ofVolume(({ maximumFiles }) => longword(maximumFiles)),
    TRANSCNT: ofVolume(openFileCount),
    ...each('MOUNTCNT VOLCOUNT VOLNUMBER', ({ kind }) => Number(kind === 'DISK')),

    DEVDEPEND: ofMailbox(
      ({ messages }) => messages.length,
      (device) => terminalFlags(device, TT_BITS, 0) | (Number(deviceItems().TT_PAGE?.(device)) << 24),
    ),
    DEVDEPEND2: (device) => terminalFlags(device, TT2_BITS, 1),
    TT_PAGE: ({ kind, viewer }) => (kind === 'TERM' ? viewer.terminal.rows : 0),
    TT_PHYDEVNAM: ({ kind, name }) => (kind === 'TERM' ? `_${name}:` : ''),
    ...each('TT_ANSICRT TT_AVO TT_DECCRT TT_DECCRT2 TT_EDIT TT_SCOPE', (device) => truth(isVideo(device))),
    ...each('TT_EIGHTBIT TT_MECHTAB', ({ kind }) => truth(kind === 'TERM')),
    TT_APP_KEYPAD: ofTerminal(({ applicationKeypad }) => applicationKeypad),
    TT_EDITING: ofTerminal(({ lineEditing }) => lineEditing),
    TT_INSERT: ofTerminal(({ insert }) => insert),
    TT_LOWER: ofTerminal(({ lowercase }) => lowercase),
    TT_NOBRDCST: ofTerminal(({ broadcast }) => !broadcast),
    TT_NOECHO: ofTerminal(({ echo }) => !echo),
    TT_NOTYPEAHD: ofTerminal(({ typeAhead }) => !typeAhead),
    TT_PASTHRU: ofTerminal(({ pasthru }) => pasthru),
    TT_TTSYNC: ofTerminal(({ ttsync }) => ttsync ?? driverFacts().ttsync),
    TT_WRAP: ofTerminal(({ wrap }) => wrap),
    TT_REMOTE: ofTerminal(() => environment('SSH_TTY') !== undefined),
    ...each(
      `TT_ALTYPEAHD TT_ANSI_COLOR TT_AUTOBAUD TT_BLOCK TT_BRDCSTMBX TT_COMMSYNC TT_CRFILL TT_DCL_MAILBX TT_DECCRT3
      TT_DECCRT4 TT_DECCRT5 TT_DIALUP TT_DISCONNECT TT_DMA TT_DRCS TT_ESCAPE TT_FALLBACK TT_HALFDUP TT_HANGUP
      TT_HOSTSYNC TT_LFFILL TT_LOCALECHO TT_MBXDSABL TT_MECHFORM TT_MODEM TT_MODHANGUP TT_OPER TT_PRINTER TT_READSYNC
      TT_REGIS TT_SECURE TT_SETSPEED TT_SIXEL TT_SYSPWD`,
      () => 'FALSE',
    ),

    ...unanswered(
      `ACPPID ADAPTER_IDENT ALT_HOST_TYPE AVAILABLE_PATH_COUNT CYLINDERS DEVCHAR2
      DEVICE_MAX_IO_SIZE DEVLOCKNAM DEVSTS ERROR_RESET_TIME FC_HBA_FIRMWARE_REV FC_NODE_NAME
      FC_PORT_NAME FIRMWARE_REV HOST_TYPE LAN_DEFAULT_MAC_ADDRESS LAN_FULL_DUPLEX LAN_LINK_UP LAN_MAC_ADDRESS LAN_SPEED
      LOCKID MEDIA_ID MEDIA_TYPE MOUNTCNT_CLUSTER
      MOUNTVER_ELIGIBLE MOUNT_TIME MPDEV_CURRENT_PATH MSCP_UNIT_NUMBER MT3_DENSITY MT3_SUPPORTED MVSUPMSG
      NOCACHE_ON_VOLUME NOSHARE_MOUNTED NOXFCCACHE_ON_VOLUME ODS2_SUBSET0 OPCNT PREFERRED_CPU
      PROT_SUBSYSTEM_ENABLED QLEN SCSI_DEVICE_FIRMWARE_REV SECTORS SERIALNUM SHDW_COPIER_NODE SHDW_DEVICE_COUNT
      SHDW_GENERATION SHDW_MASTER_MBR SHDW_MBR_COPY_DONE SHDW_MBR_COUNT SHDW_MBR_MERGE_DONE SHDW_MBR_READ_COST
      SHDW_READ_SOURCE SHDW_SITE SHDW_TIMEOUT SPECIAL_FILES SPLDEVNAM STS TOTAL_PATH_COUNT TRACKS TT_CHARSET
      VOLCHAR VOLUME_EXTEND_QUANTITY VOLUME_MOUNT_GROUP VOLUME_MOUNT_SYS VOLUME_PENDING_WRITE_ERR VOLUME_RETAIN_MAX
      VOLUME_RETAIN_MIN VOLUME_SPOOLED_DEV_CNT VOLUME_WINDOW VPROT WRITETHRU_CACHE_ENABLED WWID XFC_DEPOSING`,
    ),
  }),
);
