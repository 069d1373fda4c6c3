// Whole sessions on real images. The wording follows the manual and the logs of VMS 7.1 in tucats/govax.
import t from 'tap';
import { examplesOf } from '../support/docs.js';
import { buildPrograms, debug, transcript } from './support.js';

const work = await buildPrograms(t, 'shop.c', 'orbit.for', 'tally.for');
work.write(
  'show.com',
  'DECLARE PLACE:ADDRESS, EXTRA:VALUE\nEVALUATE %PARCNT, -\n  PLACE + EXTRA ! a comment\nNONSENSE\nEXIT\nEVALUATE 0\n',
);
work.write('self.com', '@SELF\n@SELF\n');

function session(title, start, lines, expected, after) {
  t.test(title, async (t) => t.match(await debug(work, start, lines, after), expected));
}

session(
  'records, arrays, pointers and bit fields are shown in the language of C',
  'RUN SHOP',
  `
    EXAMINE first, grid, grid[1][2], grid[0][1:2], first.next->key
    EXAMINE/AZ *motto
    DEPOSIT first.debt = -7; DEPOSIT first.name = "abc"; DEPOSIT first.flags = 9
    EXAMINE first.debt, first.name, first.flags
    EXAMINE grid:grid+4
    EXAMINE; EXAMINE ^; EXAMINE/BYTE/BINARY .
    EXAMINE/TYPE=(colour) grid
    EXAMINE grid[0][3]
    EXAMINE last.next->key
    EXAMINE first.nothing
    EXAMINE 0
  `,
  transcript`
    SHOP\first
        key:        1
        flags:      5
        debt:       -3
        name:       "one"
        weight:     1.50000000000000
        next:       <*>
        colour:     GREEN
    SHOP\grid[0:1,0:2]
        [0,0]:      1
        [0,1]:      2
        [0,2]:      3
        [1,0]-[1,2]:        4
    SHOP\grid[1][2]:        4
    SHOP\grid[0][1:2]
        [1]:        2
        [2]:        3
    SHOP\first.next->key:   2
    *SHOP\motto:    "hello"
    %DEBUG-I-IVALOUTBNDS, value assigned is out of bounds at or near DEPOSIT
    SHOP\first.debt:        -7
    SHOP\first.name:        "abc"
    SHOP\first.flags:       1
    SHOP\grid[0,0]: 1
    SHOP\grid[0,1]: 2
    SHOP\grid[0,2]: 3
    SHOP\grid[0,1]: 2
    SHOP\grid[0,1]: 00000010
    SHOP\grid:      GREEN
    %DEBUG-I-SUBOUTBND, subscript 1 is out of bounds, value is 3, bounds are 0..2
    SHOP\grid[0][3]:        4
    %DEBUG-W-NULLPTR, cannot dereference null pointer
    %DEBUG-E-NOFIELD, 'nothing' is not a field in this record
    %DEBUG-E-NOACCESSR, no read access to address 0000000000000000
  `,
);

session(
  'expressions follow the radix and the usual conversions',
  'RUN SHOP',
  String.raw`
    EVALUATE 7/2, 7/2., -1 < 1, sizeof first, (char)300, 'a', %HEX (FF + 10), first.colour == GREEN, *(motto + 1)
    SET RADIX HEXADECIMAL; EVALUATE 10, -1; SHOW RADIX; EVALUATE/DECIMAL \; CANCEL RADIX
    EVALUATE/CONDITION_VALUE 44
    DEPOSIT/DATE_TIME grid = "4-MAY-1990 12:00"; EXAMINE/DATE_TIME grid
    SET TYPE/OVERRIDE WORD; SHOW TYPE/OVERRIDE; EXAMINE first; CANCEL TYPE/OVERRIDE
    EVALUATE 1/0
    EVALUATE 12X
    EVALUATE 1 +
    EVALUATE "open
  `,
  transcript`
    3
    3.50000000000000
    1
    40
    44
    97
    271
    1
    101
    00000010
    0FFFFFFFF
    input radix : hexadecimal
    output radix: hexadecimal
    -1
    %SYSTEM-F-ABORT, abort
    SHOP\grid:       4-MAY-1990 12:00:00.00
    type/override: word integer
    SHOP\first:     1
    %DEBUG-E-DIVBYZERO, attempted to divide by zero
    %DEBUG-E-INVNUMBER, invalid numeric string '12X'
    %DEBUG-W-NEEDMORE, unexpected end of command line
    %DEBUG-W-MATQUOMIS, matching quote is missing
  `,
);

