// One statement of DEC Fortran, as ./lexer.ts squeezes it. The actions build the nodes of ./syntax.ts.
//
// Fortran reserves no words, so the caller says where the statement stands: `options.mayHead` where a unit may begin,
// and `options.mayDeclare` before a unit's first executable statement.

{{
function fold(head, tail) {
  return tail.reduce((left, [operator, right]) => ({ kind: 'binary', operator, left, right }), head);
}

const SYMBOLIC = { '==': 'EQ', '/=': 'NE', '<=': 'LE', '>=': 'GE', '<': 'LT', '>': 'GT' };
const RADIXES = { B: 2, O: 8, X: 16, Z: 16 };

function around(before, wants, value, after = '') {
  return { kind: 'around', before, wants, value, after };
}

function declare(type, entities, attributes = []) {
  return { kind: 'declare', groups: [{ type, entities }], attributes };
}
}}

Statement
  = &{ return options.mayDeclare; } @OldParameter End
  / @Format End
  / @Assignment End
  / &{ return options.mayHead; } @Heading End
  / @Entry End
  / @UnitEnd End
  / @Declaration End
  / @Construct End
  / &{ return options.mayDeclare && options.hasDerivedTypes; } @DerivedType
  / @Action End
  / &Modern @Modern

End = !.

// Units

Heading
  = "PROGRAM" name:Name { return { kind: 'heading', unit: 'PROGRAM', name, dummies: [] }; }
  / "BLOCKDATA" name:Name? { return { kind: 'heading', unit: 'BLOCKDATA', name: name ?? '', dummies: [] }; }
  / recursive:"RECURSIVE"? "SUBROUTINE" name:Name dummies:Dummies
    { return { kind: 'heading', unit: 'SUBROUTINE', name, dummies, isRecursive: !!recursive }; }
  / before:"RECURSIVE"? type:Type? after:"RECURSIVE"? "FUNCTION" name:Name size:Size? dummies:Dummies result:Result?
    {
      const sized = type && size ? { ...type, size } : type;
      return { kind: 'heading', unit: 'FUNCTION', name, dummies, type: sized, result, isRecursive: !!(before || after) };
    }

Entry = "ENTRY" name:Name dummies:Dummies result:Result? { return { kind: 'heading', unit: 'ENTRY', name, dummies, result }; }
Dummies = list:("(" @(Name / [*&] { return '*'; })|.., ","| ")")? { return list ?? []; }
Result = "RESULT(" @Name ")"

UnitEnd
  = "END" (("PROGRAM" / "SUBROUTINE" / "FUNCTION" / "BLOCKDATA" / "MODULE" / "SUBMODULE" / "PROCEDURE") Name?)? End
    { return { kind: 'end' }; }

// Declarations

Declaration
  = "IMPLICITNONE" End { return { kind: 'implicit', rules: [] }; }
  / "IMPLICIT" rules:ImplicitRule|1.., ","| { return { kind: 'implicit', rules }; }
  / "PARAMETER(" constants:Constant|1.., ","| ")" { return { kind: 'parameter', isOld: false, constants }; }
  / type:Type attributes:("," @Attribute)* "::" entities:Entities
    {
      const shape = attributes.find((each) => typeof each !== 'string');
      const shaped = entities.map((each) => ({ ...each, dimensions: each.dimensions ?? shape }));
      return declare(type, shaped, attributes.filter((each) => typeof each === 'string'));
    }
  / type:Type ","? entities:Entities { return declare(type, entities); }
  / ("DIMENSION" / "VIRTUAL") entities:Entities { return declare(null, entities); }
  / "RECORD" groups:RecordGroup|1.., ","?| { return { kind: 'declare', groups, attributes: [] }; }
  / "COMMON" blocks:CommonBlock|1.., ","?| { return { kind: 'common', blocks }; }
  / attribute:("EXTERNAL" / "INTRINSIC" / "VOLATILE" / "AUTOMATIC" / "STATIC" / "SAVE") "::"?
    names:("*"? @$(Name / "/" Name? "/"))|.., ","| { return { kind: 'attribute', attribute, names }; }
  / "EQUIVALENCE" sets:("(" @Reference|2.., ","| ")")|1.., ","?| { return { kind: 'equivalence', sets }; }
  / "NAMELIST" groups:NamelistGroup|1.., ","?| { return { kind: 'namelist', groups }; }
  / "POINTER" pairs:PointerPair|1.., ","| { return { kind: 'pointer', pairs }; }
  / "DATA" sets:DataSet|1.., ","?| { return { kind: 'data', sets }; }
  / "STRUCTURE" name:("/" @Name "/")? entities:Entities? { return { kind: 'structure', name, entities: entities ?? [] }; }
  / word:("UNION" / "MAP" / "ENDUNION" / "ENDMAP" / "ENDSTRUCTURE") { return { kind: 'layout', word }; }

