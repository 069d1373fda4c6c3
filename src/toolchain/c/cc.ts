/** CC and CXX. */

import { CC } from '../../generated/messages/cc.ts';
import { CXX } from '../../generated/messages/cxx.ts';
import type { Utility } from '../../process/utility.ts';
import { compile } from '../compile/driver.ts';
import { gnuLanguage } from '../gnu/language.ts';
import { C_KINDS } from './diagnostics.ts';
import { Preparation } from './preparation.ts';

const C = gnuLanguage({
  title: 'GNU C',
  tool: 'gcc',
  messages: CC,
  defaultTypes: ['C'],
  kinds: C_KINDS,
  prepare: (...args) => new Preparation('C', ...args).start(),
});

const C_PLUS_PLUS = gnuLanguage({
  title: 'GNU C++',
  tool: 'g++',
  messages: CXX,
  defaultTypes: ['CXX', 'CPP', 'CC', 'C'],
  kinds: C_KINDS,
  prepare: (...args) => new Preparation('C++', ...args).start(),
});

export const cc: Utility = (command, process) => compile(C, command, process);

export const cxx: Utility = (command, process) => compile(C_PLUS_PLUS, command, process);