session(
  'a step goes on through a tracepoint and a false condition in the routine that it steps over',
  'RUN SHOP',
  String.raw`
    SET BREAK %LINE 25; GO; GO
    SET TRACE/NOSOURCE %LINE 14 DO (EXAMINE n, 1\n, factorial 3\n)
    SET BREAK factorial WHEN (n > 9)
    STEP
    EXAMINE total
    STEP/RETURN
    typed for the program
    QUIT
  `,
  transcript`
    break at routine SHOP\main
        19:     char line[40] = "";
    break at SHOP\main\%LINE 25
        25:     total += factorial(4);
    trace at SHOP\factorial\%LINE 14
    SHOP\factorial\n:       1
    SHOP\factorial\n:       2
    SHOP\factorial\n:       4
    stepped to SHOP\main\%LINE 26
        26:     strcpy(first.name, "uno");
    SHOP\main\total:        27
    read typed for the program
    stepped on return from SHOP\main\%LINE 26 to SHOP\main\%LINE 31+<*>
        31: }
  `,
);

session(
  'eventpoints count, end, and can be turned off',
  'RUN SHOP',
  `
    SET STEP NOSOURCE
    SET BREAK/AFTER:2 %LINE 23 DO (EXAMINE i; GO)
    SET BREAK/TEMPORARY factorial; SET TRACE/RETURN factorial; SET BREAK %LINE 21; DEACTIVATE BREAK %LINE 21
    SHOW BREAK
    GO; GO
    SHOW SCOPE
    CANCEL BREAK factorial
    SET BREAK/LINE/OVER; GO; GO; CANCEL ALL; SHOW TRACE
    SET BREAK grid
    SET BREAK %LINE 12345
    QUIT
  `,
  transcript`
    breakpoint at SHOP\main\%LINE 23
       /after: 2
       do (EXAMINE i; GO)
    breakpoint at routine SHOP\factorial [temporary]
    breakpoint at SHOP\main\%LINE 21 [deactivated]
    break at routine SHOP\main
    break at SHOP\main\%LINE 23
    SHOP\main\%LINE 22\i:   1
    break at SHOP\main\%LINE 23
    SHOP\main\%LINE 22\i:   2
    break at routine SHOP\factorial
    scope:
     *  0 [ = SHOP\factorial ],
        1 [ = SHOP\main ]
    %DEBUG-I-NOSUCHBPT, no such breakpoint
    break on lines at SHOP\factorial\%LINE 15
    trace on return from routine SHOP\factorial at SHOP\factorial\%LINE 16+<*>
    trace on return from routine SHOP\factorial at SHOP\factorial\%LINE 16+<*>
    trace on return from routine SHOP\factorial at SHOP\factorial\%LINE 16+<*>
    break on lines at SHOP\factorial\%LINE 16
    %DEBUG-I-NOTRACES, no tracepoints are set, no opcode tracing
    %DEBUG-E-NOTCODE, there is no code at address <*>
    %DEBUG-E-NOLINE, no line 12345, previous line is 31
  `,
);

session(
  'a watchpoint sees what a library writes, and ends with its variable',
  'RUN SHOP',
  `
    GO; STEP/SILENT 2
    SET WATCH first, line; DEPOSIT first.key = 9
    GO; GO
    typed for the program
    GO
    EXAMINE first.key
    STEP
    SHOW CALLS
  `,
  transcript`
    break at routine SHOP\main
        19:     char line[40] = "";
    watch of SHOP\first.name at SHOP\main\%LINE 26
        26:     strcpy(first.name, "uno");
       old value: "one"
       new value: "uno"
    break at SHOP\main\%LINE 27
        27:     fgets(line, sizeof line, stdin);
    watch of SHOP\main\line at SHOP\main\%LINE 27
        27:     fgets(line, sizeof line, stdin);
       old value: ""
       new value: "typed for the program."
    break at SHOP\main\%LINE 28
        28:     printf("read %s", line);
    read typed for the program
    %DEBUG-I-WATCHVAR, watched variable SHOP\main\line has gone out of scope
    %DEBUG-I-WATCHCAN, watchpoint now canceled
    farewell
    %DEBUG-I-EXITSTATUS, is '%SYSTEM-F-ABORT, abort'
    SHOP\first.key: 9
    %DEBUG-E-BADSTARTPC, cannot start from PC 0000000000000000
    %DEBUG-E-NOCALLS, no active call frames
      $STATUS == "%X1000002C"
  `,
  '$ SHOW SYMBOL $STATUS',
);

