// C as VAX C, DEC C and gcc take it, after preprocessing. The input has one character for each token (see shapes.ts),
// so an offset is a token's number. The grammar only finds what is to be translated: it passes over anything that it
// does not know, and gcc then judges that. tree.ts has the nodes.
// Start rules: Unit, FirstDeclaration

{
  const { names } = options;
  const span = () => ({ start: offset(), end: range().end });
  const gather = (nodes, item) => {
    if (Array.isArray(item)) for (const each of item) gather(nodes, each);
    else if (item) nodes.push(item);
    return nodes;
  };
  const node = (kind, ...parts) => ({ kind, start: offset(), end: range().end, parts: gather([], parts) });
  const declaration = (kind, specifiers, declarators) => ({
    ...node(kind, specifiers.parts, declarators.map(({ value }) => value)),
    specifiers,
    declarators,
  });
}

// With a name, peggy keeps no record of the alternatives that fail within it.
Unit "unit" = items:(External / Unknown / . { return null; })* { return items.filter(Boolean); }

FirstDeclaration = " "* @Declaration? .*

External
  = specifiers:Specifiers ";" { return declaration('declaration', specifiers, []); }
  / Routine
  / specifiers:Specifiers declarators:Initialized|1.., ","| ";" {
      return names.declare(declaration('declaration', specifiers, declarators));
    }

Routine = head:RoutineHead body:Block {
  names.leaveRoutine();
  return { ...node('routine', head.specifiers.parts, head.declarations, body), ...head, body };
}

RoutineHead
  = specifiers:Specifiers declarator:Declarator &{ return declarator.parameters; }
    "M"? declarations:OldParameters* ("v" ";"?)? &"{" {
      names.enterRoutine(declarator.parameters.list);
      return { specifiers, declarators: [declarator], declarations };
    }

OldParameters = specifiers:SomeSpecifiers declarators:Declarator|1.., ","| ";"+ {
  return declaration('declaration', specifiers, declarators);
}

// Declarations

Declaration = specifiers:SomeSpecifiers declarators:Initialized|.., ","| ";" {
  return names.declare(declaration('declaration', specifiers, declarators));
}

Initialized = declarator:Declarator value:("=" @Initializer)? { return { ...declarator, value }; }

Initializer
  = "{" items:(Designator? @Initializer)|.., ","| ","? "}" { return node('other', items); }
  / Assignment

Designator = ("." "n" / Brackets)+ "=" / "n" ":"

SomeSpecifiers = &([SQATUEY] / TypedefName) @Specifiers

Specifiers = Modifier* type:(Type / TypedefName)? rest:(Modifier / Type)* {
  return { ...span(), hasType: type !== null, parts: [type, ...rest].filter((each) => each?.kind) };
}

Modifier = [SQ] / Attribute

Attribute = "A" "Q"* Parentheses

Type = "T" / Structure / Enumeration / "Y" Parentheses

TypedefName = at:Name &{ return names.isType(at); }

Name = "n" { return offset(); }

Structure = "U" Attribute* tag:Name? members:Members? { return { ...node('structure', members), tag }; }

// The last semicolon may be missing.
Members = "{" members:(@Member ";" / Unknown)* last:Member? "}" { return [...members, last]; }

Member = specifiers:Specifiers declarators:Field|.., ","| {
  return declaration('member', specifiers, declarators);
}

Field = @Declarator (":" Assignment)? Attribute* / &":" @AbstractDeclarator ":" Assignment

Enumeration = "E" Attribute* "n"? ("{" Enumerator|.., ","| ","? "}")?

Enumerator = at:Name Attribute* ("=" Assignment)? { names.addConstant(at); }

Declarator = declarator:AbstractDeclarator &{ return declarator.name !== null; } { return declarator; }

AbstractDeclarator = Attribute* stars:("*" ("Q" / Attribute)*)* inner:Inner? suffixes:(Parameters / Brackets)* Attribute* {
  const isBare = inner?.isPlain ?? true;
  return {
    ...span(),
    name: inner?.name ?? null,
    parameters: isBare ? (suffixes[0] ?? null) : inner.parameters,
    isPlain: isBare && stars.length + suffixes.length === 0,
  };
}

Inner
  = name:Name { return { name, isPlain: true }; }
  / "(" &[*(nA] !TypedefName @AbstractDeclarator ")"

Parameters = "(" list:Parameter|.., ","| rest:(","? "e")? ")" { return { ...span(), list, isVariable: rest !== null }; }

Parameter = ![)e] specifiers:Specifiers declarator:AbstractDeclarator {
  return declaration('parameter', specifiers, [declarator]);
}

TypeName = SomeSpecifiers declarator:AbstractDeclarator &{ return declarator.name === null; }

// Statements. How they nest is of no interest, so `if (...)`, `else` and a label each stand alone.

// Blanks stand for a body that skimming.ts has left out.
Block = "{" " "* items:Statement* "}" { return node('other', items); }

Statement
  = Block
  / ("n" ":" / [D;] / "J" "n"? ";") { return null; }
  / "W" "(" @Expression ")"
  / "F" "(" first:(Declaration / @Expression? ";") test:Expression? ";" next:Expression? ")" { return [first, test, next]; }
  / "C" @Assignment ("e" Assignment)? ":"
  / Declaration
  / "R"? @Expression? ";"
  / Unknown

// Expressions

Expression = head:Assignment tail:("," @Assignment)* { return tail.length > 0 ? node('chain', head, tail) : head; }

Assignment = head:Operand tail:([=o*&+] @Operand / "?" @Expression? ":" @Operand)* {
  return tail.length > 0 ? node('chain', head, tail) : head;
}

Operand
  = !("(" TypeName ")" "{") "(" TypeName ")" operand:Operand { return node('cast', operand); }
  / [*&+!i] operand:Operand { return node('prefix', operand); }
  / "z" (!("(" TypeName ")") Operand / Parentheses) { return node('constant'); }
  / head:Primary suffixes:Suffix* {
      return suffixes.reduce((inner, { kind, end, parts }) => ({ kind, start: inner.start, end, parts: [inner, ...parts] }), head);
    }

Suffix
  = "(" list:(Assignment / TypeName { return node('other'); })|.., ","| ")" { return node('call', list); }
  / "[" index:Expression "]" { return node('place', index); }
  / "." "n" { return node('place'); }
  / "i" { return node('step'); }

Primary
  = "n"? "s"+ { return node('other'); }
  / "n"? "0" { return node('constant'); }
  / "n" { return node('name'); }
  / "B" Parentheses { return node('other'); }
  / "(" TypeName ")" &"{" value:Initializer { return node('other', value); }
  / "(" block:Block ")" { return node('other', block); }
  / "(" inner:Expression ")" { return node('group', inner); }

// What is passed over

Unknown = ([^;(){}[\]] / Parentheses / Brackets)* (";" / Braces) { return null; }

Parentheses = "(" Anything ")"

Brackets = "[" Anything "]" { return null; }

Braces = "{" Anything "}"

Anything = ([^(){}[\]]+ / Parentheses / Brackets / Braces)*
