// Parts a line into commands, and a parameter into items. Any text parses: what is amiss is for the command to say.
// Start rules: Commands, Items

{
  // Counted, not matched by recursion, so that no depth of parentheses overflows the stack.
  let depth = 0;
}

Commands = ($Command)|.., ";"|

Command = (Quoted / "(" { depth++; } / ")" { depth--; } / ";" &{ return depth > 0; } / [^;])*

Items = ($Item)|.., ","|

Item = (Quoted / [([] { depth++; } / [)\]] { depth--; } / "," &{ return depth !== 0; } / [^,])*

Quoted = '"' [^"]* '"' / "'" [^']* "'"
