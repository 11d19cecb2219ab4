%token NUM
%left '+'
%left '*'
%%
expr: expr '+' expr | expr '*' expr | expr '^' expr | NUM ;
// ---- expected ----
// status: 1
// stdout:
//   new-operator-among-levels.y: 4 productions, 4 terminals, 9 LR(0) states, from `expr`
//   terminals: + * ^ NUM
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 9 states, 4 decisions by precedence; conflicts left: 5 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × shift/reduce conflict on `^`: the grammar is ambiguous
//      ╭─[new-operator-among-levels.y:5:7]
//    5 │ expr: expr '+' expr | expr '*' expr | expr '^' expr | NUM ;
//      ·       ──────┬──────   ──────┬──────   ──────┬──────
//      ·             │               │               ╰── this could go on with `^`
//      ·             │               ╰── the same cause
//      ·             ╰── `expr` could end with this
//      ╰────
//     help: example: NUM + NUM • ^ NUM
//           reduce:  ⟨expr: ⟨expr: NUM + NUM⟩ ^ NUM⟩
//           shift:   ⟨expr: NUM + ⟨expr: NUM ^ NUM⟩⟩
//           the same happens on `+` and `*`
//           cause: no precedence says how these operators group
//           fix: declare a precedence, grouping `^` to the right, with `^` tightest of all. It was tried, and `--fix` makes it:
//             @@ -3,0 +4 @@
//             +%right '^'
