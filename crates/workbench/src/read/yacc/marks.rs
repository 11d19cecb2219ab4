//! Marks the symbols of a Yacc file.

use calc_lr_base::navigation::{Colour, SymbolKind};
use calc_lr_base::source::Span;
use foldhash::{HashMap, HashSet};

use super::symbols::BUILT_IN;
use crate::model::lexicon::Key;
use crate::read::marks::{Identity, Marks, Place};
use crate::syntax::rust_code::word_end;
use crate::syntax::yacc::code::Code;
use crate::syntax::yacc::items::{Listing, Mention, Quotes};
use crate::syntax::yacc::lexer::{self, Lexed, Spanned, Token, name_end};

/// These cannot affect the grammar, so the lexer steps over them; but they name its symbols.
const NAMING_SYMBOLS: [&str; 6] =
    ["%type", "%destructor", "%printer", "%epp", "%avoid-insert", "%implicit-tokens"];

pub(in crate::read) fn mark(marks: &mut Marks) {
    let text = marks.source.text();
    let code = Code { text, is_rust: lexer::is_for_grmtools(text) };
    let lexed = lex_past_open_braces(code);
    let items: Vec<&[Spanned]> = lexed.tokens.chunk_by(|_, next| !next.1.starts_item()).collect();
    let mut marker = Marker {
        marks,
        code,
        rules: HashSet::default(),
        tokens: HashSet::default(),
        aliases: HashMap::default(),
    };
    items.iter().for_each(|item| marker.learn(item));
    items.iter().for_each(|item| marker.item(item));
    marker.colour_comments(0);
    lexed.tokens.iter().for_each(|token| marker.colour(token));
    if let Some(start) = lexed.rules_end {
        marker.marks.colour(Span::new(start, start + 2), Colour::Keyword);
        marker.marks.colour(Span::new(start + 2, text.len()), Colour::Foreign);
    }
}

/// After a brace that is never closed, it goes on at the next line that can start an alternative or an item.
fn lex_past_open_braces(code: Code) -> Lexed {
    /// Each costs one reading of the rest of the text.
    const MOST_OPEN_BRACES: usize = 20;
    let (text, mut lexed) = (code.text, lexer::lex(code, 0));
    for _ in 0..MOST_OPEN_BRACES {
        let broken =
            lexed.tokens.last().filter(|_| lexed.is_cut_short).and_then(|last| code.skip_trivia(last.0).ok());
        let starts_anew = |&line: &usize| {
            text[line..].starts_with(char::is_alphabetic)
                || text[line..].trim_start_matches([' ', '\t']).starts_with(['|', ';', '%'])
        };
        let next =
            broken.and_then(|at| text[at..].match_indices('\n').map(|end| at + end.0 + 1).find(starts_anew));
        let Some(next) = next else { break };
        lexed = lexer::resume(code, next, lexed);
    }
    lexed
}

struct Marker<'a, 's> {
    marks: &'a mut Marks<'s>,
    code: Code<'s>,
    rules: HashSet<String>,
    /// Those that are declared.
    tokens: HashSet<Key>,
    aliases: HashMap<String, Key>,
}

fn mentions(tokens: &[Spanned]) -> impl Iterator<Item = &Mention> {
    tokens.iter().filter_map(|token| if let Token::Symbol(mention) = &token.1 { Some(mention) } else { None })
}

impl Marker<'_, '_> {
    /// A rule, a token or an alias may be used above its declaration.
    fn learn(&mut self, item: &[Spanned]) {
        match &item[0].1 {
            Token::Head(head) => _ = self.rules.insert(head.text.clone()),
            Token::List(Listing::Tokens) => {
                let mut owner = None;
                for mention in mentions(item) {
                    match owner.take().filter(|_| mention.quotes == Quotes::Double && !self.code.is_rust) {
                        Some(owner) => _ = self.aliases.insert(mention.word.text.clone(), owner),
                        None => {
                            self.tokens.insert(self.key(mention));
                            owner = (mention.quotes != Quotes::Double).then(|| self.key(mention));
                        }
                    }
                }
            }
            _ => {}
        }
    }

    fn key(&self, Mention { word, quotes }: &Mention) -> Key {
        match quotes {
            Quotes::None => Key::Name(word.text.clone()),
            _ if self.code.is_rust && !self.rules.contains(&word.text) => Key::Name(word.text.clone()),
            Quotes::Double if let Some(owner) = self.aliases.get(&word.text) => owner.clone(),
            Quotes::Double => Key::Literal(format!("{:?}", word.text)),
            Quotes::Single => Key::Literal(word.text.clone()),
        }
    }

    fn is_alias(&self, mention: &Mention) -> bool {
        mention.quotes == Quotes::Double && self.aliases.contains_key(&mention.word.text)
    }

    fn place(&self, mention: &Mention) -> Place {
        match mention.quotes {
            Quotes::None => Place::bare(mention.word.span),
            _ if self.code.is_rust => Place::enclosed(self.marks.source, mention.word.span),
            _ => Place::Spelling(mention.word.span),
        }
    }

