/**
 * The calls of system services. For SYS$QIO, $QIO_S pushes its arguments and calls it, $QIO lays out an argument list,
 * $QIO_G calls it with such a list, and $QIODEF names the list's offsets. RMS's services have one form, such as $OPEN.
 */
import { upcase } from '../../../system/bytes.ts';
import { lazy } from '../../../system/lazy.ts';
import { type FormalParameter, findSystemModule } from '../../system-definitions.ts';
import type { Bindings, Macro } from '../assemble/macros.ts';

interface Parameter {
  readonly name: string;
  /** The instruction that pushes it, up to its operand. */
  readonly push: 'PUSHL' | 'MOVZWL' | `PUSHA${string}`;
  /** One of a list, which ends at the last that is given. */
  readonly isListed?: boolean;
}

const LONGEST_LIST = 20;
const WORDS = ['CHAN', 'FUNC'];
const CONTEXTS: Record<string, string> = { byte: 'B', word: 'W', quadword: 'Q', string: 'Q' };

function pushOf(name: string, { mechanism, type }: FormalParameter, service: string): Parameter['push'] {
  if (WORDS.includes(name) && mechanism === 'value') return 'MOVZWL';
  if (service.startsWith('QIO') && /^P\d$/.test(name)) return name === 'P1' ? 'PUSHAB' : 'PUSHL';
  if (mechanism === 'value' || /^A[CS]TPRM$/.test(name)) return 'PUSHL';
  return `PUSHA${name === 'IOSB' ? 'Q' : (CONTEXTS[type] ?? 'L')}`;
}

/**
 * Services that this system lacks. A module that calls one compiles, and LINK names what is missing. `#` marks a value.
 */
const ABSENT: Record<string, string> = {
  ADJWSL: '#PAGCNT WSETLM',
  'CMKRNL CMEXEC': 'ROUTIN ARGLST',
  'LKWSET ULWSET LCKPAG ULKPAG CRETVA DELTVA': 'INADR RETADR #ACMODE',
  CRMPSC: 'INADR RETADR #ACMODE #FLAGS GSDNAM IDENT #RELPAG #CHAN #PAGCNT #VBN #PROT #PFC',
  DCLCMH: 'ADDRES PRVHND #TYPE',
  DGBLSC: '#FLAGS GSDNAM IDENT',
  EXPREG: '#PAGCNT RETADR #ACMODE #REGION',
  GETCHN: '#CHAN PRILEN PRIBUF SCDLEN SCDBUF',
  GETDEV: 'DEVNAM PRILEN PRIBUF SCDLEN SCDBUF',
  MGBLSC: 'INADR RETADR #ACMODE #FLAGS GSDNAM IDENT #RELPAG',
  IMGACT: 'NAME DFLNAM HDRBUF #IMGCTL INADR RETADR IDENT #ACMODE',
  PURGWS: 'INADR',
  SETPRT: 'INADR RETADR #ACMODE #PROT PRVPRT',
  'UPDSEC UPDSECW': 'INADR RETADR #ACMODE #UPDFLG #EFN IOSB ASTADR #ASTPRM',
};

const services = lazy(() => {
  const table = new Map<string, Parameter[]>();
  for (const [names, list] of Object.entries(ABSENT)) {
    const parameters = list.split(' ').map((word): Parameter => {
      const name = word.replace('#', '');
      return { name, push: name === word ? 'PUSHAB' : WORDS.includes(name) ? 'MOVZWL' : 'PUSHL' };
    });
    for (const name of names.split(' ')) table.set(name, parameters);
  }
  for (const routine of findSystemModule('$SYSSRVNAM', 'VMS')?.routines ?? []) {
    const service = routine.name.slice('SYS$'.length);
    const parameters = routine.parameters.flatMap((parameter): Parameter[] => {
      const name = upcase(parameter.name);
      const push = pushOf(name, parameter, service);
      if (!parameter.isList) return [{ name, push }];
      return Array.from({ length: LONGEST_LIST }, (_, place) => ({ name: `P${place + 1}`, push, isListed: true }));
    });
    table.set(service, parameters);
  }
  // It takes any block, but its macro has this keyword.
  return table.set('WAIT', [{ name: 'RAB', push: 'PUSHAL' }]);
});

function pushed({ push }: Parameter, text = ''): string {
  if (text === '' || text === '0' || text === '#0') return 'PUSHL #0';
  return push === 'MOVZWL' ? `MOVZWL ${text},-(SP)` : `${push} ${text}`;
}

function given(parameters: readonly Parameter[], bindings: Bindings): Parameter[] {
  return parameters.slice(0, parameters.findLastIndex(({ name, isListed }) => !isListed || bindings.get(name)) + 1);
}

function calling(service: string, parameters: readonly Parameter[], bindings: Bindings): string[] {
  const pushes = parameters.map((parameter) => pushed(parameter, bindings.get(parameter.name)));
  return [...pushes.reverse(), `CALLS #${parameters.length},G^SYS$${service}`];
}

/** With no block, the routine's own arguments are passed on. A register holds the block's address. */
function recordService(service: string, parameters: readonly Parameter[]): Macro {
  return {
    formals: parameters,
    expand(bindings) {
      const count = parameters.findLastIndex(({ name }) => bindings.get(name)) + 1;
      if (count === 0) return [`CALLG (AP),G^SYS$${service}`];
      const texts = [...bindings].map(([name, text]) => [name, text.replace(/^(R\d+|AP)$/i, '($1)')] as const);
      return calling(service, parameters.slice(0, count), new Map(texts));
    },
  };
}

function offsetsOf(service: string, parameters: readonly Parameter[]): string[] {
  const offsets = parameters.map(({ name }, place) => `${service}$_${name} = ${4 * place + 4}`);
  return [...offsets, `${service}$_NARGS = ${parameters.length}`];
}

export function serviceMacro(name: string): Macro | undefined {
  const [, service = '', form] = /^\$(\w+?)(_S|_G|DEF)?$/.exec(name) ?? [];
  const formals = services().get(service);
  if (!formals) return undefined;
  if (/^[FR]AB$/.test(formals[0]?.name ?? '')) return form ? undefined : recordService(service, formals);
  if (form === 'DEF') return { formals: [], expand: () => offsetsOf(service, formals) };
  if (form === '_G')
    return { formals: [{ name: 'LIST' }], expand: (bindings) => [`CALLG ${bindings.get('LIST')},G^SYS$${service}`] };
  return {
    formals,
    expand(bindings) {
      // Left out, the exit status is success.
      if (name === '$EXIT_S' && !bindings.get('CODE')) return ['PUSHL #1', 'CALLS #1,G^SYS$EXIT'];
      const parameters = given(formals, bindings);
      if (form) return calling(service, parameters, bindings);
      const values = parameters.map((each) => `.LONG ${bindings.get(each.name) || 0}`);
      return [...offsetsOf(service, formals), `.LONG ${parameters.length}`, ...values];
    },
  };
}
