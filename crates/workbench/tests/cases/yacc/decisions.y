// args: grammar check --resolved
%token N IF ELSE
%precedence IF
%precedence ELSE
%nonassoc '<'
%left '+'
%right '^'
%%
s: IF s | IF s ELSE s | e ';' ;
e: e '<' e | e '+' e | e '^' e | N ;
// ---- expected ----
// status: 0
// stdout:
//   decisions.y:9: s → IF s before `ELSE`: shift, since `ELSE` binds tighter than `IF`
//       IF ⟨IF N ; ELSE N ;⟩
//   decisions.y:10: e → e < e before `<`: error, since `<` is `%nonassoc`
//       N < N • < N ;   is refused
//   decisions.y:10: e → e < e before `+`: shift, since `+` binds tighter than `<`
//       N < ⟨N + N⟩ ;
//   decisions.y:10: e → e < e before `^`: shift, since `^` binds tighter than `<`
//       N < ⟨N ^ N⟩ ;
//   decisions.y:10: e → e + e before `<`: reduce, since `+` binds tighter than `<`
//       ⟨N + N⟩ < N ;
//   decisions.y:10: e → e + e before `+`: reduce, since `+` is `%left`
//       ⟨N + N⟩ + N ;
//   decisions.y:10: e → e + e before `^`: shift, since `^` binds tighter than `+`
//       N + ⟨N ^ N⟩ ;
//   decisions.y:10: e → e ^ e before `<`: reduce, since `^` binds tighter than `<`
//       ⟨N ^ N⟩ < N ;
//   decisions.y:10: e → e ^ e before `+`: reduce, since `^` binds tighter than `+`
//       ⟨N ^ N⟩ + N ;
//   decisions.y:10: e → e ^ e before `^`: shift, since `^` is `%right`
//       N ^ ⟨N ^ N⟩ ;
//   decisions.y: 7 productions, 7 terminals, 15 LR(0) states, from `s`
//   terminals: IF ELSE ; < + ^ N
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): no   LL(1): no
//   LALR(1) table: 15 states, 10 decisions by precedence; no conflict is left
