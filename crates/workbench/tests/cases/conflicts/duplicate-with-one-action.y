%token NAME
%%
item: NAME ';' { note($1); }
    | '(' item ')'
    | NAME ';' { note($1); }
    ;
// ---- expected ----
// status: 1
// stdout:
//   duplicate-with-one-action.y: 3 productions, 4 terminals, 7 LR(0) states, from `item`
//   terminals: NAME ; ( )
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 7 states, 0 decisions by precedence; conflicts left: 0 shift/reduce, 2 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ this alternative of `item` is never reduced
//      ╭─[duplicate-with-one-action.y:5:7]
//    5 │     | NAME ';' { note($1); }
//      ·       ────┬───
//      ·           ╰── another action always wins
//      ╰────
//   error[conflict]
//     × reduce/reduce conflict on the end of input: the grammar is ambiguous
//      ╭─[duplicate-with-one-action.y:3:7]
//    3 │ item: NAME ';' { note($1); }
//      ·       ────┬───
//      ·           ╰── `item` could end with this
//      ╰────
//      ╭─[duplicate-with-one-action.y:5:7]
//    5 │     | NAME ';' { note($1); }
//      ·       ────┬───
//      ·           ╰── `item` could end with this
//      ╰────
//     help: example: NAME ; •
//           first:   ⟨item at 3:7: NAME ;⟩
//           second:  ⟨item at 5:7: NAME ;⟩
//           the same happens on `)`
//           cause: the same alternative is written twice
//           fix: remove the second copy, and keep that in line 3. It was tried, and `--fix` makes it:
//             @@ -5 +4,0 @@
//             -    | NAME ';' { note($1); }