OldParameter = "PARAMETER" constants:Constant|1.., ","| { return { kind: 'parameter', isOld: true, constants }; }
Constant = name:Name "=" value:Expression { return { name, value }; }

TypeName = "INTEGER" / "LOGICAL" / "REAL" / "COMPLEX" / "CHARACTER" / "BYTE" / "DOUBLEPRECISION" / "DOUBLECOMPLEX"

Type
  = name:TypeName size:Size { return { name, size }; }
  / name:"CHARACTER" "(" "LEN="? size:Extent ")" { return { name, size }; }
  / name:("INTEGER" / "LOGICAL" / "REAL") "(" "KIND="? size:Integer ")" { return { name, size }; }
  / name:TypeName { return { name }; }

Size = "*" @(text:Digits { return { kind: 'integer', text }; } / "(" @Extent ")")
Extent = "*" / Expression

Attribute = "PARAMETER" / "EXTERNAL" / "SAVE" / "VOLATILE" / "STATIC" / "AUTOMATIC" / "DIMENSION" @Dimensions

Entities = Entity|1.., ","|

Entity
  = name:(Name / "%FILL") early:Size? dimensions:Dimensions? late:Size? values:Values? initial:("=" @Expression)?
    { return { name, dimensions, size: early ?? late, values, initial }; }

Shaped = name:Name dimensions:Dimensions? { return { name, dimensions }; }
Dimensions = "(" @Dimension|1.., ","| ")"

Dimension
  = first:Extent second:(":" @Extent)? { return second ? { lower: first, upper: second } : { lower: null, upper: first }; }

ImplicitRule = type:Type "(" ranges:LetterRange|1.., ","| ")" { return { type, ranges }; }
  / name:TypeName "(" ranges:LetterRange|1.., ","| ")" { return { type: { name }, ranges }; }

LetterRange = first:[A-Z$_] last:("-" @[A-Z$_])? { return [first, last ?? first]; }
RecordGroup = "/" structure:Name "/" entities:(Shaped / Entity)|1.., ","| { return { type: { name: 'RECORD', structure }, entities }; }
CommonBlock = name:("/" @Name? "/")? entities:Shaped|1.., ","| { return { name: name ?? '', entities }; }
NamelistGroup = "/" name:Name "/" names:Name|1.., ","| { return { name, names }; }
PointerPair = "(" pointer:Name "," target:Shaped ")" { return { pointer, target }; }

DataSet = targets:DataTarget|1.., ","| values:Values { return { targets, values }; }
DataTarget = Reference / "(" items:(!(Name "=") @DataTarget ",")+ loop:Loop ")" { return { kind: 'loop', items, ...loop }; }
Values = "/" @DataValue|1.., ","| "/"
DataValue = repeat:(@(Integer / Variable) "*")? value:DataConstant { return { repeat, value }; }
DataConstant = operator:[+-] operand:Primary { return { kind: 'unary', operator, operand }; } / Primary

