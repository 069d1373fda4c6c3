/** The macros, suffixes and inference rules that every description starts with. */
import { architecture } from '../../process/information/system-items.ts';
import { upcase } from '../../system/bytes.ts';
import type { Action, Description } from './description.ts';
import type { Macros } from './macros.ts';

const SUFFIXES = `.EXE .OLB .OBJ .TLB .HLB .MLB .L32 .C .CXX .CPP .BAS .B32 .BLI .FOR .F .F77 .F90 .COB .COR .DBL .RPG .SCN
  .PLI .PEN .PAS .MAC .MAR .M64 .MSG .CLD .R32 .REQ .TXT .H .MEM .HLP .RNH .RNO .MMS .DAT .OPT .SDML .COM`;

/** The macro that names a compiler, its command, the macro for its qualifiers, and the suffixes of its sources. */
const COMPILERS = [
  ['BASIC', 'BASIC', 'BASFLAGS', '.BAS'],
  ['BLISS', 'BLISS', 'BFLAGS', '.BLI', '.B32'],
  ['CC', 'CC', 'CFLAGS', '.C'],
  ['COBOL', 'COBOL', 'COBFLAGS', '.COB'],
  ['CORAL', 'CORAL', 'CORFLAGS', '.COR'],
  ['CXX', 'CXX', 'CXXFLAGS', '.CXX', '.CPP'],
  ['DIBOL', 'DIBOL', 'DBLFLAGS', '.DBL'],
  ['FORT', 'FORTRAN', 'FFLAGS', '.FOR', '.F', '.F77', '.F90'],
  ['MACRO', 'MACRO', 'MFLAGS', '.MAR'],
  ['MESSAGE', 'MESSAGE', 'MSGFLAGS', '.MSG'],
  ['PASCAL', 'PASCAL', 'PFLAGS', '.PAS'],
  ['PLI', 'PLI', 'PLIFLAGS', '.PLI'],
  ['RPG', 'RPG', 'RPGFLAGS', '.RPG'],
  ['SCAN', 'SCAN', 'SCANFLAGS', '.SCN'],
  ['SETCMD', 'SET COMMAND', 'SETCMDFLAGS', '.CLD'],
  ['TASM', 'MACRO', 'TASMFLAGS', '.M64'],
] as const;

const MACROS = {
  EXE: '.EXE',
  OBJ: '.OBJ',
  OLB: '.OLB',
  OPT: '.OPT',
  L32: '.L32',
  BLIBFLAGS: '/NOLIST',
  LIBR: 'LIBRARY',
  LIBRFLAGS: '/REPLACE',
  LINK: 'LINK',
  PENVFLAGS: '/NOLIST/ENVIRONMENT=$(MMS$TARGET)',
  RFLAGS: '/OUTPUT=$(MMS$TARGET)',
  RUNOFF: 'RUNOFF',
};

const TOOL_MACROS = {
  MMS: { LINKFLAGS: '/TRACE/NOMAP/EXEC=$(MMS$TARGET_NAME).EXE' },
  MMK: { LINKFLAGS: '/EXEC=$(MMS$TARGET)', __MMK__: '__MMK__', __MATTS_MMS__: '__MATTS_MMS__', __MMK_V32__: '1' },
};

export type Tool = keyof typeof TOOL_MACROS;

const ARCHITECTURES: Record<string, string[]> = {
  VAX: ['__VAX__'],
  ALPHA: ['__ALPHA__', '__AXP__'],
  IA64: ['__IA64__', '__I64__'],
  X86_64: ['__X86_64__', '__X86__'],
};

function insertion(kind: string, qualifier = ''): Action[] {
  return [
    `@ IF F$SEARCH("$(MMS$TARGET)") .EQS. "" THEN $(LIBR)/CREATE${kind} $(MMS$TARGET)`,
    `$(LIBR)$(LIBRFLAGS) $(MMS$TARGET) $(MMS$SOURCE)${qualifier}`,
  ];
}

const RULES: [from: string, to: string, actions: Action[]][] = [
  ['.OBJ', '.EXE', ['$(LINK)$(LINKFLAGS) $(MMS$SOURCE)']],
  ['.OBJ', '.OLB', insertion('')],
  ['.TXT', '.TLB', insertion('/TEXT', '/MODULE=$(MMS$TARGET_MODULE)')],
  ['.HLP', '.HLB', insertion('/HELP')],
  ['.MAC', '.MLB', insertion('/MACRO')],
  ['.MAR', '.MLB', insertion('/MACRO')],
  ['.PAS', '.PEN', ['$(PASCAL)$(PENVFLAGS) $(MMS$SOURCE)']],
  ['.REQ', '.L32', ['$(BLISS)/LIBRARY=$(MMS$TARGET)$(BLIBFLAGS) $(MMS$SOURCE)']],
  ['.R32', '.L32', ['$(BLISS)/LIBRARY=$(MMS$TARGET)$(BLIBFLAGS) $(MMS$SOURCE)']],
  ['.RNH', '.HLP', ['$(RUNOFF)$(RFLAGS) $(MMS$SOURCE)']],
  ['.RNO', '.MEM', ['$(RUNOFF)$(RFLAGS) $(MMS$SOURCE)']],
];

/** The macros that say which tool and machine this is. A command line that names a machine is believed. */
export function defineReservedMacros(macros: Macros, tool: Tool): void {
  const machine = architecture(macros.process).name;
  const machines = Object.values(ARCHITECTURES).flat();
  const isChosen = machines.some((name) => macros.definitions.has(name));
  for (const name of isChosen ? [] : (ARCHITECTURES[upcase(machine)] ?? [])) macros.set(name, '1', 'DEFAULT');
  for (const name of ['MMS$ARCH_NAME', 'MMSARCH_NAME']) macros.set(name, machine, 'SPECIAL');
  macros.set(`MMS${machine}`, '1', 'SPECIAL');
  macros.set('MMS', tool, 'SPECIAL');
}

export function defineBuiltInRules(description: Description, macros: Macros, tool: Tool): void {
  const addRule = (from: string, to: string, actions: Action[]): void =>
    description.addRule({ from: { prefix: '', suffix: from }, to: { prefix: '', suffix: to }, actions });
  description.suffixes = SUFFIXES.split(/\s+/);
  for (const [name, value] of Object.entries({ ...MACROS, ...TOOL_MACROS[tool] })) macros.set(name, value, 'DEFAULT');
  for (const [name, command, flags, ...suffixes] of COMPILERS) {
    macros.set(name, command, 'DEFAULT');
    macros.set(flags, '/NOLIST/OBJECT=$(MMS$TARGET_NAME)$(OBJ)', 'DEFAULT');
    for (const suffix of suffixes) addRule(suffix, '.OBJ', [`$(${name})$(${flags}) $(MMS$SOURCE)`]);
  }
  for (const rule of RULES) addRule(...rule);
}
