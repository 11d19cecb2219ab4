%union { int i; }
%token <i> ID NUM
%type <i> s opt
%%
s: opt ID NUM | ID ID ';';
opt: %empty | NUM ':';
// ---- expected ----
// status: 1
// stdout:
//   inlining-a-typed-rule.y: 4 productions, 4 terminals, 10 LR(0) states, from `s`
//   terminals: ID NUM ; :
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 10 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ this alternative of `opt` is never reduced
//      ╭─[inlining-a-typed-rule.y:6:6]
//    6 │ opt: %empty | NUM ':';
//      ·      ───┬──
//      ·         ╰── another action always wins
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `ID`
//      ╭─[inlining-a-typed-rule.y:6:6]
//    5 │ s: opt ID NUM | ID ID ';';
//      ·    ─────┬────   ────┬────
//      ·         │           ╰── this could go on with `ID`
//      ·         ╰── the reading `reduce` needs this
//    6 │ opt: %empty | NUM ':';
//      ·      ───┬──
//      ·         ╰── `opt` could be empty
//      ╰────
//     help: reduce:  • ID NUM
//           shift:   • ID ID ;
//           the parser sees 1 token past the point, but these differ at token 2: `NUM` against `ID`
//           cause: here it takes two tokens of lookahead to choose, and the parser has one
//           fix: write `opt` out where it is used, which puts the decision off. It was tried, and `--fix` makes it:
//             @@ -3 +3 @@
//             -%type <i> s opt
//             +%type <i> s
//             @@ -5,2 +5 @@
//             -s: opt ID NUM | ID ID ';';
//             -opt: %empty | NUM ':';
//             +s: ID NUM | NUM ':' ID NUM | ID ID ';';
