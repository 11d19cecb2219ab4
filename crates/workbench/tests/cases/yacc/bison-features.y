// args: grammar transform
%require "3.8"
%{ const char *s = "%}"; /* %} */ %}
%code requires { struct a { int b; }; }
%define api.value.type {std::vector<int>}
%token <std::map<a, b<c>>> LE 300 "<=" NUM _("number")
%printer { out << '}'; } <*> <>;
%start top
%%
unused: "number"
top[all]: item[one] { puts("}"); /* } */ } '\x41' | 'A' '\101' "<=" LE { auto s = R"x(})x"; }
%left '+';
item: <int>{ $$ = 1'000; }[k] NUM %dprec 1 %merge <join> ; | item '+' item ;;
// ---- expected ----
// status: 0
// stdout:
//   %notation strict
//   %left +
//
//   top -> item action11:21 A | A A LE LE
//   unused -> NUM
//   action11:21 -> ε
//   item -> action13:12 NUM | item + item
//   action13:12 -> ε
