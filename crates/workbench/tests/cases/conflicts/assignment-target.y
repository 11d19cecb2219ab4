%token NAME
%%
stmt: target '=' expr | expr ;
target: NAME | '[' targets ']' ;
targets: target | targets ',' target ;
expr: NAME | '[' exprs ']' ;
exprs: expr | exprs ',' expr ;
// ---- expected ----
// status: 1
// stdout:
//   assignment-target.y: 10 productions, 5 terminals, 22 LR(0) states, from `stmt`
//   terminals: = NAME [ ] ,
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 22 states, 0 decisions by precedence; conflicts left: 0 shift/reduce, 2 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × reduce/reduce conflict on `]`
//      ╭─[assignment-target.y:4:9]
//    3 │ stmt: target '=' expr | expr ;
//      ·       ───────┬───────   ──┬─
//      ·              │            ╰── the reading `as expr` needs this
//      ·              ╰── the reading `as target` needs this
//    4 │ target: NAME | '[' targets ']' ;
//      ·         ──┬─   ───────┬───────
//      ·           │           ╰── the reading `as target` needs this
//      ·           ╰── `target` could end with this
//      ╰────
//      ╭─[assignment-target.y:6:7]
//    6 │ expr: NAME | '[' exprs ']' ;
//      ·       ──┬─   ──────┬──────
//      ·         │          ╰── the reading `as expr` needs this
//      ·         ╰── `expr` could end with this
//    7 │ exprs: expr | exprs ',' expr ;
//      ·        ──┬─
//      ·          ╰── the reading `as expr` needs this
//      ╰────
//     help: as target: [ NAME • ] = NAME
//           as expr:   [ NAME • ]
//           the parser sees 1 token past the point, but these differ at token 2: `=` against the end of input
//           the same happens on `,`
//           cause: two kinds of phrase begin alike and are told apart only at their end, as a lambda's parameters or an assignment's target are from an expression
//           advice: the usual way out is to parse both as the wider kind, and to check in the action that it is allowed
