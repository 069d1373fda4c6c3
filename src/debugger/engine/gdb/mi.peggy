// One line of gdb's machine interface. The names in a list, as in `[frame={...},frame={...}]`, are dropped.

{{
const ESCAPES = { n: '\n', t: '\t', r: '\r', e: '\x1b', a: '\x07', b: '\b', f: '\f', v: '\v' };
}}

Record
  = token:$[0-9]* type:[\^*=+] name:Name results:("," @Result)*
    { return { type, token: Number(token), name, results: Object.fromEntries(results) }; }
  / type:[~@&] text:String { return { type, token: 0, name: '', results: { text } }; }

Result = @Name "=" @Value

Name = $[A-Za-z0-9_-]+

Value
  = String
  / "{" results:Result|.., ","| "}" { return Object.fromEntries(results); }
  / "[" @(Value / Name "=" @Value)|.., ","| "]"

String = '"' parts:($[^"\\]+ / "\\" @Escape)* '"' { return parts.join(''); }

Escape
  = digits:$[0-7]|3| { return String.fromCharCode(parseInt(digits, 8)); }
  / letter:. { return ESCAPES[letter] ?? letter; }
