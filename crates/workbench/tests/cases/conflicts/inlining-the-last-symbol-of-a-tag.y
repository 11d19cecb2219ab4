%token A B
%type <i> s <c> o
%%
s: o A B | A A;
o: %empty | B;
// ---- expected ----
// status: 1
// stdout:
//   inlining-the-last-symbol-of-a-tag.y: 4 productions, 2 terminals, 8 LR(0) states, from `s`
//   terminals: A B
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 8 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ this alternative of `o` is never reduced
//      ╭─[inlining-the-last-symbol-of-a-tag.y:5:4]
//    5 │ o: %empty | B;
//      ·    ───┬──
//      ·       ╰── another action always wins
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `A`
//      ╭─[inlining-the-last-symbol-of-a-tag.y:5:4]
//    4 │ s: o A B | A A;
//      ·    ──┬──   ─┬─
//      ·      │      ╰── this could go on with `A`
//      ·      ╰── the reading `reduce` needs this
//    5 │ o: %empty | B;
//      ·    ───┬──
//      ·       ╰── `o` could be empty
//      ╰────
//     help: reduce:  • A B
//           shift:   • A A
//           the parser sees 1 token past the point, but these differ at token 2: `B` against `A`
//           cause: here it takes two tokens of lookahead to choose, and the parser has one
//           fix: write `o` out where it is used, which puts the decision off. It was tried, and `--fix` makes it:
//             @@ -2 +2 @@
//             -%type <i> s <c> o
//             +%type <i> s
//             @@ -4,2 +4 @@
//             -s: o A B | A A;
//             -o: %empty | B;
//             +s: A B | B A B | A A;
