%token ID
%%
block: '{' { open_scope(); } decls '}'
     | '{' ID '}'
     ;
decls: ID ':' ID ;
// ---- expected ----
// status: 1
// stdout:
//   mid-rule-action.y: 4 productions, 4 terminals, 11 LR(0) states, from `block`
//   terminals: { } ID :
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 11 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ the mid-rule action `action@3:12` never runs
//      ╭─[mid-rule-action.y:3:12]
//    3 │ block: '{' { open_scope(); } decls '}'
//      ·            ────────┬────────
//      ·                    ╰── another action always wins
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `ID`, caused by the mid-rule action `action@3:12`
//      ╭─[mid-rule-action.y:3:12]
//    3 │ block: '{' { open_scope(); } decls '}'
//      ·            ────────┬────────
//      ·                    ╰── this action could run now
//    4 │      | '{' ID '}'
//      ·        ─────┬────
//      ·             ╰── this could go on with `ID`
//      ╰────
//     help: reduce:  { • ID : ID }
//           shift:   { • ID }
//           the parser sees 1 token past the point, but these differ at token 2: `:` against `}`
//           remedy: a mid-rule action runs before the parser has seen what follows it. Move it past the symbols that tell the alternatives apart, or to the end of its own.
