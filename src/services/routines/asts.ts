/** Declaring and disabling ASTs, and exit handlers. */
import { WAS_CLEAR, WAS_SET } from '../event-flags.ts';
import { ADDRESS, CSource, inC, PROCEDURE, type Routines, routine, USER_VALUE, VALUE } from '../routine.ts';

export const AST_ROUTINES: Routines = {
  SYS$DCLAST: routine(
    'astadr, [astprm], [acmode]',
    'Queues an AST, which runs before the service returns unless ASTs are disabled or one is running.',
    [PROCEDURE, USER_VALUE, VALUE],
    ({ image }, ast, parameter) => {
      image.deliveries.checkQuota();
      image.deliveries.queueAst(ast, parameter);
    },
  ),

  SYS$SETAST: routine(
    'enbflg',
    'Enables or disables the delivery of ASTs. The status is SS$_WASSET if it was enabled before.',
    [VALUE],
    ({ image: { deliveries } }, enables) => {
      const before = deliveries.areAstsEnabled ? WAS_SET : WAS_CLEAR;
      deliveries.enableAsts((enables & 1) !== 0);
      return before;
    },
  ),

  SYS$CLRAST: routine('', 'Lets further ASTs run, though the present one has not returned.', [], ({ image }) =>
    image.deliveries.dismissAst(),
  ),

  LIB$AST_IN_PROG: routine('', 'Gives 1 within an AST, and otherwise 0.', [], ({ image }) =>
    Number(image.deliveries.isAstActive),
  ),
};

export const EXIT_HANDLERS = new CSource('exit.c', {
  routines: {
    SYS$DCLEXH: inC('desblk', 'Declares an exit handler. The last to be declared runs first.', [ADDRESS]),
    SYS$CANEXH: inC('[desblk]', 'Cancels an exit handler, or without an argument all of them.', [ADDRESS]),
  },
});
