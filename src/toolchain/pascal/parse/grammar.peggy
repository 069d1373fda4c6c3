// VSI Pascal, in the spelling of ./lexer.ts. The actions build the nodes of ./syntax.ts.
//
// No rule reads a nested construct twice, so what a bracket or a parenthesis means is left to the translator.

{{
function fold(head, tail) {
  return tail.reduce((left, { operator, at, right }) => ({ kind: 'binary', at, operator, left, right }), head);
}
}}

{
function node(kind, parts) {
  return { kind, at: offset(), ...parts };
}
}

Unit
  = attributes:Attributes "PROGRAM " name:Name files:Files "; " block:Block ". "
    { return { attributes, isProgram: true, name, files, block }; }
  / attributes:Attributes "module " name:Name files:Files "; " block:ModuleBlock ". "
    { return { attributes, isProgram: false, name, files, block }; }

Files = files:("( " @Name|.., ", "| ") ")? { return files ?? []; }

Block = declarations:Declarations body:Compound { return node('block', { declarations, body, end: range().end }); }

ModuleBlock = declarations:Declarations "END " { return node('block', { declarations, body: null, end: range().end }); }

Attributes = lists:("[ " @Attribute|1.., ", "| "] ")* { return lists.flat(); }

Attribute = name:Word args:Expressions? { return { at: offset(), name, args: args ?? [] }; }

// Declarations

Declarations = parts:Part* { return parts.flat(); }

Part = attributes:Attributes items:Items { return items.map((item) => ({ ...item, attributes })); }

Items
  = "LABEL " labels:Label|1.., ", "| "; " { return [node('labels', { labels })]; }
  / "CONST " @Constant+
  / "TYPE " @TypeDeclaration+
  / "VAR " @Variable+
  / "value " values:Value+ { return [node('values', { values, end: range().end })]; }
  / "TO " when:("BEGIN " / "END ") "DO " body:Statement "; "
    { return [node('to', { isBeginning: when === 'BEGIN ', body, end: range().end })]; }
  / heading:Heading "; " rest:Body "; " { return [node('routine', { ...heading, ...rest })]; }

Constant = name:Name "= " value:Expression "; " { return node('constant', { name, value }); }

TypeDeclaration
  = name:Name discriminants:("( " @Field|1.., "; "| ") ")? "= " type:InitialType "; "
    { return node('type', { name, discriminants, type }); }

Variable = field:Field "; " { return node('variable', field); }

Value = target:Designator ":= " value:Expression "; " { return { target, value }; }

Body
  = directive:("forward " / "external " / "extern " / "fortran ") { return { directive: directive.trim().toUpperCase() }; }
  / block:Block { return { block }; }

Heading
  = word:("PROCEDURE " / "FUNCTION ") name:Name sections:("( " @Section|1.., "; "| ") ")? result:(": " @Type)?
    { return { name, isFunction: word === 'FUNCTION ', sections, result }; }

Section
  = before:Attributes mechanism:Mechanism? after:Attributes formals:Formals fallback:(":= " @Actual)?
    { return { attributes: [...before, ...after], mechanism, fallback, ...formals }; }

Formals
  = heading:Heading { return { names: [heading.name], heading }; }
  / variable:"VAR "? names:Names ": " type:Type { return { isVariable: !!variable, names, type }; }

Mechanism = word:("%IMMED " / "%REF " / "%DESCR " / "%STDESCR ") { return word.trim(); }

// Types

InitialType = type:Type initial:((":= " / "value ") @Expression)? { return { ...type, initial }; }

Type = attributes:Attributes type:BareType { return { ...type, attributes }; }

BareType
  = "^ " target:Type { return node('pointer', { target }); }
  / packed:"PACKED "? "ARRAY " "[ " indexes:Index|1.., (", " / "; ")| "] " "OF " element:Type
    { return indexes.reduceRight((element, index) => node('array', { index, element, isPacked: !!packed }), element); }
  / packed:"PACKED "? type:Structure { return { ...type, isPacked: !!packed }; }
  / "varying " "[ " Attributes capacity:Expression "] " "OF " Attributes "char " { return node('varying', { capacity }); }
  / "( " names:Names ") " !(".. " / Adding / Multiplying) { return node('enumeration', { names }); }
  / low:Simple ".. " high:Simple { return node('subrange', { low, high }); }
  / name:Word args:Expressions? { return node('named', { name, args }); }

Structure
  = "RECORD " "; "? list:FieldList "END " { return node('record', { list }); }
  / "SET " "OF " element:Type { return node('set', { element }); }
  / "FILE " "OF " element:Type { return node('file', { element }); }

Index
  = low:Name ".. " high:Name ": " type:Type { return node('bounds', { low, high, type }); }
  / Type

FieldList = fields:Field|.., "; "+| "; "* variants:Variants? { return { fields, variants }; }

Field = names:Names ": " type:InitialType { return { names, type }; }

Variants
  = "CASE " tag:(@Name ": ")? type:Type "OF " arms:Arm|.., "; "| "; "? last:("OTHERWISE " "( " @FieldList ") " "; "?)?
    { return { tag, type, arms: last ? [...arms, { labels: [], list: last }] : arms }; }

Arm = labels:Ranges ": " "( " list:FieldList ") " { return { labels, list }; }

// Statements

