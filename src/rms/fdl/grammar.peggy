// The File Definition Language: statements of a keyword and its value, which end at a semicolon or the end of a line.
// Which keywords there are, and what values they take, is in attributes.ts. Any text parses, so that each faulty
// statement can be reported.

File = @(@Statement [;\n])*

Statement = _ keyword:(@Keyword _)? words:(@Word _)* comment:Comment? { return { keyword, words, comment }; }

Keyword = text:$([A-Za-z0-9_$]+) { return { text, ...location().start }; }
        / Word

Word
  = '"' text:('""' { return '"'; } / [^"\n])* '"' { return { text: text.join(''), isQuoted: true, ...location().start }; }
  / "'" text:("''" { return "'"; } / [^'\n])* "'" { return { text: text.join(''), isQuoted: true, ...location().start }; }
  / text:$(["'] [^\n]*) { return { text, isBroken: true, ...location().start }; }
  / text:$(!Continuation [^ \t\f\r\n;!"'])+ { return { text, ...location().start }; }

Comment = $("!" [^\n]*)

Continuation = "-" [ \t]* Comment? "\n" &.

_ = ([ \t\f\r] / Continuation)*
