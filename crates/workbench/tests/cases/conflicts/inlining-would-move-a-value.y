%token ID NUM
%%
s: '(' opt ID t | '(' ID ID ';';
t: NUM { use($-2); };
opt: %empty | NUM ':';
// ---- expected ----
// status: 1
// stdout:
//   inlining-would-move-a-value.y: 5 productions, 5 terminals, 12 LR(0) states, from `s`
//   terminals: ( ID ; NUM :
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 12 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ this alternative of `opt` is never reduced
//      ╭─[inlining-would-move-a-value.y:5:6]
//    5 │ opt: %empty | NUM ':';
//      ·      ───┬──
//      ·         ╰── another action always wins
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `ID`
//      ╭─[inlining-would-move-a-value.y:3:4]
//    3 │ s: '(' opt ID t | '(' ID ID ';';
//      ·    ──────┬─────   ──────┬──────
//      ·          │              ╰── this could go on with `ID`
//      ·          ╰── the reading `reduce` needs this
//      ╰────
//      ╭─[inlining-would-move-a-value.y:5:6]
//    5 │ opt: %empty | NUM ':';
//      ·      ───┬──
//      ·         ╰── `opt` could be empty
//      ╰────
//     help: reduce:  ( • ID NUM
//           shift:   ( • ID ID ;
//           the parser sees 1 token past the point, but these differ at token 2: `NUM` against `ID`
//           cause: here it takes two tokens of lookahead to choose, and the parser has one
//           advice: it may help to write `opt` out by hand where it is used, which puts the decision off
