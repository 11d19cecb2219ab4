%token X
%%
l: %empty | l g;
g: X | g X;
// ---- expected ----
// status: 1
// stdout:
//   list-of-lists-of-tokens.y: 4 productions, 1 terminal, 5 LR(0) states, from `l`
//   terminals: X
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 5 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × shift/reduce conflict on `X`: the grammar is ambiguous
//      ╭─[list-of-lists-of-tokens.y:3:13]
//    3 │ l: %empty | l g;
//      ·             ─┬─
//      ·              ╰── `l` could end with this
//    4 │ g: X | g X;
//      ·    ┬   ─┬─
//      ·    │    ╰── this could go on with `X`
//      ·    ╰── `X` can come next, from this
//      ╰────
//     help: example: X • X
//           reduce:  ⟨l: ⟨l: X⟩ ⟨g: X⟩⟩
//           shift:   ⟨l: ⟨g: X X⟩⟩
//           cause: a list of lists, with nothing between them to show where one ends
//           fix: drop the repetition of `g`, which the other list makes needless. It was tried, and `--fix` makes it:
//             @@ -4 +4 @@
//             -g: X | g X;
//             +g: X;
