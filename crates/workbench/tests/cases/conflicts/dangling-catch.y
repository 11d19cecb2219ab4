%token TRY CATCH NAME
%%
stmt: TRY stmt             { $$ = guard($2, 0); }
    | TRY stmt CATCH stmt  { $$ = guard($2, $4); }
    | NAME ';'
    ;
// ---- expected ----
// status: 1
// stdout:
//   dangling-catch.y: 3 productions, 4 terminals, 8 LR(0) states, from `stmt`
//   terminals: TRY CATCH NAME ;
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 8 states, 0 decisions by precedence; conflicts left: 1 shift/reduce, 0 reduce/reduce, from 1 cause
// stderr:
//   error[conflict]
//     × shift/reduce conflict on `CATCH`: the grammar is ambiguous
//      ╭─[dangling-catch.y:3:7]
//    3 │ stmt: TRY stmt             { $$ = guard($2, 0); }
//      ·       ────┬───
//      ·           ╰── `stmt` could end with this
//    4 │     | TRY stmt CATCH stmt  { $$ = guard($2, $4); }
//      ·       ─────────┬─────────
//      ·                ╰── this could go on with `CATCH`
//      ╰────
//     help: example: TRY TRY NAME ; • CATCH NAME ;
//           reduce:  ⟨stmt: TRY ⟨stmt: TRY NAME ;⟩ CATCH NAME ;⟩
//           shift:   ⟨stmt: TRY ⟨stmt: TRY NAME ; CATCH NAME ;⟩⟩
//           cause: the shape of the dangling `else`: `CATCH` can belong to the inner construct or the outer
//           fix: declare a precedence, so that `CATCH` belongs to the nearest construct. It was tried, and `--fix` makes it:
//             @@ -1,0 +2,2 @@
//             +%nonassoc NO_CATCH
//             +%nonassoc CATCH
//             @@ -3 +5 @@
//             -stmt: TRY stmt             { $$ = guard($2, 0); }
//             +stmt: TRY stmt %prec NO_CATCH             { $$ = guard($2, 0); }