session(
  'CALL passes reals, stops at a breakpoint, and leaves the program as it was',
  'RUN SHOP',
  `
    GO
    CALL share (5, 2); CALL puts ("called")
    SET BREAK %LINE 14; CALL factorial (2); SHOW CALLS 5; GO
    STEP 3
    EXIT
  `,
  transcript`
    break at routine SHOP\main
        19:     char line[40] = "";
    value returned is 2.50000000000000
    called
    value returned is 7
    break at SHOP\factorial\%LINE 14
        14:         return 1;
     module name    routine name     line           rel PC           abs PC
    *SHOP           factorial          14       <*>
    *SHOP           factorial          15       <*>
    ----- above routine called from DEBUG CALL command
    *SHOP           main               19       <*>
    value returned is 2
    stepped to SHOP\main\%LINE 22
        22:     for (int i = 0; i < 3; i++) {
    farewell
  `,
);

session(
  'Fortran has its own operators, subscripts and strings',
  'RUN ORBIT',
  String.raw`
    STEP
    SET BREAK/TEMPORARY %LABEL 10; GO; STEP 9; STEP/INTO
    EXAMINE b, s(1:2), orbit\ok, x
    EVALUATE m .GT. 2 .AND. .NOT. ok, x**2, s // 'X', 1D-3
    DEPOSIT s = 'VENUS'; CALL SHOW (A, 3, 'XY')
    GO
    21
  `,
  transcript`
    stepped to ORBIT\%LINE 7
         7:       OK = .TRUE.
    break at ORBIT\%LINE 12
        12: 10      A(I,2) = I*10
    stepped to ORBIT\%LINE 13
        13:       CALL SHOW(A, N, NAME)
    stepped to routine ORBIT\SHOW
        20:       PRINT '(A,I4)', S, B(M,2)
    ORBIT\SHOW\B(1:3,1:2)
        (1,1):      1
        (2,1):      2
        (3,1):      3
        (1,2):      10
        (2,2):      20
        (3,2):      30
    ORBIT\SHOW\S(1:2):      'MA'
    ORBIT\OK:       True
    ORBIT\X:        2.500000
    False
    6.250000
    'MARS    X'
    1.<*>-03
    XY  30
    VENUS     30
     42
    %DEBUG-I-EXITSTATUS, is '%SYSTEM-S-NORMAL, normal successful completion'
  `,
);

session(
  'steps through a routine with a common block never go back to its heading',
  'RUN TALLY',
  `
    SET STEP INTO, NOSOURCE; REPEAT 6 DO (STEP); QUIT
  `,
  /^stepped to routine TALLY.ADD\n.* 10\n.* 11\n.* 12\n.*TALLY.%LINE 4\n.* 5\n$/,
);

work.write('pair.c', 'struct { short a, b; } p, q = { 1, 2 };\nint main(void) {\n  p = q;\n}\n');
session(
  'each component that one instruction changes has a whole report, the last first (VMS 7.1)',
  'CC/DEBUG PAIR\n$ LINK/DEBUG PAIR\n$ RUN PAIR',
  'SET STEP NOSOURCE; GO; SET WATCH p; GO; QUIT',
  /\nwatch of PAIR.p.b .*\n.*\n.* 2\nbreak at .*\nwatch of PAIR.p.a .*\n.*\n.* 1\nbreak at .*\n$/,
);

t.test('the example in docs/debugger.md', async (t) => {
  work.write('bill.c', 'int main(void)\n{\n    int price = 12;\n    return price > 0;\n}\n');
  const [example] = examplesOf('docs/debugger.md');
  const typed = example.match(/^\$ .*|(?<=^DBG> ).*/gm).join('\n');
  const output = await work.run(typed);
  t.equal(output.slice(output.indexOf('%')), example.replace(/^(\$|DBG>) .*\n/gm, ''));
});

session(
  'a breakpoint that is refused leaves the program able to go on',
  'RUN SHOP',
  `
    SET BREAK 30
    GO; QUIT
  `,
  transcript`
    %DEBUG-E-NOTCODE, there is no code at address 000000000000001E - a line is given as %LINE n
    break at routine SHOP\main
        19:     char line[40] = "";
  `,
);

