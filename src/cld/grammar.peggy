// The Command Definition Language. Line ends are blanks, and commas between clauses are optional.

// The nodes are described in syntax.ts.

{{
function merged(attributes) {
  return Object.assign({}, ...attributes.map(({ sets }) => sets));
}
}}

{
  function placed(node) {
    const { start, end } = range();
    return { ...node, start, end };
  }

  // Those of the definition being read, by their offsets, since a rule may be tried twice.
  const references = new Map();
  function refer(kind, name) {
    references.set(offset(), placed({ kind, name }));
    return name;
  }

  function definition(kind, { name, ...nameSpan }, clauses) {
    const node = { kind, name, nameSpan, clauses, references: [...references.values()], line: location().start.line };
    references.clear();
    return placed(node);
  }
}

File = Banner? _ @(@Statement _)*

Statement
  = "MODULE"i End name:Argument { return placed({ kind: 'MODULE', name: name.toUpperCase() }); }
  / "IDENT"i End text:Argument { return placed({ kind: 'IDENT', text }); }
  / @Definition Comma

Definition
  = "DEFINE"i End _ kind:("VERB"i / "SYNTAX"i) End _ name:PlacedName clauses:(Comma @VerbClause)*
    { return definition(kind.toUpperCase(), name, clauses); }
  / "DEFINE"i End _ "TYPE"i End _ name:PlacedName clauses:(Comma @(Keyword / Unused))*
    { return definition('TYPE', name, clauses); }

VerbClause
  = "IMAGE"i End text:Argument { return placed({ kind: 'IMAGE', text }); }
  / ("ROUTINE"i / "CLIROUTINE"i) End text:Argument { return placed({ kind: 'ROUTINE', text }); }
  / "SYNONYM"i End text:Argument { return placed({ kind: 'SYNONYM', text }); }
  / kind:("PARAMETER"i / "QUALIFIER"i) End _ entity:Entity { return placed({ kind: kind.toUpperCase(), ...entity }); }
  / "DISALLOW"i End _ expression:Or { return placed({ kind: 'DISALLOW', expression }); }
  / kind:("NOPARAMETERS"i / "NOQUALIFIERS"i / "NODISALLOWS"i / "FOREIGN"i / "YIELDS"i) End { return placed({ kind: kind.toUpperCase() }); }
  / Unused

Keyword = "KEYWORD"i End _ entity:Entity { return placed({ kind: 'KEYWORD', ...entity }); }

// Clauses of DEC's own tables that change nothing in how a command parses.
Unused
  = ("PREFIX"i End Argument / ("CLIFLAGS"i / "OUTPUTS"i) Equals "(" [^)]* ")") { return placed({ kind: 'UNUSED' }); }

Entity = word:PlacedName attributes:(Comma @Attribute)* {
  const { name, ...nameSpan } = word;
  return { entity: { name, ...merged(attributes) }, nameSpan, attributes };
}

Attribute = sets:EntityClause { return placed({ sets }); }

EntityClause
  = "LABEL"i End label:Argument { return { label: label.toUpperCase() }; }
  / "PROMPT"i End prompt:Argument { return { prompt }; }
  / "SYNTAX"i End Equals syntax:SyntaxName { return { syntax }; }
  / "PLACEMENT"i End Equals "GLOBAL"i End { return {}; }
  / "PLACEMENT"i End Equals place:("LOCAL"i / "POSITIONAL"i) End { return { placement: place.toUpperCase() }; }
  / "VALUE"i End Equals "(" clauses:(Comma @ValueClause)* Comma ")" { return { value: Object.assign({}, ...clauses) }; }
  / "VALUE"i End !(_ "(") { return { value: {} }; }
  / "DEFAULT"i End { return { default: true }; }
  / "BATCH"i End { return { batch: true }; }
  / "NEGATABLE"i End { return { negatable: true }; }
  / "NONNEGATABLE"i End { return { negatable: false }; }
  / "YIELDS"i End { return { yields: true }; }
  / support:("IGNORED"i / "UNSUPPORTED"i) End { return { support: support.toUpperCase() }; }

ValueClause
  = "REQUIRED"i End { return { required: true }; }
  / "LIST"i End { return { list: true }; }
  / ("CONCATENATE"i / "IMPCAT"i) End { return { concatenate: true }; }
  / "NOCONCATENATE"i End { return { concatenate: false }; }
  / "DEFAULT"i End text:Argument { return { default: text }; }
  / "TYPE"i End Equals type:TypeName { return { type }; }
  / "DEFERRED"i End { return { deferred: true }; }

SyntaxName = name:Name { return refer('syntax', name); }

TypeName = name:Name { return refer('type', name); }

Path = names:Name|1.., _ "." _| { return refer('path', names.join('.')); }

Or = operands:And|1.., _ "OR"i End _| { return operands.length > 1 ? { kind: 'OR', operands } : operands[0]; }

And = operands:Term|1.., _ "AND"i End _| { return operands.length > 1 ? { kind: 'AND', operands } : operands[0]; }

Term
  = "(" _ @Or _ ")"
  / "NOT"i End _ operand:Term { return { kind: 'NOT', operands: [operand] }; }
  / "ANY2"i _ "(" _ operands:Term|1.., _ "," _| _ ")" { return { kind: 'ANY2', operands }; }
  / neg:("NEG"i End _)? ("<" _ Name _ ">" _)? path:Path
    { return { kind: 'entity', path, negated: neg !== null }; }

Argument = Equals @(String / $[^ \t\n\f,()!"=]+)

String "string" = '"' parts:([^"\n] / '""' { return '"'; })* '"' { return parts.join(''); }

Name "name" = name:$NameCharacter+ { return name.toUpperCase(); }

PlacedName = name:Name { return placed({ name }); }

NameCharacter = [A-Za-z0-9_$]

End = !NameCharacter

Equals = _ ("=" _)?

Comma = _ ("," _)*

// Sources that also pass through a Fortran preprocessor have its comment lines, which can be no CLD.
Banner = ("***" / "C" &[ \t\n]) [^\n]*

_ "blank" = ("\n" Banner / [ \t\r\n\f] / "!" [^\n]* / "-" [ \t]* &[\n!])*
