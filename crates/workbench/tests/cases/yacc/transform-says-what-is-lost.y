// args: grammar transform
%token END 0
%%
s: 'a' END | error;
// ---- expected ----
// status: 0
// stdout:
//   s -> a $
// stderr:
//   note: the alternatives that recover from errors are left out
//   note: the end of input is written `$`, which `.bnf` reads as an ordinary terminal