Compound = "BEGIN " statements:Statements closing:Here "END " { return node('compound', { statements, closing }); }

Statements = Statement|1.., "; "|

Statement
  = label:Label ": " body:Statement { return node('labelled', { label, body }); }
  / Compound
  / "IF " condition:Expression "THEN " body:Statement otherwise:("ELSE " @Statement)?
    { return node('if', { condition, body, otherwise }); }
  / "CASE " selector:Expression "OF " arms:Choice|.., "; "+| "; "* otherwise:("OTHERWISE " ": "? @Statements)? "END "
    { return node('case', { selector, arms, otherwise }); }
  / "WHILE " condition:Expression "DO " body:Statement { return node('while', { condition, body }); }
  / "REPEAT " statements:Statements "UNTIL " condition:Expression { return node('repeat', { statements, condition }); }
  / "FOR " variable:Name steps:Steps "DO " body:Statement { return node('for', { variable, ...steps, body }); }
  / "WITH " records:Expression|1.., ", "| "DO " body:Statement { return node('with', { records, body }); }
  / "GOTO " label:Label { return node('goto', { label }); }
  / "return " !("( " / "[ ") value:Expression { return node('return', { value }); }
  / target:Designator value:(":= " @Expression)?
    { return value ? node('assignment', { target, value }) : node('call', { call: target }); }
  / "" { return node('empty'); }

Choice = labels:Ranges ": " body:Statement { return { labels, body }; }

Steps
  = ":= " first:Expression word:("TO " / "DOWNTO ") last:Expression { return { first, direction: word.trim(), last }; }
  / "IN " first:Expression { return { first, direction: 'IN' }; }

Label "label" = digits:$[0-9]+ " " { return digits.replace(/^0+(?=.)/, ''); } / Word

// Expressions

Expressions = "( " @Expression|1.., ", "| ") "

Expression
  = head:Simple tail:(at:Here operator:Relation right:Simple { return { at, operator, right }; })* { return fold(head, tail); }

Simple = head:Signed tail:(at:Here operator:Adding right:Signed { return { at, operator, right }; })* { return fold(head, tail); }

Signed = operator:[+-] " " operand:Term { return node('unary', { operator, operand }); } / Term

Term = head:Power tail:(at:Here operator:Multiplying right:Power { return { at, operator, right }; })* { return fold(head, tail); }

Power = head:Factor tail:(at:Here "** " right:Factor { return { at, operator: '**', right }; })* { return fold(head, tail); }

Relation = word:("= " / "<> " / "< " / "<= " / "> " / ">= " / "IN " / "NOT IN ") { return word.trim(); }

Adding = word:("+ " / "- " / "OR " / "or_else ") { return word.trim().toUpperCase(); }

Multiplying = word:("* " / "/ " / "DIV " / "MOD " / "AND " / "rem " / "and_then ") { return word.trim().toUpperCase(); }

Factor
  = head:Primary suffixes:Suffix* { return suffixes.reduce((base, suffix) => ({ ...suffix, base }), head); }
  / operator:("NOT " / "- " / "+ ") operand:Factor { return node('unary', { operator: operator.trim(), operand }); }

Designator = head:Name suffixes:Suffix* { return suffixes.reduce((base, suffix) => ({ ...suffix, base }), head); }

Primary
  = Name
  / digits:$([0-9] [^ ]*) " " { return node('number', { digits }); }
  / first:String rest:(Expressions String?)* { return node('string', { parts: [first, ...rest.flat(2).filter(Boolean)] }); }
  / "NIL " { return node('nil'); }
  / args:Arguments { return node('parentheses', { args }); }
  / components:Components { return node('brackets', { components }); }

Suffix
  = ". " name:Word { return node('field', { name }); }
  / components:Components { return node('index', { components }); }
  / args:Arguments { return node('call', { args }); }
  / "^ " { return node('dereference'); }
  / ":: " name:Word { return node('cast', { name }); }

Arguments = "( " args:Argument|1.., (", " / "; ")| ") " { return args.length === 1 && !args[0].value ? [] : args; }

Argument
  = name:(@Word ":= ")? actual:Actual widths:(": " @Expression)* repeated:(("OF " / "REPEAT ") @Expression)?
    { return repeated ? { count: actual.value, value: repeated } : { name, ...actual, widths }; }
  / "" { return {}; }

Actual = mechanism:Mechanism? value:Expression { return { mechanism, value }; }

Components = "[ " components:Component|.., "; "| "; "? last:Otherwise? "] " { return [...components.flat(), ...(last ?? [])]; }

Component
  = labels:Ranges value:(": " @Expression)? { return { labels, value }; }
  / "CASE " tag:(@Name ": ")? value:Expression "OF " components:Components
    { return tag ? [{ labels: [{ low: tag, high: null }], value }, ...components] : components; }

Otherwise = "OTHERWISE " value:Expression "; "? { return [{ labels: [], value }]; }

Ranges = (low:Expression high:(".. " @Expression)? { return { low, high }; })|1.., ", "|

String = "'" hex:$[0-9a-f]* " " { return Buffer.from(hex, 'hex').toString('latin1'); }

Names = Name|1.., ", "|

Name = name:Word { return { kind: 'name', at: offset(), name }; }

Word "identifier" = word:$([a-z$_] [^ ]*) " " { return word.toUpperCase(); }

Here = "" { return offset(); }
