/* Scanner for the core language. */
%option noyywrap nounput noinput never-interactive full 8bit
%{
#include "calc.tab.h"
unsigned intern(const char *text, unsigned length);
static unsigned offset;
#define YY_USER_ACTION yylloc.start = offset; yylloc.end = offset += yyleng;
%}
%%
[ \t\r\n]+              ;
"int"                   return INT;
"real"                  return REAL;
"read"                  return READ;
"write"                 return WRITE;
"float"                 return FLOAT;
"trunc"                 return TRUNC;
":="                    return ASSIGN;
"$$"                    return END_MARK;
[0-9]+                  { yylval.integer = strtoll(yytext, 0, 10); return INT_CONST; }
[0-9]+"."[0-9]+         { yylval.real = strtod(yytext, 0); return REAL_CONST; }
[A-Za-z_][A-Za-z0-9_]*  { yylval.index = intern(yytext, yyleng); return ID; }
.                       return (unsigned char)yytext[0];
