%expect 1
%start s t
%token N
%%
s: 'a' e;
t: 'b' e;
e: e '+' e | N;
// ---- expected ----
// status: 0
// stdout:
//   two-starts-share-a-conflict.y: 4 productions, 4 terminals, 14 LR(0) states, from `s` and `t`
//   terminals: a b + N
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 14 states, 0 decisions by precedence; conflicts left, as expected: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[conflict]
//     ⚠ shift/reduce conflict on `+`: the grammar is ambiguous
//      ╭─[two-starts-share-a-conflict.y:7:4]
//    7 │ e: e '+' e | N;
//      ·    ───┬───
//      ·       ╰── `e` could end with this, or go on with `+`
//      ╰────
//     help: example: a N + N • + N
//           reduce:  ⟨e: ⟨e: N + N⟩ + N⟩
//           shift:   ⟨e: N + ⟨e: N + N⟩⟩
//           cause: no precedence says how these operators group
//           advice: the usual way out is `%left` or `%right` for each operator, and `%prec` for an alternative that ends in another token