    fn refer(&mut self, mention: &Mention) {
        let is_built_in = mention.quotes == Quotes::None
            && BUILT_IN.contains(&mention.word.text.as_str())
            && !self.code.is_rust;
        let kind =
            if mention.quotes == Quotes::None && !is_built_in { SymbolKind::Rule } else { SymbolKind::Token };
        self.marks.refer(Identity::Symbol(self.key(mention)), kind, self.place(mention)).is_built_in =
            is_built_in;
    }

    fn declare(&mut self, mention: &Mention) {
        self.marks.define(
            Identity::Symbol(self.key(mention)),
            SymbolKind::Token,
            self.place(mention),
            mention.word.span,
        );
    }

    fn item(&mut self, item: &[Spanned]) {
        let (start, first, end) = &item[0];
        if let Token::Head(head) = first {
            let extent = Span::new(*start, item[item.len() - 1].2);
            self.marks.define(
                Identity::Symbol(Key::Name(head.text.clone())),
                SymbolKind::Rule,
                Place::bare(head.span),
                extent,
            );
            self.find_named_references(head.span, item);
        } else if matches!(first, Token::Divider) {
            self.ignored_directive(*start, *end);
        }
        for mention in mentions(item) {
            let is_rule = mention.quotes == Quotes::None && self.rules.contains(&mention.word.text);
            match first {
                Token::Define => {}
                _ if is_rule || self.is_alias(mention) => self.refer(mention),
                Token::List(Listing::Tokens) => self.declare(mention),
                Token::Level(_) if self.tokens.insert(self.key(mention)) => self.declare(mention),
                _ => self.refer(mention),
            }
        }
    }

    fn ignored_directive(&mut self, start: usize, end: usize) {
        let text = self.code.text;
        let word_end = name_end(text, start + 1).max(start + 2);
        self.marks.colour(Span::new(start, word_end), Colour::Keyword);
        let directive = text[start..word_end].replace('_', "-");
        if !NAMING_SYMBOLS.contains(&directive.as_str()) {
            return self.marks.colour(self.marks.source.trimmed(Span::new(word_end, end)), Colour::Foreign);
        }
        let arguments = lexer::lex(Code { text: &text[..end], ..self.code }, word_end).tokens;
        arguments.iter().for_each(|token| self.colour(token));
        // The second argument of `%epp` is the token's description.
        mentions(&arguments)
            .take(if directive == "%epp" { 1 } else { usize::MAX })
            .for_each(|mention| self.refer(mention));
    }

    /// Finds the symbols of a rule that an action calls by their own names, and the names that fit several.
    fn find_named_references(&mut self, head: Span, rule: &[Spanned]) {
        let text = self.code.text;
        let other_name = |span: Span| {
            let rest = text[self.code.skip_trivia(span.end()).ok()?..].strip_prefix('[')?.trim_start();
            Some(&rest[..name_end(rest, 0)])
        };
        let mut found = HashSet::default();
        for alternative in rule.split(|token| matches!(token.1, Token::Sign('|'))) {
            let actions = alternative.iter().filter(|token| matches!(token.1, Token::Code(_)));
            let names: HashSet<&str> =
                actions.flat_map(|action| referred_names(&text[action.0..action.2])).collect();
            let mut met = HashSet::default();
            for span in mentions(alternative).map(|mention| mention.word.span).chain([head]) {
                let name = other_name(span).unwrap_or(&text[span.range()]);
                if names.contains(name) {
                    found.extend(other_name(span).is_none().then_some(span));
                    self.marks.ambiguous_references += usize::from(!met.insert(name));
                }
            }
        }
        self.marks.used_by_actions.extend(found);
    }

    fn colour(&mut self, (start, token, end): &Spanned) {
        let colour = match token {
            Token::Head(_) | Token::Symbol(_) | Token::Divider | Token::Broken(_) => None,
            Token::Number(_) => Some(Colour::Number),
            Token::Code(_) => Some(Colour::Foreign),
            Token::Sign(_) => Some(Colour::Operator),
            _ => Some(Colour::Keyword),
        };
        colour.into_iter().for_each(|colour| self.marks.colour(Span::new(*start, *end), colour));
        self.colour_comments(*end);
    }

    fn colour_comments(&mut self, from: usize) {
        self.marks
            .colour_comments(Span::new(from, self.code.skip_trivia(from).unwrap_or(self.code.text.len())));
    }
}

/// The names in `$name`, `@name`, `$<type>name` and `$[name]`.
fn referred_names(action: &str) -> impl Iterator<Item = &str> {
    action.split(['$', '@']).skip(1).map(|after| {
        let after =
            after.strip_prefix('<').and_then(|tagged| tagged.split_once('>')).map_or(after, |parts| parts.1);
        after.strip_prefix('[').map_or(&after[..word_end(after, 0)], |inner| &inner[..name_end(inner, 0)])
    })
}
