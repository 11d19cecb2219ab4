%token NAME PUB FN
%%
item: visibility NAME FN { declare($2); }
    | NAME '='
    ;
visibility: /* empty */ | PUB ;
// ---- expected ----
// status: 1
// stdout:
//   inlining.y: 4 productions, 4 terminals, 8 LR(0) states, from `item`
//   terminals: NAME FN = PUB
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 8 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ this alternative of `visibility` is never reduced
//      ╭─[inlining.y:6:11]
//    6 │ visibility: /* empty */ | PUB ;
//      ·           ┬
//      ·           ╰── another action always wins
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `NAME`
//      ╭─[inlining.y:3:7]
//    3 │ item: visibility NAME FN { declare($2); }
//      ·       ─────────┬────────
//      ·                ╰── the reading `reduce` needs this
//    4 │     | NAME '='
//      ·       ────┬───
//      ·           ╰── this could go on with `NAME`
//      ╰────
//      ╭─[inlining.y:6:11]
//    6 │ visibility: /* empty */ | PUB ;
//      ·           ┬
//      ·           ╰── `visibility` could be empty
//      ╰────
//     help: reduce:  • NAME FN
//           shift:   • NAME =
//           the parser sees 1 token past the point, but these differ at token 2: `FN` against `=`
//           cause: here it takes two tokens of lookahead to choose, and the parser has one
//           fix: write `visibility` out where it is used, which puts the decision off. It was tried, and `--fix` makes it:
//             @@ -3 +3,2 @@
//             -item: visibility NAME FN { declare($2); }
//             +item: NAME FN { declare($1); }
//             +    | PUB NAME FN { declare($2); }
//             @@ -6 +6,0 @@
//             -visibility: /* empty */ | PUB ;
