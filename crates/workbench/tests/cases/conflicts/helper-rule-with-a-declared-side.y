%token X
%right '+' '-'
%%
e: e op e | X;
op: '+' | '-';
// ---- expected ----
// status: 1
// stdout:
//   helper-rule-with-a-declared-side.y: 4 productions, 3 terminals, 7 LR(0) states, from `e`
//   terminals: X + -
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 7 states, 0 decisions by precedence; conflicts left: 2 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[useless-precedence]
//     ⚠ the precedence of `+` and `-` decides nothing
//      ╭─[helper-rule-with-a-declared-side.y:2:8]
//    2 │ %right '+' '-'
//      ·        ─┬─ ─┬─
//      ·         │   ╰── and here
//      ·         ╰── no conflict is settled by this
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `+`: the grammar is ambiguous
//      ╭─[helper-rule-with-a-declared-side.y:4:4]
//    4 │ e: e op e | X;
//      ·    ───┬──
//      ·       ╰── `e` could end with this
//    5 │ op: '+' | '-';
//      ·     ─┬─   ─┬─
//      ·      │     ╰── the same cause
//      ·      ╰── this could go on with `+`
//      ╰────
//     help: example: X + X • + X
//           reduce:  ⟨e: ⟨e: X + X⟩ + X⟩
//           shift:   ⟨e: X + ⟨e: X + X⟩⟩
//           the same happens on `-`
//           cause: no precedence says how these operators group
//           fix: declare a precedence, grouping `+` and `-` to the right. It was tried, and `--fix` makes it:
//             @@ -4 +4 @@
//             -e: e op e | X;
//             +e: e op e %prec '+' | X;
