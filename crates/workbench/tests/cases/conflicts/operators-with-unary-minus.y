%token NUM
%%
expr: expr '+' expr { $$ = $1 + $3; }
    | expr '*' expr { $$ = $1 * $3; }
    | expr '-' expr { $$ = $1 - $3; }
    | '-' expr      { $$ = -$2; }
    | NUM
    ;
// ---- expected ----
// status: 1
// stdout:
//   operators-with-unary-minus.y: 5 productions, 4 terminals, 11 LR(0) states, from `expr`
//   terminals: + * - NUM
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 11 states, 0 decisions by precedence; conflicts left: 12 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × shift/reduce conflict on `+`: the grammar is ambiguous
//      ╭─[operators-with-unary-minus.y:3:7]
//    3 │ expr: expr '+' expr { $$ = $1 + $3; }
//      ·       ──────┬──────
//      ·             ╰── `expr` could end with this, or go on with `+`
//    4 │     | expr '*' expr { $$ = $1 * $3; }
//      ·       ──────┬──────
//      ·             ╰── the same cause
//    5 │     | expr '-' expr { $$ = $1 - $3; }
//      ·       ──────┬──────
//      ·             ╰── the same cause
//    6 │     | '-' expr      { $$ = -$2; }
//      ·       ────┬───
//      ·           ╰── the same cause
//      ╰────
//     help: example: NUM + NUM • + NUM
//           reduce:  ⟨expr: ⟨expr: NUM + NUM⟩ + NUM⟩
//           shift:   ⟨expr: NUM + ⟨expr: NUM + NUM⟩⟩
//           the same happens on `*` and `-`
//           cause: no precedence says how these operators group
//           fix: declare a precedence, grouping, tightest first, prefix `-`; then `*` to the left; then `+` and `-` to the left. It was tried, and `--fix` makes it:
//             @@ -1,0 +2,3 @@
//             +%left '+' '-'
//             +%left '*'
//             +%right UNARY
//             @@ -6 +9 @@
//             -    | '-' expr      { $$ = -$2; }
//             +    | '-' expr %prec UNARY      { $$ = -$2; }
