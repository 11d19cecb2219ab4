%%
s: 'a' { // one \
 } two
 };
// ---- expected ----
// status: 0
// stdout:
//   comment-carried-on.y: 1 production, 1 terminal, 3 LR(0) states, from `s`
//   terminals: a
//   LR(0): yes   SLR(1): yes   LALR(1): yes   LR(1): yes   LL(1): yes
//   LALR(1) table: 3 states, 0 decisions by precedence; no conflict is left
