%token N
%left '-' '%'
%left '!'
%%
s: e '!' 'x' | N '!' ;
e: N %prec '-' ;
// ---- expected ----
// status: 0
// stdout:
//   never-reduced-and-idle-precedence.y: 3 productions, 3 terminals, 7 LR(0) states, from `s`
//   terminals: ! x N
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 7 states, 1 decision by precedence; no conflict is left
// stderr:
//   warning[useless-precedence]
//     ⚠ the precedence of `%` decides nothing
//      ╭─[never-reduced-and-idle-precedence.y:2:11]
//    2 │ %left '-' '%'
//      ·           ─┬─
//      ·            ╰── no conflict is settled by this
//      ╰────
//
//   warning[never-reduced]
//     ⚠ this alternative of `e` is never reduced
//      ╭─[never-reduced-and-idle-precedence.y:6:4]
//    6 │ e: N %prec '-' ;
//      ·    ┬
//      ·    ╰── another action always wins
//      ╰────
