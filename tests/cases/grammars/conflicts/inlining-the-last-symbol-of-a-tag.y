%token A B
%type <i> s <c> o
%%
s: o A B | A A;
o: %empty | B;
