%token N
%left '+' '-'
%%
e: e[l] op e[r] { $$ = $l + $r; } | N;
op: '+' | '-';
// ---- expected ----
// status: 1
// stdout:
//   prec-after-a-named-symbol.y: 4 productions, 3 terminals, 7 LR(0) states, from `e`
//   terminals: N + -
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 7 states, 0 decisions by precedence; conflicts left: 2 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[useless-precedence]
//     ⚠ the precedence of `+` and `-` decides nothing
//      ╭─[prec-after-a-named-symbol.y:2:7]
//    2 │ %left '+' '-'
//      ·       ─┬─ ─┬─
//      ·        │   ╰── and here
//      ·        ╰── no conflict is settled by this
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `+`: the grammar is ambiguous
//      ╭─[prec-after-a-named-symbol.y:4:4]
//    4 │ e: e[l] op e[r] { $$ = $l + $r; } | N;
//      ·    ────┬────
//      ·        ╰── `e` could end with this
//    5 │ op: '+' | '-';
//      ·     ─┬─   ─┬─
//      ·      │     ╰── the same cause
//      ·      ╰── this could go on with `+`
//      ╰────
//     help: example: N + N • + N
//           reduce:  ⟨e: ⟨e: N + N⟩ + N⟩
//           shift:   ⟨e: N + ⟨e: N + N⟩⟩
//           the same happens on `-`
//           cause: no precedence says how these operators group
//           fix: declare a precedence, grouping `+` and `-` to the left. It was tried, and `--fix` makes it:
//             @@ -4 +4 @@
//             -e: e[l] op e[r] { $$ = $l + $r; } | N;
//             +e: e[l] op e[r] %prec '+' { $$ = $l + $r; } | N;
