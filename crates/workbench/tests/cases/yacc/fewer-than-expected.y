%expect 2
%%
s: 'x' ;
// ---- expected ----
// status: 1
// stdout:
//   fewer-than-expected.y: 1 production, 1 terminal, 3 LR(0) states, from `s`
//   terminals: x
//   LR(0): yes   SLR(1): yes   LALR(1): yes   LR(1): yes   LL(1): yes
//   LALR(1) table: 3 states, 0 decisions by precedence; no conflict is left
// stderr:
//   error[conflict]
//     × shift/reduce conflicts: 0 found, 2 expected
//      ╭─[fewer-than-expected.y:1:9]
//    1 │ %expect 2
//      ·         ┬
//      ·         ╰── the number must be exact
//      ╰────
