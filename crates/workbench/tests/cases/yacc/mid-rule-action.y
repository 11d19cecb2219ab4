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
//      ·        ───────────────┬───────────────┬
//      ·                       │               ╰── this action could run now
//      ·                       ╰── the reading `reduce` needs this
//    4 │      | '{' ID '}'
//      ·        ─────┬────
//      ·             ╰── this could go on with `ID`
//      ╰────
//      ╭─[mid-rule-action.y:6:8]
//    6 │ decls: ID ':' ID ;
//      ·        ────┬────
//      ·            ╰── `ID` can come next, from this
//      ╰────
//     help: reduce:  { • ID : ID }
//           shift:   { • ID }
//           the parser sees 1 token past the point, but these differ at token 2: `:` against `}`
//           cause: a mid-rule action must run before the parser has seen what tells the alternatives apart
//           advice: it may help to move the action past what tells them apart, or to the end of its alternative
