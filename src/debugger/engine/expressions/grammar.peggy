// The parameters of the debugger's commands. C's operators and Fortran's are both taken, wherever they do not clash.
// Start rules: Value, Values, Ranges, Eventpoint, Deposit, Call, If, Loop, For, Definitions, Scopes

{{
const RADIXES = { BIN: 2, OCT: 8, DEC: 10, HEX: 16 };
const DOTTED = { EQ: '==', NE: '!=', LT: '<', LE: '<=', GT: '>', GE: '>=', EQV: 'eqv', NEQV: 'neqv', XOR: 'neqv' };
const ESCAPES = { n: '\n', t: '\t', r: '\r', 0: '\0' };

function fold(head, tail) {
  return tail.reduce((left, [operator, right]) => ({ kind: 'binary', operator, left, right }), head);
}
}}

{
const { rules } = options;
const radixes = [options.radix];
}

Value = _ @Expression _

Values = _ @Expression|1.., Comma| _

Ranges = _ @Range|1.., Comma| _

Eventpoint = _ addresses:(!Clause @Expression|1.., Comma|)? clauses:(_ @Clause)* _
  { return { addresses: addresses ?? [], clauses }; }

Clause
  = "WHEN"i _ when:Group { return { when }; }
  / "DO"i _ action:Group { return { action }; }

Deposit = _ target:(&{ return rules.hasPascalOperators; } @PascalSum / Expression) _ ":"? "=" _ value:Expression _ { return { target, value }; }

Call = _ routine:Primary _ args:("(" _ @Argument|.., Comma| _ ")")? _ { return { routine, args: args ?? [] }; }

Argument = mechanism:("%" @("VAL"i / "REF"i / "ADDR"i / "DESCR"i) End _)? value:Expression
  { return { mechanism: mechanism && mechanism.toUpperCase(), value }; }

If = condition:Value "THEN"i _ whenTrue:Group _ whenFalse:("ELSE"i _ @Group _)? { return { condition, whenTrue, whenFalse }; }

Loop = condition:Value "DO"i _ action:Group _ { return { condition, action }; }

For = _ name:Name _ "=" first:Value "TO"i last:Value step:("BY"i @Value)? "DO"i _ action:Group _
  { return { name, first, last, step, action }; }

Definitions = _ @(name:Name _ "=" _ value:Expression { return { name, value }; })|1.., Comma| _

Scopes = _ @(Step|1.., "\\"| / "\\" { return [{}]; })|1.., Comma| _

Group = "(" @$Balanced ")"

