%token FAR CALL NAME
%%
op: how NAME ';' { note($2); } '.' { emit($2); }
  | FAR CALL NAME ':' ;
how: FAR CALL | '!' '!' ;
// ---- expected ----
// status: 1
// stdout:
//   inlining-renumbers-a-mid-rule-action.y: 5 productions, 7 terminals, 13 LR(0) states, from `op`
//   terminals: NAME ; . FAR CALL : !
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 13 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ this alternative of `how` is never reduced
//      ╭─[inlining-renumbers-a-mid-rule-action.y:5:6]
//    5 │ how: FAR CALL | '!' '!' ;
//      ·      ────┬───
//      ·          ╰── another action always wins
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `NAME`
//      ╭─[inlining-renumbers-a-mid-rule-action.y:5:6]
//    3 │ op: how NAME ';' { note($2); } '.' { emit($2); }
//      ·     ───────────────┬──────────────
//      ·                    ╰── the reading `reduce` needs this
//    4 │   | FAR CALL NAME ':' ;
//      ·     ────────┬────────
//      ·             ╰── this could go on with `NAME`
//    5 │ how: FAR CALL | '!' '!' ;
//      ·      ────┬───
//      ·          ╰── `how` could end with this
//      ╰────
//     help: reduce:  FAR CALL • NAME ; .
//           shift:   FAR CALL • NAME :
//           the parser sees 1 token past the point, but these differ at token 2: `;` against `:`
//           cause: here it takes two tokens of lookahead to choose, and the parser has one
//           fix: write `how` out where it is used, which puts the decision off. It was tried, and `--fix` makes it:
//             @@ -3 +3,2 @@
//             -op: how NAME ';' { note($2); } '.' { emit($2); }
//             +op: FAR CALL NAME ';' { note($3); } '.' { emit($3); }
//             +  | '!' '!' NAME ';' { note($3); } '.' { emit($3); }
//             @@ -5 +5,0 @@
//             -how: FAR CALL | '!' '!' ;
