%token N
%left '+' '-'
%%
e: e[l] op e[r] { $$ = $l + $r; } | N;
op: '+' | '-';
