// The shortest way to the conflict, `N < N < N`, is an error.
%token N
%nonassoc '<'
%%
s: e '<' e '<' t ';' | '[' '[' '[' '[' '[' t ']' | e ';' ;
e: e '<' e %prec '<' | N %prec '<' | N '<' '?' ;
t: 'a' | t t ;
// ---- expected ----
// status: 1
// stdout:
//   example-avoids-what-precedence-forbids.y: 8 productions, 7 terminals, 23 LR(0) states, from `s`
//   terminals: < ; [ ] N ? a
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 16 states, 2 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[never-reduced]
//     ⚠ this alternative of `s` is never reduced
//      ╭─[example-avoids-what-precedence-forbids.y:5:4]
//    5 │ s: e '<' e '<' t ';' | '[' '[' '[' '[' '[' t ']' | e ';' ;
//      ·    ────────┬────────
//      ·            ╰── another action always wins
//      ╰────
//
//   warning[never-reduced]
//     ⚠ this alternative of `e` is never reduced
//      ╭─[example-avoids-what-precedence-forbids.y:6:38]
//    6 │ e: e '<' e %prec '<' | N %prec '<' | N '<' '?' ;
//      ·                                      ────┬────
//      ·                                          ╰── another action always wins
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `a`: the grammar is ambiguous
//      ╭─[example-avoids-what-precedence-forbids.y:7:10]
//    7 │ t: 'a' | t t ;
//      ·    ─┬─   ─┬─
//      ·     │     ╰── `t` could end with this
//      ·     ╰── this could go on with `a`
//      ╰────
//     help: example: [ [ [ [ [ a a • a ]
//           reduce:  ⟨t: ⟨t: a a⟩ a⟩
//           shift:   ⟨t: a ⟨t: a a⟩⟩
//           cause: no precedence says how these operators group
//           advice: the usual way out is `%left` or `%right` for each operator, and `%prec` for an alternative that ends in another token
