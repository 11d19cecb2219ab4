%token N
%%
s: N '==' N;
// ---- expected ----
// status: 0
// stdout:
//   two-characters-in-single-quotes.y: 1 production, 2 terminals, 5 LR(0) states, from `s`
//   terminals: N ==
//   LR(0): yes   SLR(1): yes   LALR(1): yes   LR(1): yes   LL(1): yes
//   LALR(1) table: 5 states, 0 decisions by precedence; no conflict is left
// stderr:
//   warning[suspicious]
//     ⚠ `==` is read as one token, as grmtools would
//      ╭─[two-characters-in-single-quotes.y:3:6]
//    3 │ s: N '==' N;
//      ·      ──┬─
//      ·        ╰── here
//      ╰────
//     help: for Yacc and Bison, single quotes hold one character; declare a `%token` instead