session(
  'constants and short qualifiers are taken as people type them',
  'RUN ORBIT',
  `
    EVALUATE '1F'X, O'17', (1, 2.5)
    DEPOSIT N = 255; E/H N; E/L N; D/ASC NAME = 'ab'; E/A:2 NAME
    EXAMINE/INSTRUCTION %PC
    SET LANGUAGE C
    EVALUATE 10L + 0x10u, 1.5f, sizeof(short), sizeof(char *), 3 -!0
    QUIT
  `,
  transcript`
    31
    15
    (1.000000,2.500000)
    ORBIT\N:        000000FF
    ORBIT\N:        255
    ORBIT\NAME:     'ab'
    ORBIT\%LINE 6:  <*>
    26
    1.50000000000000
    2
    8
    2
  `,
);

session(
  'lists, arrays and DO clauses are reported as in the logs of VMS',
  'RUN SHOP',
  `
    SET STEP NOSOURCE; SET BREAK %LINE 20, %LINE 21 DO (EVALUATE 1; EVALUATE 2); SHOW BREAK
    EXAMINE/ASCII:1 grid
    GO; SET OUTPUT VERIFY; GO; CANCEL ALL
    QUIT
  `,
  /^breakpoint at .*21\n.*\nbreakpoint at .*20\n.*\nSHOP.grid\[0:1,0:2\]: +"."\n(.*\n){2} EVALUATE 1;\n1\n {2}EVALUATE 2\n2\n/,
);

session(
  'the kept debugger runs and reruns, and stops at a fault',
  'DEBUG/KEEP',
  `
    GO
    RUN/ARGUMENTS="One ""Two""" SHOP
    SET STEP NOSOURCE; SET BREAK %LINE 27; GO; GO
    EXAMINE/AZ *argv[1], *argv[2]
    RERUN; GO; GO; GO
    again
    EVALUATE %EXC_NAME
    RERUN/NOSAVE; SHOW BREAK
    RUN "/bin/true"
  `,
  transcript`
    %DEBUG-E-NOPROCESSES, the current command is targetted at an empty process set
    %DEBUG-I-INITIAL, Language: C, Module: SHOP
    %DEBUG-I-NOTATMAIN, Type GO to reach MAIN program
    break at routine SHOP\main
    break at SHOP\main\%LINE 27
    *SHOP\main\argv[1]:     "one"
    *SHOP\main\argv[2]:     "Two"
    %DEBUG-I-INITIAL, Language: C, Module: SHOP
    %DEBUG-I-NOTATMAIN, Type GO to reach MAIN program
    break at routine SHOP\main
    break at SHOP\main\%LINE 27
    read again
    %SYSTEM-F-ACCVIO, access violation, reason mask=<*>, virtual address=0000000000000008, PC=<*>, PS=<*>
    break on unhandled exception at SHOP\main\%LINE 29+<*>
    "ACCVIO"
    %DEBUG-I-INITIAL, Language: C, Module: SHOP
    %DEBUG-I-NOTATMAIN, Type GO to reach MAIN program
    %DEBUG-I-NOBREAKS, no breakpoints are set
    %DEBUG-E-NOTLINKED, <*>TRUE.;1 was not made by LINK, and cannot be debugged
  `,
);

session(
  'loops, definitions and procedures',
  'RUN SHOP',
  String.raw`
    FOR I = 5 TO 1 BY -2 DO (REPEAT 9 DO (EVALUATE I; EXITLOOP); IF I == 3 THEN (EXITLOOP))
    DEFINE/COMMAND PEEK = "EXAMINE"; DEFINE K = SHOP\first.key
    WHILE K < 3 DO (DEPOSIT K = K + 1); PEEK K
    SHOW SYMBOL/DEFINED K
    @SHOW K, 10
    EVALUATE EXTRA
    @SELF
    EXITLOOP
  `,
  transcript`
    5
    3
    SHOP\first.key: 3
    defined K
        bound to: SHOP\first.key
        was defined /address
    2
    13
    %DEBUG-E-SYNTAX, command syntax error at or near 'NONSENSE'
    %DEBUG-E-NOSYMBOL, symbol 'EXTRA' is not in the symbol table
    %DEBUG-E-TOODEEP, commands are nested more than 500 deep
    %DEBUG-E-NOTINLOOP, EXITLOOP encountered, but not in a loop
  `,
);

