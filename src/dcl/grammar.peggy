// One DCL command, after its comment, continuations and apostrophes have been dealt with.
// Start rules: Parsers, PeekStatement, PeekExpressions
//
// U+E000 and up cannot be in a procedure, which is bytes. They stand for values that are substituted later: see holes.ts.

// Each node has a span. `origin` is the offset of the input, which is often the last part of a longer text.

{{
function chain(start, first, rest) {
  return rest.reduce((left, [operator, right, end]) => ({ kind: 'binary', operator, left, right, start, end }), first);
}
}}

{
  let origin = 0;
  let inputEnd = input.length;
  let result;
  const start = () => origin + offset();
  const end = () => origin + range().end;
  const nameSpan = (length) => ({ start: start(), end: start() + length });

  // Each call of parse() builds a closure for every rule, which costs more than parsing a line. So it is called once,
  // and hands out two rules for use on any input. They only look ahead, which leaves the parser ready for the next.
  const reusable = (rule) => (text, textOrigin) => {
    input = text;
    origin = textOrigin;
    inputEnd = origin + text.length;
    rule();
    return result;
  };
}

Parsers = "" { return { statement: reusable(peg$parsePeekStatement), expressions: reusable(peg$parsePeekExpressions) }; }

PeekStatement = &(node:Statement { result = node; })

PeekExpressions = &(list:Expressions { result = list; })

Statement = _ @(Assignment / Label / Procedure / "$"+ @Statement / Command / Empty)

Assignment
  = name:Name star:$("*" NamePart*)? overlay:(_ "[" _ @Expression _ "," _ @Expression _ "]")? _
    colon:":"? "=" global:"="? text:Rest
    {
      return {
        kind: 'assignment', name: name + star.slice(1), shortest: star === '' ? 0 : name.length,
        overlay, isString: colon !== null, table: global ? 'global' : 'local', text,
        nameSpan: nameSpan(name.length + star.length), start: start(), end: inputEnd,
      };
    }

Label = name:Name (":" / _ ":" ![:0-9\uE000-\uEFFF]) text:Rest
  { return { kind: 'label', name, text, nameSpan: nameSpan(name.length), start: start(), end: inputEnd }; }

Procedure = "@" text:Rest { return { kind: 'procedure', text, start: start(), end: inputEnd }; }

Command = verb:Name text:Rest
  { return { kind: 'command', verb, text, nameSpan: nameSpan(verb.length), start: start(), end: inputEnd }; }

// Also a line that begins with what can be no verb.
Empty = text:Rest { return { kind: 'other', text, start: start(), end: inputEnd }; }

// What cannot be taken as part of the list is left in `rest`: THEN and its command, or a fault.
Expressions = _ nodes:Expression|1.., _ "," _| _ rest:Rest
  { return { nodes, rest, restSpan: { start: inputEnd - rest.length, end: inputEnd } }; }

Expression = first:And rest:(_ @Or _ @And @Here)* { return chain(start(), first, rest); }

And = first:Comparison rest:(_ @AndOperator _ @Comparison @Here)* { return chain(start(), first, rest); }

Comparison = first:Sum rest:(_ @Comparator _ @Sum @Here)* { return chain(start(), first, rest); }

Sum = first:Product rest:(_ @[+-] _ @Product @Here)* { return chain(start(), first, rest); }

Product = first:Operand rest:(_ @[*/] _ @Operand @Here)* { return chain(start(), first, rest); }

// Nothing is tried twice: a missing operand is a node, so that a long faulty line still fails in linear time.
Operand = String / Call / Word / Group / Unary / Ampersand / Missing

Unary
  = operator:[+-] _ operand:Operand { return { kind: 'unary', operator, operand, start: start(), end: end() }; }
  / "." "NOT"i OperatorEnd _ operand:Comparison
    { return { kind: 'unary', operator: 'NOT', operand, start: start(), end: end() }; }

Group = "(" _ node:Expression _ close:")"? { return close ? node : { kind: 'unclosed', node, start: start(), end: end() }; }

Call
  = name:$("F$"i [A-Za-z0-9_$]*) _ "(" _ args:Expression|1.., _ "," _| _ close:")"?
    {
      return {
        kind: 'call', name: name.toUpperCase(), args, isClosed: close !== null,
        nameSpan: nameSpan(name.length), start: start(), end: end(),
      };
    }

// A symbol or a number. A stray quotation mark at the end of the line adds nothing to it.
Word = text:$("%"? Name) ('"' !.)? { return { kind: 'word', text, start: start(), end: start() + text.length }; }

Ampersand = "&" name:$[A-Za-z0-9_$]+ { return { kind: 'ampersand', name: name.toUpperCase(), start: start(), end: end() }; }

Missing = "" { return { kind: 'missing', start: start(), end: start() }; }

// The end of the line closes a string, and letters that touch one are part of it.
String = first:Quoted rest:(Quoted / !("THEN"i ![A-Za-z0-9_]) @Letters)*
  { return { kind: 'string', text: first + rest.join(''), start: start(), end: end() }; }

Quoted = '"' text:$([^"] / '""')* '"'? { return text.replaceAll('""', '"'); }

Letters = text:$[A-Za-z0-9_$]+ { return text.toUpperCase(); }

Or = "." "OR"i OperatorEnd { return 'OR'; }

AndOperator = "." "AND"i OperatorEnd { return 'AND'; }

Comparator = "." name:$(("EQ"i / "NE"i / "GE"i / "GT"i / "LE"i / "LT"i) "S"i?) OperatorEnd { return name.toUpperCase(); }

// The last dot may be left out.
OperatorEnd = "." / !NamePart

Name = $(NamePart (NamePart / "~")*)

NamePart = [A-Za-z0-9_$\uE000-\uEFFF]

Here = "" { return start(); }

// The rest is not read, so a long line costs no more than a short one.
Rest = "" { return input.slice(offset()); }

_ = [ \t\f]*