Format = "FORMAT" &"(" !(Assignment0 End) parts:FormatPart+ { return { kind: 'format', parts }; }
Assignment0 = Selector+ "=" Expression

FormatPart
  = "<" @Sum ">"
  / "#" value:$Quoted { return `,${value}`; }
  / $Quoted
  / $[^<#']+

// Executable statements

Assignment = target:Reference "=" value:Expression { return { kind: 'assignment', target, value }; }

Construct
  = name:ConstructName "IF(" value:Expression ")THEN" End { return around(`${name}IF(`, 'truth', value, ')THEN'); }
  / "ELSEIF(" value:Expression after:$(")THEN" Name?) { return around('ELSEIF(', 'truth', value, after); }
  / construct:ConstructName "DO" label:Label? ","? control:DoControl End
    { return { kind: 'do', construct, label, loop: null, condition: null, ...control }; }
  / name:ConstructName "SELECTCASE(" value:Expression ")" { return around(`${name}SELECTCASE(`, 'any', value, ')'); }
  / "CASE(" values:Argument|1.., ","| ")" after:$Name? { return { kind: 'case', values, after }; }
  / "ENDDO" Name? { return { kind: 'enddo', text: text() }; }
  / ("ELSE" !"WHERE" / "ENDIF" / "ENDSELECT" / "CASEDEFAULT") Name? { return { kind: 'plain', text: text() }; }

ConstructName = $(Name ":" !":")?

DoControl
  = "WHILE(" condition:Expression ")" { return { condition }; }
  / loop:Loop { return { loop }; }
  / "" { return {}; }

Loop = variable:Reference "=" bounds:Expression|2..3, ","| { return { variable, bounds }; }

Action
  = "IF(" condition:Expression ")" rest:(Branches / @Assignment End / @Action End / &Modern @Modern)
    { return typeof rest === 'string' ? around('IF(', 'number', condition, `)${rest}`) : { kind: 'if', condition, action: rest }; }
  / "CALL" routine:Reference { return { kind: 'call', routine }; }
  / "GOTO" labels:$("(" Label|1.., ","| ")") ","? value:Expression { return around(`GOTO${labels}`, 'integer', value); }
  / "GOTO" name:Name ","? labels:$("(" Label|1.., ","| ")")? { return { kind: 'jump', name, labels }; }
  / "ASSIGN" label:Label "TO" name:Name { return { kind: 'assign', label, name }; }
  / "RETURN" value:Expression { return around('RETURN', 'integer', value); }
  / verb:("STOP" / "PAUSE" / "ERRORSTOP") code:Expression? { return { kind: 'stop', verb, code }; }
  / ("GOTO" Label / "CONTINUE" / "RETURN" / ("EXIT" / "CYCLE") Name? / End) { return { kind: 'plain', text: text() }; }
  / InputOutput

Branches = $Label|3, ","|

InputOutput
  = verb:Verb "(" specifiers:Specifiers ")" ","? items:Items End { return { kind: 'io', verb, specifiers, items }; }
  / verb:("READ" / "ACCEPT" / "PRINT" / "TYPE") format:(Star / Expression) items:(","? @Items)
    {
      const specifiers = [{ name: 'UNIT', value: { kind: 'star' } }, { name: 'FMT', value: format }];
      return { kind: 'io', verb, specifiers, items };
    }
  / verb:("REWIND" / "BACKSPACE" / "ENDFILE" / "UNLOCK" / "FLUSH") value:Expression
    { return { kind: 'io', verb, specifiers: [{ name: 'UNIT', value }], items: [] }; }
  / "DEFINEFILE" files:DefinedFile|1.., ","| { return { kind: 'io', verb: 'DEFINEFILE', specifiers: [], items: files.flat() }; }

Verb
  = "READ" / "WRITE" / "REWRITE" / "ENCODE" / "DECODE" / "OPEN" / "CLOSE" / "INQUIRE" / "REWIND" / "BACKSPACE"
  / "ENDFILE" / "UNLOCK" / "DELETE" / "FIND" / "FLUSH"

DefinedFile = unit:(Integer / Variable) "(" count:Expression "," size:Expression ",U," next:Reference ")" { return [unit, count, size, next]; }

// In `1'K`, K is a record's number. The lexer cannot tell that apostrophe from a string's, and so writes it as `@`.
Specifiers
  = unit:Expression "@" record:Expression rest:("," @Specifier)* { return [{ name: '', value: unit }, ...rest, { name: 'REC', value: record }]; }
  / Specifier|1.., ","|

Specifier
  = "KEY=(" keys:(Expression|2..4, ":"|)|1.., ","| ")" { return { name: 'KEY', value: { kind: 'keys', keys } }; }
  / name:(@Name "=" !"=")? value:(Star / Expression) { return { name: name ?? '', value }; }

Items = Item|.., ","|

Item
  = @Expression &([,)\]] / "/)" / End)
  / "(" items:(!(Reference "=" !"=") @Item)|1.., ","| loop:("," @Loop)? ")"
    { return loop ? { kind: 'loop', items, ...loop } : { kind: 'group', items }; }

