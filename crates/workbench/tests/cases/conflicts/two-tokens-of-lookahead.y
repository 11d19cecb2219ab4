%token NAME
%%
rules: rule | rules rule ;
rule: NAME ':' symbols ;
symbols: /* empty */ | symbols NAME ;
// ---- expected ----
// status: 1
// stdout:
//   two-tokens-of-lookahead.y: 5 productions, 2 terminals, 8 LR(0) states, from `rules`
//   terminals: NAME :
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 8 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × shift/reduce conflict on `NAME`
//      ╭─[two-tokens-of-lookahead.y:4:7]
//    3 │ rules: rule | rules rule ;
//      ·               ─────┬────
//      ·                    ╰── the reading `reduce` needs this
//    4 │ rule: NAME ':' symbols ;
//      ·       ────────┬───────
//      ·               ╰── `rule` could end with this
//    5 │ symbols: /* empty */ | symbols NAME ;
//      ·                        ──────┬─────
//      ·                              ╰── this could go on with `NAME`
//      ╰────
//     help: reduce:  NAME : • NAME :
//           shift:   NAME : • NAME
//           the parser sees 1 token past the point, but these differ at token 2: `:` against the end of input
//           cause: here it takes two tokens of lookahead to choose, and the parser has one
//           advice: the usual ways out are to write the alternatives out side by side in one rule, or to have the lexer join the two tokens
