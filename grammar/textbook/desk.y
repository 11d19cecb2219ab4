// The desk calculator for Yacc: an ambiguous grammar that `%left` and `%prec` settle.
// Try: calc-lr grammar check @desk --resolved

%token NUMBER

%left '+' '-'
%left '*' '/'
%right UMINUS

%%

expr : expr '+' expr           { $$ = $1 + $3; }
     | expr '-' expr           { $$ = $1 - $3; }
     | expr '*' expr           { $$ = $1 * $3; }
     | expr '/' expr           { $$ = $1 / $3; }
     | '(' expr ')'            { $$ = $2; }
     | '-' expr %prec UMINUS   { $$ = -$2; }
     | NUMBER
     ;
