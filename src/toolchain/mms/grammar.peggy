// The lines of a description file. The actions build the nodes of ./syntax.ts.
// Start rules: Line, Rule, Text, Expression

// A line that is no action, before its macros are replaced.
Line = _ @(Directive / Assignment / text:Rest { return { kind: 'rule', text }; })

Directive = "." name:DirectiveName ![A-Za-z0-9_$.] _ (":" ![:[] _)? text:Rest
  { return { kind: 'directive', name: name.toUpperCase(), text }; }

DirectiveName = $(
  "IFDEF"i / "IFNDEF"i / "IF"i / "ELSIF"i / "ELSEIF"i / "ELSE"i / "ENDIF"i / "INCLUDE"i / "FIRST"i / "LAST"i / "DEFAULT"i
  / "SILENT"i / "IGNORE"i / "PHONY"i / "ERROR"i / "WARNING"i / "SUFFIXES"i ("_BEFORE"i / "_AFTER"i / "_DELETE"i)?)

Assignment = name:$(Reference / !Operator [^ \t:(])+ _ operator:Operator _ text:Rest
  { return { kind: 'assignment', name, operator, text }; }

Operator = $([+?|~]? "=")

// The same line once they have been replaced, if it is neither a directive nor an assignment.
Rule = _ @(Inference / Dependency) _

Inference = from:Pattern to:Pattern _ ":"? _ !. { return { kind: 'inference', from, to }; }

Pattern = prefix:("{" @$[^}]* "}")? suffix:$("." [A-Za-z0-9_$~-]+)
  { return { prefix: prefix ?? '', suffix: suffix.toUpperCase() }; }

Dependency = targets:(!Separator @Item Commas)+ isAdditional:Separator Commas sources:(@Item Commas)*
  { return { kind: 'dependency', targets: targets.flat(), sources: sources.flat(), isAdditional }; }

Separator "a colon"
  = ("::" / "ADDITIONALLY_DEPENDS_ON"i &Blank) { return true; }
  / (":" / "DEPENDS_ON"i &Blank) { return false; }

Item
  = library:File _ "(" Commas modules:(@Module Commas)* ")" { return modules.map((module) => ({ ...module, library })); }
  / (File "=")? file:File { return { file }; }

Module = module:(@File _ "=" _)? file:File { return { module: module ?? undefined, file }; }

// A colon at the end of a name is the separator, as in make, unless another follows.
File "a file" = $(FilePart (FilePart / ":"+ &FilePart / ":" &([ \t]+ ":" / _ ","))* (":" !.  &{ return input.includes(' : '); })?)
FilePart = [^ \t,():="^]+ / "^" . / '"' [^"]* '"'

Commas = [ \t,]*
Blank = [ \t] / !.

// Any text, as plain pieces and references to macros.
Text = (Reference / $[^$]+ / "$")*

Reference
  = "$(" name:$[A-Za-z-]+ [ \t]+ ![:)] parameters:Argument|1.., ","| ")"
    { return { kind: 'call', name: name.toUpperCase(), parameters, source: text() }; }
  / "$(" _ name:Name _ change:Change? ")" { return { kind: 'macro', name, change, source: text() }; }
  / "${" name:Name "}" { return { kind: 'macro', name, isDeferred: true, source: text() }; }
  / "$" name:[@*<+?%>] { return { kind: 'macro', name: [name], source: text() }; }

Name = (Reference / $([^$(){}: \t]+ / "$" !"("))+

Change = ":" isAnywhere:":"? from:(Reference / "\\" @. / [^=)])* "=" to:(Reference / "\\" @. / [^)])*
  { return { isAnywhere: isAnywhere !== null, from, to }; }

Argument = parts:(Reference / Parentheses / $[^$(),]+ / "$" !"(" { return '$'; })* { return parts.flat(); }
Parentheses = "(" parts:(Reference / Parentheses / $[^$()]+ / "$" !"(" { return '$'; })* ")" { return ['(', ...parts.flat(), ')']; }

// What follows .IF and .ELSIF. The operands still hold their macros, which may stand for nothing.
Expression = _ @Disjunction _

Disjunction = operands:Conjunction|1.., _ "."? "OR"i End _| { return { kind: 'or', operands }; }
Conjunction = operands:Negation|1.., _ "."? "AND"i End _| { return { kind: 'and', operands }; }

Negation
  = "."? "NOT"i End _ operand:Negation { return { kind: 'not', operand }; }
  / "(" _ @Disjunction _ ")"
  / left:Operand _ relation:Relation End _ right:Operand { return { kind: 'comparison', left, relation, right }; }
  / name:$[A-Za-z0-9_$]+ !Word { return { kind: 'defined', name }; }
  / operand:Operand { return { kind: 'text', operand }; }

Relation
  = ("EQL"i / ".EQ"i) { return 'EQ'; } / ("NEQ"i / ".NE"i) { return 'NE'; }
  / ("GEQ"i / ".GE"i) { return 'GE'; } / ("GTR"i / ".GT"i) { return 'GT'; }
  / ("LEQ"i / ".LE"i) { return 'LE'; } / ("LSS"i / ".LT"i) { return 'LT'; }

Operand = '"' @$(Reference / [^"])* '"' / $Word+
Word = Reference / [^ \t()"]
End = "."? ![A-Za-z0-9_$]

Rest = $.*
_ = [ \t]*
