%token FLAG
%%
flags: flag | flags flag ;
flag: /* empty */ | FLAG ;
// ---- expected ----
// status: 1
// stdout:
//   list-of-optionals.y: 4 productions, 1 terminal, 5 LR(0) states, from `flags`
//   terminals: FLAG
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 5 states, 0 decisions by precedence; conflicts left: 3 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   warning[cycle]
//     ⚠ `flags` derives itself: flags ⇒ flags
//      ╭─[list-of-optionals.y:3:1]
//    3 │ flags: flag | flags flag ;
//      · ──┬──
//      ·   ╰── has endlessly many derivations
//      ╰────
//   error[conflict]
//     × shift/reduce conflict on `FLAG`: the grammar is ambiguous
//      ╭─[list-of-optionals.y:4:5]
//    3 │ flags: flag | flags flag ;
//      ·        ──┬─   ─────┬────
//      ·          │         ╰── the reading `reduce` needs this
//      ·          ╰── the reading `reduce` needs this
//    4 │ flag: /* empty */ | FLAG ;
//      ·     ┬               ──┬─
//      ·     │                 ╰── this could go on with `FLAG`
//      ·     ╰── `flag` could be empty
//      ╰────
//     help: example: • FLAG
//           reduce:  ⟨flags: ⟨flag: ε⟩ FLAG⟩
//           shift:   ⟨flags: FLAG⟩
//           the same happens on the end of input, and in 1 more alternative
//           cause: `flags` repeats something that may be empty, so it can hold any number of empty items
//           fix: let `flags` be empty instead of `flag`. It was tried, and `--fix` makes it:
//             @@ -3,2 +3,2 @@
//             -flags: flag | flags flag ;
//             -flag: /* empty */ | FLAG ;
//             +flags: /* empty */ | flags flag ;
//             +flag: FLAG ;