Balanced = ('"' [^"]* '"' / "'" [^']* "'" / "(" Balanced ")" / [^()])*

Range = first:Expression last:(_ ":" !"=" _ @Expression)? { return { first, last }; }

// Operators, from the loosest.

Expression
  = &{ return rules.hasPascalOperators; } @PascalExpression
  / head:Or tail:(_ @Equivalence _ @Or)* { return fold(head, tail); }
Or = head:And tail:(_ @("||" / ".OR."i { return '||'; }) _ @And)* { return fold(head, tail); }
And = head:Not tail:(_ @("&&" / ".AND."i { return '&&'; }) _ @Not)* { return fold(head, tail); }
Not = ".NOT."i _ operand:Not { return { kind: 'unary', operator: '!', operand }; } / BitOr
BitOr = head:BitXor tail:(_ @"|" !"|" _ @BitXor)* { return fold(head, tail); }
BitXor = head:BitAnd tail:(_ @"^" _ @BitAnd)* { return fold(head, tail); }
BitAnd = head:Equality tail:(_ @"&" !"&" _ @Equality)* { return fold(head, tail); }
Equality = head:Relation tail:(_ @Equals _ @Relation)* { return fold(head, tail); }
Relation = head:Shift tail:(_ @Compares _ @Shift)* { return fold(head, tail); }
Shift = head:Sum tail:(_ @("<<" / ">>" / "//") _ @Sum)* { return fold(head, tail); }
Sum = head:Product tail:(_ @[+-] _ @Product)* { return fold(head, tail); }
Product = head:Unary tail:(_ @("*" / @"/" ![/=] / "%") _ @Unary)* { return fold(head, tail); }

// Pascal's operators are words, and bind otherwise.
PascalExpression = head:PascalSum tail:(_ @PascalRelation _ @PascalSum)* { return fold(head, tail); }
PascalSum = head:PascalTerm tail:(_ @([+-] / "OR"i End { return '||'; }) _ @PascalTerm)* { return fold(head, tail); }
PascalTerm = head:PascalFactor tail:(_ @PascalProduct _ @PascalFactor)* { return fold(head, tail); }
PascalFactor = "NOT"i End _ operand:PascalFactor { return { kind: 'unary', operator: '!', operand }; } / Unary
PascalRelation = "<>" { return '!='; } / "=" { return '=='; } / $([<>] "="?)
PascalProduct = [*/] / "DIV"i End { return '/'; } / ("MOD"i / "REM"i) End { return '%'; } / "AND"i End { return '&&'; }

Equivalence = "." name:("EQV"i / "NEQV"i / "XOR"i) "." { return DOTTED[name.toUpperCase()]; }
Equals = "==" / "!=" / "/=" { return '!='; } / "." name:("EQ"i / "NE"i) "." { return DOTTED[name.toUpperCase()]; }
Compares = $([<>] "="?) / "." name:$([LG]i [TE]i) "." { return DOTTED[name.toUpperCase()]; }
Dotted = "." ("EQV"i / "NEQV"i / "XOR"i / "EQ"i / "NE"i / [LG]i [TE]i / "AND"i / "OR"i / "NOT"i / "TRUE"i / "FALSE"i) "."

Unary
  = "sizeof" _ type:Type { return { kind: 'sizeof', type }; }
  / operator:([-+!~*&@] / !Dotted @"." &([A-Za-z_$%(.] / [0-9]+ "\\") / "sizeof" End { return 'sizeof'; }) _ operand:Unary
    { return { kind: 'unary', operator, operand }; }
  / type:Type _ operand:Unary { return { kind: 'cast', type, operand }; }
  / base:Postfix power:(&{ return rules.hasPower; } _ "**" _ @Unary)? { return power ? fold(base, [['**', power]]) : base; }

Type = "(" _ name:TypeName stars:(_ "*")* _ ")" { return { name, stars: stars.length }; }

TypeName
  = ("struct" / "union" / "enum") End _ @Name
  / words:(@("unsigned" / "signed" / "char" / "short" / "int" / "long" / "float" / "double" / "void") End)|1.., _|
    { return words.join(' '); }
  / @Name &(_ "*" [ *]* ")")

Postfix = head:Primary tail:Suffix* { return tail.reduce((operand, suffix) => ({ ...suffix, operand }), head); }

Suffix
  = _ subscripts:("[" @Ranges "]" / "(" @Ranges ")") { return { kind: 'subscript', subscripts }; }
  / &{ return rules.hasPascalOperators; } "^" { return { kind: 'unary', operator: '*' }; }
  / operator:("->" / !Dotted @"." / &{ return rules.hasPercentMembers; } @"%") name:Name { return { kind: 'member', operator, name }; }

Primary
  = path:Path "%LINE"i _ line:Count { return { kind: 'line', path, line }; }
  / path:Path "%LABEL"i _ label:Count { return { kind: 'label', path, label }; }
  / path:Path "%LABEL"i End _ name:Name { return { kind: 'name', path, name }; }
  / path:Path "%NAME"i _ name:(Name / "'" @$[^']+ "'") { return { kind: 'name', path, name }; }
  / Radix _ value:Primary? LeaveRadix &{ return value; } { return value; }
  / path:Path "%" name:Name { return { kind: 'builtin', path, name: name.toUpperCase() }; }
  / &{ return rules.hasTypelessConstants; } @Typeless
  / &{ return rules.hasPascalOperators; } word:("TRUE"i / "FALSE"i) End { return { kind: 'logical', value: word.length === 4 }; }
  / path:Path name:Name { return { kind: 'name', path, name }; }
  / Number
  / String
  / "." word:("TRUE"i / "FALSE"i) "." { return { kind: 'logical', value: word.length === 4 }; }
  / "(" first:Value second:(&{ return rules.hasComplexConstants; } "," @Value)? ")"
    { return second ? { kind: 'complex', parts: [first, second] } : first; }
  / sign:[.^\\] { return { kind: 'builtin', path: [], name: { '.': 'CURLOC', '^': 'PREVLOC', '\\': 'CURVAL' }[sign] }; }

// A radix operator holds for all the numbers of its operand.
Radix = "%" name:("BIN"i / "OCT"i / "DEC"i / "HEX"i) End { radixes.push(RADIXES[name.toUpperCase()]); }
LeaveRadix = "" { radixes.pop(); }

Path = "\\" &[A-Za-z_$] { return [{}]; } / (@Step "\\")*

Step
  = "%LINE"i _ line:Count { return { line }; }
  / level:Count { return { level }; }
  / ("%SOURCE_SCOPE"i / "%INST_SCOPE"i) { return { level: 0 }; }
  / name:Name invocation:(" "+ @Count)? { return { name, invocation: invocation ?? 0 }; }

Number
  = "0x"i digits:$[0-9A-Fa-f]+ [UL]i* { return { kind: 'integer', digits, radix: 16 }; }
  / &{ return radixes.at(-1) === 10; } text:$(([0-9]+ !Dotted "." [0-9]* / "." [0-9]+) Exponent? / [0-9]+ Exponent) [FL]i?
    { return { kind: 'float', value: Number(text.replace(/d/i, 'e')), isDouble: rules.realsAreDouble || /d/i.test(text) }; }
  / digits:$[0-9]+ [UL]i+ End { return { kind: 'integer', digits, radix: radixes.at(-1) }; }
  / digits:$([0-9] [0-9A-Za-z]*) { return { kind: 'integer', digits, radix: radixes.at(-1) }; }
  / &{ return radixes.length > 1; } digits:$[0-9A-Fa-f]+ { return { kind: 'integer', digits, radix: radixes.at(-1) }; }

// '1F'X, or Z'1F'.
Typeless
  = "'" digits:$[0-9A-Fa-f]+ "'" radix:RadixLetter End { return { kind: 'integer', digits, radix }; }
  / radix:RadixLetter "'" digits:$[0-9A-Fa-f]+ "'" { return { kind: 'integer', digits, radix }; }

RadixLetter = "B"i { return 2; } / "O"i { return 8; } / [XZ]i { return 16; }

Exponent = [ED]i [+-]? [0-9]+

String
  = '"' parts:('""' { return '"'; } / Escape / [^"])* '"' { return { kind: 'string', text: parts.join(''), quote: '"' }; }
  / "'" parts:("''" { return "'"; } / Escape / [^'])* "'" { return { kind: 'string', text: parts.join(''), quote: "'" }; }

Escape = &{ return rules.hasEscapes; } "\\" letter:. { return ESCAPES[letter] ?? letter; }

// After %HEX, a word such as FF is a number.
Name = !(&{ return radixes.length > 1 && radixes.at(-1) === 16; } [0-9A-Fa-f]+ End) @$([A-Za-z_$] ([A-Za-z0-9_$] / "::")*)

Count = digits:$[0-9]|1..9| { return Number(digits); }

Comma = _ "," _

End = ![A-Za-z0-9_$]

_ = [ \t]*
