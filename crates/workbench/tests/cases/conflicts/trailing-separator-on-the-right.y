%token ID
%%
s: '(' l ')' | '(' l ',' ')';
l: ID | ID ',' l;
// ---- expected ----
// status: 1
// stdout:
//   trailing-separator-on-the-right.y: 4 productions, 4 terminals, 10 LR(0) states, from `s`
//   terminals: ( ) , ID
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 10 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × shift/reduce conflict on `,`
//      ╭─[trailing-separator-on-the-right.y:4:4]
//    3 │ s: '(' l ')' | '(' l ',' ')';
//      ·                ──────┬──────
//      ·                      ╰── the reading `reduce` needs this
//    4 │ l: ID | ID ',' l;
//      ·    ─┬   ────┬───
//      ·     │       ╰── this could go on with `,`
//      ·     ╰── `l` could end with this
//      ╰────
//     help: reduce:  ( ID • , )
//           shift:   ( ID • , ID )
//           the parser sees 1 token past the point, but these differ at token 2: `)` against `ID`
//           cause: a trailing separator: `,` may end the list, or stand before another item
//           advice: the usual ways out are to put the separator after each item and make only the last item optional, all in one rule; or to allow it only inside brackets