// Fortran 90. It is tried under a predicate, so that its failures do not move the place of a syntax error.

DerivedType = "TYPE" (Name End / "," .* / "::" .*) { return { kind: 'modern', word: 'TYPE', opens: '' }; }

Modern
  = word:("MODULEPROCEDURE" / "ENDINTERFACE" / "ENDTYPE" / "INTERFACE" / "ABSTRACTINTERFACE" / "CONTAINS" / "USE" / "IMPORT") .*
    { return { kind: 'modern', word }; }
  / &{ return options.mayHead; } word:("MODULE" / "SUBMODULE") opens:$.* { return { kind: 'modern', word, opens }; }
  / &{ return options.mayHead; } (!("FUNCTION" / "SUBROUTINE" / "::") .)* ("FUNCTION" / "SUBROUTINE") opens:Name .*
    { return { kind: 'modern', word: /PURE|ELEMENTAL/.test(text()) ? 'PURE' : 'PROCEDURE', opens }; }
  / (ModernWord / (Quoted / !("::" / "=>") .)* ("::" / "=>")) .* { return { kind: 'modern', word: '' }; }

ModernWord
  = ConstructName ("ALLOCAT" / "DEALLOCATE" / "NULLIFY" / "WHERE(" / "ELSEWHERE" / "ENDWHERE" / "FORALL(" / "ENDFORALL"
  / "DOCONCURRENT" / "ASSOCIATE(" / "ENDASSOCIATE" / "BLOCK" End / "ENDBLOCK" / "SELECTTYPE" / "TYPEIS(" / "CLASS"
  / "TYPE(" / "PUBLIC" / "PRIVATE" / "SEQUENCE" / "OPTIONAL" / "INTENT(" / "TARGET" / "POINTER" / "VALUE" / "PROCEDURE"
  / "ENUM" / "ENDENUM" / "FINAL" / "PROTECTED" / "BIND(" / "WAIT(" / "IMPLICIT" (TypeName "(" / "NONE(" / "TYPE(")
  / TypeName "(")

// Expressions, from the loosest operator to the tightest

Expression = head:Disjunction tail:(("." @("EQV" / "NEQV" / "XOR") ".") Disjunction)* { return fold(head, tail); }
Disjunction = head:Conjunction tail:(("." @"OR" ".") Conjunction)* { return fold(head, tail); }
Conjunction = head:Negation tail:(("." @"AND" ".") Negation)* { return fold(head, tail); }
Negation = ".NOT." operand:Negation { return { kind: 'unary', operator: 'NOT', operand }; } / Comparison
Comparison = head:Concatenation tail:(Relation (Concatenation / &".NOT." @Negation))* { return fold(head, tail); }

