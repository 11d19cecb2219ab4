%token IF ELSE X
%expect 1
%%
s: IF s | IF s ELSE s | X ;
// ---- expected ----
// status: 0
// stdout:
//   expected-conflict.y: 3 productions, 3 terminals, 7 LR(0) states, from `s`
//   terminals: IF ELSE X
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 7 states, 0 decisions by precedence; conflicts left, as expected: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[conflict]
//     ⚠ shift/reduce conflict on `ELSE`: the grammar is ambiguous
//      ╭─[expected-conflict.y:4:4]
//    4 │ s: IF s | IF s ELSE s | X ;
//      ·    ──┬─   ─────┬─────
//      ·      │         ╰── this could go on with `ELSE`
//      ·      ╰── `s` could end with this
//      ╰────
//     help: example: IF IF X • ELSE X
//           reduce:  ⟨s: IF ⟨s: IF X⟩ ELSE X⟩
//           shift:   ⟨s: IF ⟨s: IF X ELSE X⟩⟩
//           cause: the shape of the dangling `else`: `ELSE` can belong to the inner construct or the outer
//           advice: the usual ways out are a word that closes the construct, or a closed form of it that alone may stand before that token
