/** SHOW, which describes things in SHOW_BUFFER and maps that to INFO_WINDOW. */

import { TPU } from '../../generated/messages/tpu.ts';
import { fao } from '../../system/fao.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import type { KeyMap } from '../keys/key-maps.ts';
import { K, Keyword } from '../keywords.ts';
import { ANYTHING, type Builtin, builtin } from '../language/builtin.ts';
import { Window } from '../screen/window.ts';
import type { Session } from '../session.ts';
import { living, type Value } from '../values.ts';
import { VERSION } from './info.ts';
import { longestLine } from './info-values.ts';
import { namesOf } from './system.ts';

function describeBuffer(tpu: Session, buffer: EditBuffer): string[] {
  const { settings, text } = buffer;
  const stops =
    typeof settings.tabStops === 'number'
      ? fao('every !UL column!%S', [settings.tabStops])
      : `at: ${settings.tabStops.join(' ')}`;
  const states = [
    buffer.permanent && 'Permanent',
    buffer.system && 'System',
    settings.noWrite && 'Read_Only',
    settings.overstrike ? 'Overstrike' : 'Insert',
    settings.direction === K.FORWARD ? 'Forward' : 'Reverse',
    buffer.modified && 'Modified',
  ];
  return [
    fao('Name: !AS       Mapped to !UL window!%S', [buffer.name, tpu.windows.showing(buffer).length]),
    `Input  file: ${buffer.fileName}`,
    `Output file: ${buffer.outputFile}`,
    fao('Contains !UL line!%S  Max_lines: !AS  Maximum line size: !UL character!%S', [
      text.lineCount,
      String(settings.maxLines || 'No limit'),
      longestLine(buffer),
    ]),
    `Left Margin: ${settings.leftMargin}  Right Margin: ${settings.rightMargin}  Tabs ${stops}`,
    `Key Map List: ${settings.keyMapList.name}`,
    states.filter(Boolean).join('  '),
    '',
  ];
}

function describeWindow(tpu: Session, window: Window): string[] {
  const { scrolling } = window;
  return [
    window.isVisible ? `Visible window number: ${tpu.windows.visible.indexOf(window) + 1}` : 'Not Visible',
    `Buffer: ${window.buffer?.name ?? 'Not Mapped'}`,
    `Visible_ Top: ${window.visibleTop}   Bottom: ${window.visibleBottom}              Original_ Top: ${window.top}  Bottom: ${window.bottom}`,
    `Scroll_  Top: ${scrolling.top}   Bottom: ${scrolling.bottom}   Amount: ${scrolling.amount}`,
    `Width: ${tpu.display.widthOf(window)}     Shift_amount: ${window.shift}`,
    '',
  ];
}

function describeMap({ name, keys }: KeyMap): string {
  return fao('    !40AS  (!UL key!%S defined)', [name, keys.size]);
}

function describeKeyword(tpu: Session, { name }: Keyword): string[] {
  const { keyMaps, display, buffers } = tpu;
  switch (name) {
    case 'BUFFER':
    case 'BUFFERS':
      return buffers.flatMap((buffer) => describeBuffer(tpu, buffer));
    case 'WINDOW':
    case 'WINDOWS':
      return tpu.windows.all.flatMap((window) => describeWindow(tpu, window));
    case 'KEY_MAP':
    case 'KEY_MAPS':
      return [
        'Defined key maps:',
        ...[...keyMaps.maps.values()].map(describeMap),
        fao('Total of !UL key map!%S defined', [keyMaps.maps.size]),
      ];
    case 'KEY_MAP_LIST':
    case 'KEY_MAP_LISTS':
      return [
        'Defined key map lists:',
        ...[...keyMaps.lists.values()].flatMap((list) => [
          `    ${list.name} contains the following:`,
          ...list.maps.map((map) => `    ${describeMap(map)}`),
        ]),
        fao('Total of !UL key map list!%S defined', [keyMaps.lists.size]),
      ];
    case 'KEYWORDS':
    case 'PROCEDURES':
    case 'VARIABLES':
      return namesOf(tpu, name).sort();
    case 'SCREEN':
      return [
        display.terminal
          ? `Width: ${display.columns}        Page Length: ${display.rows}`
          : 'Screen information not available in NODISPLAY mode',
      ];
    case 'SUMMARY': {
      const system = buffers.filter((buffer) => buffer.system).length;
      return [
        ` DECTPU V${VERSION.major}.${VERSION.update}, as provided by dcl`,
        `Section file name: ${tpu.sectionFile}`,
        `Journal file: ${tpu.keyboard.journalName ?? ''}`,
        `Timer Message: ${tpu.settings.timedMessage}`,
        fao(' !UL System buffer!%S and !UL User buffer!%S', [system, buffers.length - system]),
      ];
    }
    default:
      throw TPU.BADKEY.with(name);
  }
}

function describe(tpu: Session, value: Value): string[] {
  if (typeof value === 'string') return [`Variable is a string with value "${value}"`];
  if (value instanceof Keyword) return describeKeyword(tpu, value);
  if (value instanceof Window) return describeWindow(tpu, value);
  return typeof value === 'object' && value?.type === 'BUFFER'
    ? describeBuffer(tpu, value)
    : ['No Information Available'];
}

export const SHOW: Builtin = builtin([ANYTHING], (tpu, value) => {
  const lines = describe(tpu, value);
  const buffer = tpu.bufferIn(['TPU$X_SHOW_BUFFER', 'SHOW_BUFFER']);
  if (!buffer) throw TPU.NOSHOWBUF;
  buffer.replace(buffer.from, buffer.to, [...lines, '']);
  buffer.moveTo(0, 0);
  const variables = ['TPU$X_SHOW_WINDOW', 'INFO_WINDOW'].map((name) =>
    living(tpu.symbols.globals.get(name)?.value ?? null),
  );
  const window = variables.find((variable) => variable instanceof Window);
  if (window) tpu.windows.map(window, buffer);
});
