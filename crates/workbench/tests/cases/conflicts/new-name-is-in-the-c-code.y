%{ enum { UNARY }; %}
%token X
%%
e: e '-' e | '-' e | e '^' e | X;
// ---- expected ----
// status: 1
// stdout:
//   new-name-is-in-the-c-code.y: 4 productions, 3 terminals, 9 LR(0) states, from `e`
//   terminals: - ^ X
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 9 states, 0 decisions by precedence; conflicts left: 6 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × shift/reduce conflict on `-`: the grammar is ambiguous
//      ╭─[new-name-is-in-the-c-code.y:4:4]
//    4 │ e: e '-' e | '-' e | e '^' e | X;
//      ·    ───┬───   ──┬──   ───┬───
//      ·       │        │        ╰── the same cause
//      ·       │        ╰── the same cause
//      ·       ╰── `e` could end with this, or go on with `-`
//      ╰────
//     help: example: X - X • - X
//           reduce:  ⟨e: ⟨e: X - X⟩ - X⟩
//           shift:   ⟨e: X - ⟨e: X - X⟩⟩
//           the same happens on `^`
//           cause: no precedence says how these operators group
//           fix: declare a precedence, grouping, tightest first, `^` to the right; then prefix `-`; then `-` to the left. It was tried, and `--fix` makes it:
//             @@ -2,0 +3,3 @@
//             +%left '-'
//             +%right UNARY2
//             +%right '^'
//             @@ -4 +7 @@
//             -e: e '-' e | '-' e | e '^' e | X;
//             +e: e '-' e | '-' e %prec UNARY2 | e '^' e | X;
