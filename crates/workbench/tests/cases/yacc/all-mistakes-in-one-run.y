%token NUMBER list
%left '+'
%right '+'
%frobnicate { x }
%%
list: %empty item | list item ;
item: NUMBRE | '(' item ')' %prec ;
other: '\q' ;
// ---- expected ----
// status: 1
// stderr:
//   error[redefinition]
//     × `list` is declared as a token, but has rules
//      ╭─[all-mistakes-in-one-run.y:1:15]
//    1 │ %token NUMBER list
//      ·               ──┬─
//      ·                 ╰── a token here
//      ╰────
//      ╭─[all-mistakes-in-one-run.y:6:1]
//    6 │ list: %empty item | list item ;
//      · ──┬─
//      ·   ╰── a rule here
//      ╰────
//
//   error[redefinition]
//     × `'+'` is given a precedence twice
//      ╭─[all-mistakes-in-one-run.y:3:8]
//    2 │ %left '+'
//      ·       ─┬─
//      ·        ╰── first here
//    3 │ %right '+'
//      ·        ─┬─
//      ·         ╰── again here
//      ╰────
//     help: for a second use of the sign, declare a new name, and put `%prec` and that name on the alternative
//
//   warning[syntax]
//     ⚠ `%frobnicate` is not a known directive, and is ignored
//      ╭─[all-mistakes-in-one-run.y:4:1]
//    4 │ %frobnicate { x }
//      · ─────┬─────
//      ·      ╰── here
//      ╰────
//
//   error[invalid-grammar]
//     × `%empty` stands in an alternative that is not empty
//      ╭─[all-mistakes-in-one-run.y:6:7]
//    6 │ list: %empty item | list item ;
//      ·       ───┬──
//      ·          ╰── here
//      ╰────
//
//   error[syntax]
//     × expected a symbol, found `;`
//      ╭─[all-mistakes-in-one-run.y:7:35]
//    7 │ item: NUMBRE | '(' item ')' %prec ;
//      ·                                   ┬
//      ·                                   ╰── unexpected
//      ╰────
//
//   error[syntax]
//     × `'\q'` holds an unknown escape
//      ╭─[all-mistakes-in-one-run.y:8:8]
//    8 │ other: '\q' ;
//      ·        ──┬─
//      ·          ╰── here
//      ╰────