Relation
  = "." @("EQ" / "NE" / "LT" / "LE" / "GT" / "GE") "."
  / ("==" / "/=" / "<=" / ">=" / "<" / ">") { return SYMBOLIC[text()]; }

Concatenation = head:Sum tail:("//" Sum)* { return fold(head, tail); }
Sum = head:Signed tail:([+-] Signed)* { return fold(head, tail); }
Signed = operator:[+-] operand:Signed { return { kind: 'unary', operator, operand }; } / Product

// DEC lets a sign follow an operator. It then covers all that it would at the start: A**-B*C is A**(-(B*C)).
Product = head:Power tail:(("*" / @"/" ![/=)]) (Power / Signed))* { return fold(head, tail); }
Power = left:Primary right:("**" @(Power / Signed))? { return right ? { kind: 'binary', operator: '**', left, right } : left; }

Primary
  = Real
  / Integer
  / "'" digits:$[0-9A-Fa-f ]+ "'" radix:[BOXZ] { return { kind: 'bits', digits, radix: RADIXES[radix] }; }
  / radix:[BOXZ] "'" digits:$[0-9A-Fa-f ]+ "'" { return { kind: 'bits', digits, radix: RADIXES[radix] }; }
  / value:Quoted terminated:"C"? { return { kind: 'string', value: terminated ? `${value}\0` : value }; }
  / "#" value:Quoted { return { kind: 'hollerith', value }; }
  / "." word:("TRUE" / "FALSE") "." Kind? { return { kind: 'logical', value: word === 'TRUE' }; }
  / "%" name:("VAL" / "REF" / "DESCR" / "LOC") "(" operand:Expression ")" { return { kind: 'builtin', name, operand }; }
  / "(/" type:ElementType items:Items "/)" { return { kind: 'constructor', type, items }; }
  / "[" type:ElementType items:Items "]" { return { kind: 'constructor', type, items }; }
  / "(" inner:Expression imaginary:("," @Expression)? ")"
    { return imaginary ? { kind: 'complex', real: inner, imaginary } : { kind: 'parentheses', inner }; }
  / Reference

ElementType = $(Name ("(" [^()]* ")")? "::")?

Real
  = (Digits "." !Operator [0-9]* Exponent? / "." Digits Exponent? / Digits Exponent) Kind? { return { kind: 'real', text: text() }; }

Integer = Digits Kind? { return { kind: 'integer', text: text() }; }
Exponent = [EDQ] [+-]? Digits
Kind = "_" (Digits / Name)
Operator = ("EQV" / "NEQV" / "EQ" / "NE" / "LT" / "LE" / "GT" / "GE" / "AND" / "OR" / "XOR" / "NOT") "."

Variable = name:Name { return { kind: 'reference', name, selectors: [] }; }
Reference = name:Name selectors:Selector* { return { kind: 'reference', name, selectors }; }

Selector
  = "()" { return { kind: 'list', args: [] }; }
  / "(" args:Argument|1.., ","| ")" { return { kind: 'list', args }; }
  / mark:[.%] !Operator name:Name { return { kind: 'field', name, mark }; }

Argument
  = name:Name "=" !"=" value:Argument { return { kind: 'keyword', name, value }; }
  / [*&] label:Label { return { kind: 'label', label }; }
  / first:Expression? rest:(":" @Expression?)*
    { return rest.length > 0 ? { kind: 'range', bounds: [first, ...rest] } : (first ?? { kind: 'omitted' }); }

Star = "*" { return { kind: 'star' }; }
Label = digits:Digits { return Number(digits); }
Digits = $[0-9]+
Name = $([A-Z] [A-Z0-9_$]*)
Quoted = "'" parts:($[^']+ / "''" { return "'"; })* "'" { return parts.join(''); }
