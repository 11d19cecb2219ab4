// args: grammar transform
%union { text string }
%token <text> A, B
%%
s: A { f(`}`, '}', "\"}") } | s B = { g() }
%%
func main() {
// ---- expected ----
// status: 0
// stdout:
//   s -> A | s B
