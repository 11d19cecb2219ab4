// args: grammar check
%grmtools{yacckind: Grmtools}
%epp INT "a number"
%avoid_insert "INT"
%expect-unused Unmatched
%%
S -> Result<&'input str, std::io::Error>: 'a' A 'd' { f::<'a>('}') } | 'b' B 'd' | 'a' B 'e' | 'b' A 'e' ;
A -> (): 'INT' ;
B -> (): "INT" ;
Unmatched -> (): "UNMATCHED" ;
// ---- expected ----
// status: 0
// stdout:
//   grmtools.y: 7 productions, 6 terminals, 13 LR(0) states, from `S`
//   terminals: a d b e INT UNMATCHED
//   LR(0): no   SLR(1): no   LALR(1): no   LR(1): yes   LL(1): no
//   LR(1) table: 13 states, 0 decisions by precedence; no conflict is left
