%token N
%lef '+'
%%
e: N ;
// ---- expected ----
// status: 0
// stdout:
//   misspelt-directive.y: 1 production, 1 terminal, 3 LR(0) states, from `e`
//   terminals: N
//   LR(0): yes   SLR(1): yes   LALR(1): yes   LR(1): yes   LL(1): yes
//   LALR(1) table: 3 states, 0 decisions by precedence; no conflict is left
// stderr:
//   warning[syntax]
//     ⚠ `%lef` is not a known directive, and is ignored
//      ╭─[misspelt-directive.y:2:1]
//    2 │ %lef '+'
//      · ──┬─
//      ·   ╰── here
//      ╰────
//     help: use `%left` here: `%left '+'`
