import t from 'tap';
import { buildPrograms, debug, transcript } from './support.js';

const work = await buildPrograms(t, 'kernel.c', 'crew.c');
work.write('idle.c', '#include <unistd.h>\nint main(void) { for (;;) sleep(1); }\n');
await work.run('$ CC/DEBUG IDLE\n$ LINK/DEBUG IDLE');

t.test('commands go to a set of processes', async (t) => {
  const commands = `
    RUN KERNEL
    SET STEP NOSOURCE
    SET TRACE/ACTIVATING/SILENT DO (DEPOSIT boots = 100)
    RUN/NEW KERNEL
    EXAMINE boots
    2> GO
    DEFINE/PROCESS_SET FIRST = 1
    SET PROCESS FIRST
    GO
    SHOW PROCESS/ALL
    DO/PROCESS=(2) (EVALUATE boots + 1)
    SET PROCESS 3
    SAVE OUT AS OLD_/SUFFIX
    SHOW DISPLAY OLD*
    QUIT 1
    SHOW PROCESS`;
  t.match(
    await debug(work, 'DEBUG/KEEP', commands),
    transcript`
    process 2
    %DEBUG-I-INITIAL, Language: C, Module: KERNEL
    %DEBUG-I-NOTATMAIN, Type GO to reach MAIN program
    predefined trace on activation at <*> in %PROCESS_NUMBER 2
    process 1
      KERNEL\boots:   0
    process 2
      KERNEL\boots:   100
    process 2
      break at routine KERNEL\main
    process 1
      break at routine KERNEL\main
     Number  Name            State           Current PC
    *     1  <*> break           KERNEL\main\%LINE 8
          2  KERNEL          break           KERNEL\main\%LINE 8
    101
    %DEBUG-E-NOTCONNECTED, process 3 is not under the debugger's control
    display OLD_1 at <*>
     Number  Name            State           Current PC
    *     2  KERNEL          break           KERNEL\main\%LINE 8
`,
  );
});

t.test('one stop interrupts the others, and NOWAIT leaves them running until STOP', async (t) => {
  const commands = `
    RUN IDLE
    GO
    RUN/NEW KERNEL
    GO
    SHOW PROCESS
    SET MODE NOWAIT
    1> GO
    SHOW PROCESS 1
    1> EXAMINE %PC
    STOP 1
    SHOW PROCESS 1
    2> GO; WAIT`;
  t.match(
    await debug(work, 'DEBUG/KEEP', commands),
    /1 .* interrupted .*\n.*2 .* break [\s\S]*1 .* running\n%DEBUG-E-PROCRUNNING[\s\S]*1 .* interrupted [\s\S]*EXITSTATUS.*\n {2}predefined trace on termination/,
  );
});

t.test('CONNECT alone takes a subprocess that is waiting, which goes on afterwards', async (t) => {
  work.write('sub.com', '$ WAIT 0:0:0.5\n$ RUN KERNEL\n');
  const start = 'DEFINE/JOB DBG$PROCESS MULTIPROCESS\n$ SPAWN/NOWAIT/NOLOG/PROCESS=SUB @SUB\n$ DEBUG/KEEP';
  t.match(await debug(work, start, 'CONNECT\nGO\nSHOW PROCESS'), /on activation[\s\S]*1 {2}SUB +break +KERNEL\\main/);
});

t.test('thread events, and a thread on hold stays where it is', async (t) => {
  const commands = `
    SET STEP NOSOURCE
    SET TRACE/EVENT=ACTIVATING
    SET BREAK/EVENT=TERMINATED %TASK 2
    SET BREAK/EVENT=RUN
    SET BREAK/SILENT rest
    GO; GO; GO
    SET TASK/HOLD worker
    SHOW TASK/HOLD
    DEFINE/VALUE before = count
    GO
    MONITOR count - before
    CANCEL MONITOR
    SET TASK/NOHOLD/ALL
    GO
    EVALUATE count > before`;
  t.match(
    await debug(work, 'RUN CREW', commands),
    transcript`
    %DEBUG-E-UNSUPPORTED, the event RUN is not available: the host does not report it
    break at routine CREW\main
    trace on THREADS event ACTIVATING for %TASK 2
      task id     state hold  pri substate        thread_object
      %TASK     2 <*>HOLD<*>
    monitor count - before: 0
    break on THREADS event TERMINATED for %TASK 2
    1
`,
  );
});

t.test('SET ABORT_KEY', async (t) => {
  const commands = 'SET ABORT_KEY = CTRL_P\nSHOW ABORT_KEY\nSET ABORT_KEY=CTRL_G\nSHOW ABORT_KEY\nSET ABORT_KEY=CTRL_M';
  t.match(await debug(work, 'DEBUG/KEEP', commands), /is CTRL_P\n.*is CTRL_G\n%DEBUG-E-UNREC_KEY/);
});

t.test('signalling SS$_DEBUG starts the debugger with the commands passed (OpenVMS FAQ, 10.19)', async (t) => {
  const call = 'lib$signal(SS$_DEBUG, 1, "\\021EXAMINE n;GO;EXIT")';
  work.write(
    'self.c',
    `#include <lib$routines.h>\n#include <ssdef.h>\nint n = 7;\nint main(void) { ${call}; return 3; }\n`,
  );
  const output = await debug(work, 'CC/DEBUG SELF\n$ LINK/DEBUG SELF\n$ RUN/NODEBUG SELF', '', '$ SHOW SYMBOL $STATUS');
  t.match(output, /SELF\\n: +7\n%DEBUG-I-EXITSTATUS.*\n.*%X00000003/);
});
