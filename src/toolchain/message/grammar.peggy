// One line of a message source file. The actions build the nodes of ./syntax.ts.

Line = _ @Statement? _ Comment?

Statement = "." @Directive / Message

Directive
  = "FAC"i Letters __ before:Qualifiers name:Name _ ","? _ number:Sum after:Qualifiers
    { return { kind: 'facility', name, number, qualifiers: [...before, ...after] }; }
  / "SEV"i Letters __ level:Name { return { kind: 'severity', level }; }
  / "BASE"i __ number:Sum { return { kind: 'base', number }; }
  / "LIT"i Letters __ symbols:Literal|1.., _ "," _| { return { kind: 'literal', symbols }; }
  / "TITLE"i __ name:Name title:$.* { return { kind: 'title', name, title: title.trim() }; }
  / "IDENT"i Letters _ ident:(Quoted / "'" @$[^']* "'" / $[^ \t!]+) { return { kind: 'ident', ident }; }
  / "PAGE"i { return { kind: 'page' }; }
  / "END"i { return { kind: 'end' }; }

Literal = name:Name value:(_ "=" _ @Sum)? { return { name, value }; }

Message = name:Name before:Qualifiers _ text:Text after:Qualifiers
  { return { kind: 'message', name, text, qualifiers: [...before, ...after] }; }

Text = "<" @$("!" [<>] / [^>])* ">" / "<" @$[^>]* ">" / Quoted

Quoted = '"' @$[^"]* '"'

Qualifiers = @(_ "/" _ @Qualifier)* _

Qualifier = name:Name value:(_ [=:] _ @$[A-Za-z0-9_$]+)? { return { name, value, column: location().start.column }; }

Sum = first:Product rest:(_ @[+-] _ @Product)* { return rest.reduce((left, [operator, right]) => ({ operator, left, right }), first); }

Product = first:Term rest:(_ @([*@] / @"/" !(_ [A-Za-z])) _ @Term)* { return rest.reduce((left, [operator, right]) => ({ operator, left, right }), first); }

Term
  = "^X"i digits:$[0-9A-Fa-f]+ { return Number.parseInt(digits, 16); }
  / "^O"i digits:$[0-7]+ { return Number.parseInt(digits, 8); }
  / "^D"i? digits:$[0-9]+ { return Number(digits); }
  / operator:[+-] _ right:Term { return { operator, left: 0, right }; }
  / "(" _ @Sum _ ")"
  / Name

Name = name:$[A-Za-z0-9_$]+ { return name.toUpperCase(); }

Letters = [A-Za-z]*
Comment = "!" .*
_ = [ \t\f]*
__ = [ \t]+ / &"/"
