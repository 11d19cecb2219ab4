%token X
%left '+'
%left '*'
%%
e: e op e | X;
op: '+' | '*';
// ---- expected ----
// status: 1
// stdout:
//   helper-rule-across-levels.y: 4 productions, 3 terminals, 7 LR(0) states, from `e`
//   terminals: X + *
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 7 states, 0 decisions by precedence; conflicts left: 2 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[useless-precedence]
//     ⚠ the precedence of `+` decides nothing
//      ╭─[helper-rule-across-levels.y:2:7]
//    2 │ %left '+'
//      ·       ─┬─
//      ·        ╰── no conflict is settled by this
//      ╰────
//
//   warning[useless-precedence]
//     ⚠ the precedence of `*` decides nothing
//      ╭─[helper-rule-across-levels.y:3:7]
//    3 │ %left '*'
//      ·       ─┬─
//      ·        ╰── no conflict is settled by this
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `+`: the grammar is ambiguous
//      ╭─[helper-rule-across-levels.y:5:4]
//    5 │ e: e op e | X;
//      ·    ───┬──
//      ·       ╰── `e` could end with this
//    6 │ op: '+' | '*';
//      ·     ─┬─   ─┬─
//      ·      │     ╰── the same cause
//      ·      ╰── this could go on with `+`
//      ╰────
//     help: example: X + X • + X
//           reduce:  ⟨e: ⟨e: X + X⟩ + X⟩
//           shift:   ⟨e: X + ⟨e: X + X⟩⟩
//           the same happens on `*`
//           cause: no precedence says how these operators group
//           fix: write `op` out where it is used, so that each operator has its own precedence. It was tried, and `--fix` makes it:
//             @@ -5,2 +5 @@
//             -e: e op e | X;
//             -op: '+' | '*';
//             +e: e '+' e | e '*' e | X;
