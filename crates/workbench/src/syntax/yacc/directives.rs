//! The directives of POSIX Yacc, Bison, Berkeley Yacc, goyacc and grmtools.

use crate::syntax::code::yacc_name_end;
use crate::syntax::item::{Associativity, ConflictKind, ItemKind, ListKind};
use crate::syntax::itemwise::Terminal;

pub(super) enum Directive {
    /// The parser reads it and its arguments.
    Parsed(Terminal),
    /// `%type` or its like, whose symbols matter only to an editor.
    InertList,
    /// `%dprec` or `%merge`, which has one argument and guides a GLR parser at run time.
    GlrHint,
    /// It cannot affect the grammar.
    Ignored,
}

const MEANINGFUL: &str = "%token %nterm %start %left %right %nonassoc %precedence %prec %empty %expect %expect-rr \
    %define %glr-parser %dprec %merge %no-default-prec";
const IGNORED: &str = "%code %debug %defines %destructor %error-verbose %file-prefix %fixed-output-files %header \
    %ident %initial-action %language %lex-param %locations %name-prefix %no-lines %nondeterministic-parser \
    %output %param %parse-param %printer %pure-parser %require %skeleton %token-table %type %union %verbose \
    %yacc %error";
const OF_GRMTOOLS: &str =
    "%actiontype %avoid-insert %epp %expect-unused %grmtools %implicit-tokens %parse-generics";

impl Directive {
    pub(super) fn named(name: &str) -> Option<Self> {
        let flag = |item| Terminal::Flag(Box::new(item));
        Some(Self::Parsed(match name.replace('_', "-").as_str() {
            "%token" | "%term" => Terminal::List(ListKind::Tokens),
            "%nterm" => Terminal::List(ListKind::Nonterminals),
            "%start" => Terminal::List(ListKind::Starts),
            "%expect-unused" => Terminal::List(ListKind::Unused),
            "%binary" => Terminal::Level(Associativity::Nonassoc),
            "%expect" => Terminal::Expect(ConflictKind::ShiftReduce),
            "%expect-rr" => Terminal::Expect(ConflictKind::ReduceReduce),
            "%glr-parser" => flag(ItemKind::GlrParser),
            "%default-prec" => flag(ItemKind::DefaultPrec(true)),
            "%no-default-prec" => flag(ItemKind::DefaultPrec(false)),
            "%define" => Terminal::Define,
            "%prec" => Terminal::Prec,
            "%empty" => Terminal::Empty,
            "%dprec" | "%merge" => return Some(Self::GlrHint),
            "%type" | "%destructor" | "%printer" | "%epp" | "%avoid-insert" | "%implicit-tokens" => {
                return Some(Self::InertList);
            }
            name if is_among(IGNORED, name) || is_among(OF_GRMTOOLS, name) => return Some(Self::Ignored),
            name => Terminal::Level(Associativity::of_directive(name)?),
        }))
    }
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

pub(in crate::syntax) fn directive_names<'a>() -> impl Iterator<Item = &'a str> {
    [MEANINGFUL, IGNORED, OF_GRMTOOLS].into_iter().flat_map(|names| names.split(' '))
}

/// Whether the file has a directive of grmtools, or one of its typed heads. The lexer needs this before it starts,
/// since it says which language the actions are in.
pub(super) fn is_for_grmtools(text: &str) -> bool {
    text.lines().any(|line| {
        if line.starts_with('%') {
            return is_among(OF_GRMTOOLS, &line[..yacc_name_end(line, 1)].replace('_', "-"));
        }
        let end = yacc_name_end(line, 0);
        end > 0 && line[end..].starts_with(" -> ") && !line.contains([';', '=']) && line.contains(':')
    })
}