session(
  'source is typed and searched within the margins',
  'RUN SHOP',
  String.raw`
    TYPE 13:14; TYPE
    SET MARGINS 5:14; SHOW MARGINS
    SEARCH/ALL/IDENTIFIER SHOP\1:14 N
    SEARCH 20 "total +="; SEARCH; SEARCH
    TYPE 99
    SET SOURCE SYS$LOGIN; TYPE 1
    GO
    SYMBOLIZE first+16
    SHOW SYMBOL/TYPE total, grid
  `,
  transcript`
    module SHOP
        13:     if (n < 2)
        14:         return 1;
    module SHOP
        15:     return n * factorial(n - 1);
    left margin: 5 , right margin: 14
    module SHOP
        11: factorial(
        13: if (n < 2)
    module SHOP
        23:     total
    module SHOP
        25: total += f
    %DEBUG-W-NOMATCH, no matches
    %DEBUG-W-NOLINXXX, line 99 does not exist in module SHOP
    %DEBUG-W-UNAOPNSRC, unable to open source file <*>SHOP.C;
    -RMS-E-FNF, file not found
    break at routine SHOP\main
    %DEBUG-W-UNAOPNSRC, unable to open source file <*>SHOP.C;
    -RMS-E-FNF, file not found
    address <*>:
        SHOP\first.weight
    data SHOP\grid
        array type, 1 dimension, bounds: [0:1], size: 24 bytes
            cell type: array type, 1 dimension, bounds: [0:2], size: 12 bytes
                cell type: atomic type, longword integer, size: 4 bytes
    data SHOP\main\total
        atomic type, longword integer, size: 4 bytes
  `,
);

session(
  'what cannot be done is refused by name',
  'RUN SHOP',
  `
    REBOOT
    SET BREAK/EVENT=RUN
    EXAMINE/G_FLOAT grid
    SET LANGUAGE ADA
    RERUN
    SET MODE SCREEN
    DIRECTORY
    STEP/BOGUS
    DEPOSIT
  `,
  transcript`
    %DEBUG-E-NOTREMOTE, REBOOT needs a target that CONNECT %NODE_NAME has reached
    %DEBUG-E-UNSUPPORTED, the event RUN is not available: the host does not report it
    %DEBUG-E-UNSUPPORTED, /G_FLOAT is not available: it needs VAX, Alpha or Itanium hardware
    %DEBUG-E-UNSUPPORTED, LANGUAGE ADA is not available: there are compilers for C, C++ and Fortran only
    %DEBUG-E-NOKEPT, RERUN needs the kept debugger, which DEBUG/KEEP starts
    %DEBUG-W-NOSCRDEV, screen mode is not supported on this device
    %DEBUG-E-SYNTAX, command syntax error at or near 'DIRECTORY'
    %DEBUG-E-SYNTAX, command syntax error at or near 'BOGUS'
    %DEBUG-W-NEEDMORE, unexpected end of command line
  `,
);

session(
  'settings, keys and displays are shown as the manual shows them',
  'DEBUG/KEEP',
  `
    SHOW STEP; SHOW MODE; SHOW DEFINE; SHOW LOG
    SET EDITOR/CALLABLE_TPU; SHOW EDITOR
    DEFINE/KEY/TERMINATE/IF_STATE=GOLD F7 "Show Calls; Go"; SHOW KEY/STATE=GOLD F7; SHOW KEY/BRIEF KP8
    SET WINDOW MIDDLE AT (8,6); SHOW WINDOW LH*,MID*
    DISPLAY EXSUM AT Q3 DO (EXAMINE SUM); MOVE/UP:2 OUT; SAVE REG AS OLD; CANCEL DISPLAY SRC, INST; SHOW DISPLAY
    CANCEL DISPLAY PROMPT
  `,
  transcript`
    step type: source, nosilent, by line,
               over routine calls
    modes: symbolic, line, d_float, noscreen, scroll, keypad, dynamic, interrupt, no separate window
    input radix : decimal
    output radix: decimal
    Current setting is: DEFINE/ADDRESS
    not logging to DEBUG.LOG
    The editor is CALLABLE_TPU, with command line "TPU"
    %DEBUG-I-DEFKEY, GOLD key F7 has been defined
    GOLD keypad definitions:
      F7 = "Show Calls; Go" (echo,terminate,nolock)
    DEFAULT keypad definitions:
      KP8 = "Scroll/Up"
    window LH1 at (1,11,1,40)
    window LH12 at (1,23,1,40)
    window LH2 at (13,11,1,40)
    window MIDDLE at (8,6,1,80)
    display OLD at RH1, size = 64, removed, dynamic, kind = REGISTER
    display REG at RH1, size = 64, removed, dynamic, kind = REGISTER
    display OUT at (11,7,1,80), size = 100, dynamic, kind = OUTPUT
    display PROMPT at S6, size = 64, dynamic, kind = PROGRAM
    display EXSUM at Q3, size = 64, dynamic, kind = DO (EXAMINE SUM)
    %DEBUG-E-INVDISP, CANCEL is not allowed for display PROMPT
  `,
);
