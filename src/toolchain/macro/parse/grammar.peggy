// One statement of MACRO-32, after its continuation lines are joined. syntax.ts has the nodes.
// Start rules: Statement, Operands, Data, Text, Arguments, Test, LeadingExpression, LeadingArgument

{{
const RADIXES = { B: 2, O: 8, D: 10, X: 16 };
const ZERO = { kind: 'number', digits: '0' };
const BLANK = { text: '' };
}}

Statement
  = _ labels:Label* body:(Assignment / Operation) { return { labels, ...body }; }

Label = name:Name _ ":" second:":"? _ { return { name, isGlobal: second !== null }; }
Assignment = target:Name _ operator:$("=" "="?) rest:Rest { return { target, operator, rest }; }
Operation = operator:Name? _ rest:Rest { return { operator: operator ?? '', rest }; }

// Operands

Operands = _ @Operand|.., _ "," _| End

Operand = base:Base index:(_ "[" _ @Register _ "]")? { return index ? { ...base, index } : base; }

Base
  = "@" _ base:Direct { return base.mode === 'register' ? { ...base, mode: 'deferred' } : { ...base, isIndirect: true }; }
  / Direct

Direct
  = register:Register { return { mode: 'register', register }; }
  / "-" _ register:Pointer { return { mode: 'decrement', register }; }
  / register:Pointer plus:(_ "+")? { return { mode: plus ? 'increment' : 'deferred', register }; }
  / width:Width? "#" _ value:Expression { return { mode: 'literal', value, width }; }
  / width:Width? value:Expression register:(_ @Pointer)? {
      return register ? { mode: 'displacement', register, value, width } : { mode: 'relative', value, width };
    }

Pointer = "(" _ @Register _ ")"
Width = letter:[BWLGSI]i "^" _ { return letter.toUpperCase(); }
Register = ("R"i ([12] [0-9] / "3" [01] / [0-9]) / "AP"i / "FP"i / "SP"i / "PC"i) !NameCharacter { return text().toUpperCase(); }

// Expressions. All binary operators have the same priority.

Expression
  = head:Term tail:(_ @[-+*/@&!\\] _ @Term)* {
      return tail.reduce((left, [operator, right]) => ({ kind: 'binary', operator, left, right }), head);
    }

Term
  = "<" _ @Expression _ ">"
  / "<" _ ">" { return ZERO; }
  / operator:[-+] _ operand:Term { return { kind: 'unary', operator, operand }; }
  / "^" @Circumflex
  / Float
  / digits:$[0-9]+ "." !NameCharacter { return { kind: 'radix', radix: 10, operand: { kind: 'number', digits } }; }
  / digits:$([0-9] [0-9A-F]i*) !NameCharacter { return { kind: 'number', digits }; }
  / name:Name { return { kind: 'symbol', name }; }

Circumflex
  = "X"i _ digits:$[0-9A-F]i+ { return { kind: 'radix', radix: 16, operand: { kind: 'number', digits } }; }
  / letter:[BODX]i _ operand:Term { return { kind: 'radix', radix: RADIXES[letter.toUpperCase()], operand }; }
  / operator:[CF]i _ operand:Term { return { kind: 'unary', operator: operator.toUpperCase(), operand }; }
  / "A"i _ text:Delimited { return { kind: 'characters', text }; }
  / "M"i _ "<" [ \t,]* names:(@Name [ \t,]*)* ">" { return { kind: 'mask', names }; }
  / "M"i _ name:Register { return { kind: 'mask', names: [name] }; }

Float
  = [0-9]+ ("." [0-9]+ Exponent? / "."? Exponent) !NameCharacter { return { kind: 'float', value: Number(text()) }; }
Exponent = "E"i [-+]? [0-9]+

// The arguments of directives and macros

Data = _ @(@Datum Separator / "," _ { return { value: ZERO, repeat: null }; })* End
Datum = value:Expression repeat:(_ "[" _ @Expression _ "]")? { return { value, repeat }; }

Text = _ @(@("<" _ @Expression _ ">" / ![;<] @Delimited) _)* End
Delimited = open:[^ \t] text:$(next:. &{ return next !== open; })* . { return text; }

Arguments = _ @(@Argument Separator / "," _ { return BLANK; })* End

Argument
  = keyword:Name _ "=" _ value:(Value / Blank) { return { keyword, ...value }; }
  / Value

Value
  = "<" text:$Nested* ">" &Boundary { return { text }; }
  / "^" ![ABCDFMOX]i text:Delimited { return { text }; }
  / "\\" text:Name &Boundary { return { text, isValue: true }; }
  / text:$("^A"i Delimited / "<" Nested* ">" / [^ \t\f\r,;<])+ &Boundary { return { text }; }

Blank = &Boundary { return BLANK; }
Nested = [^<>]+ / "<" Nested* ">"
Boundary = [ \t\f\r,;] / !.

Test = _ condition:Name Separator rest:Rest { return { condition, rest }; }
LeadingExpression = _ @Expression Separator @Rest
LeadingArgument = _ @(Value / Blank) Separator @Rest

Name = NameCharacter+ { return text().toUpperCase(); }
NameCharacter = [A-Za-z0-9_$.]
Separator = _ ("," _)?
End = _ (";" Rest)? !.
Rest = $.*
_ = [ \t\f\r]*
