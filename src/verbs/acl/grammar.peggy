// Access control entries, in upper case. Which fields and values each type of entry takes is for parse.ts to check.

Entries
  = _ "(" _ @Entry|1.., _ ","? _| _ ")" _
  / _ entry:Entry _ { return [entry]; }

Entry = "(" @Field|1.., ","| ")"

// A protection code may have no letters after its colon.
Field = _ name:Name _ values:([=:] _ @Value|.., _ "+" _|)? _ { return { name, values, end: range().end }; }

Name = [A-Z0-9_]+ { return { text: text(), offset: offset() }; }

Value = ("[" [^\]]* "]" / [A-Z0-9_$.@-]+ / "*") { return { text: text(), offset: offset() }; }

_ = [ \t]*
