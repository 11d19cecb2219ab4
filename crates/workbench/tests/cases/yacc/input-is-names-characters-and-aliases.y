// args: grammar parse --format sexp -e (NUM<=number)'+'NUM\n
%token NUM "number" LE "<=" END 0
%%
line: '(' NUM LE NUM ')' '+' NUM '\n' END ;
// ---- expected ----
// status: 0
// stdout:
//   (line "(" NUM LE NUM ")" + NUM '\n' $)
