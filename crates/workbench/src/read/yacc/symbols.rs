//! Tells tokens from rules, and gives each token one name, however the file spells it.

use calc_lr_base::source::Span;
use calc_lr_base::text::{closest, is_hidden};
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use crate::model::error::GrammarError;
use crate::model::lexicon::Key;
use crate::read::tokens::Declared;
use crate::syntax::ast::{Term, TermKind};
use crate::syntax::yacc::items::{Entry, Item, Listing, Mention, Part, Quotes};

const ERROR: [&str; 2] = ["error", "YYerror"];
const END: &str = "YYEOF";
pub(crate) const BUILT_IN: [&str; 4] = [ERROR[0], ERROR[1], END, "YYUNDEF"];

/// What makes two mentions the same.
type Spelling = (Quotes, String);

pub(super) struct Symbols {
    is_for_grmtools: bool,
    rules: HashMap<String, Span>,
    /// The name for each spelling of a token.
    names: HashMap<Spelling, String>,
    taken: HashSet<String>,
    tokens: Declared,
    undefined: IndexMap<String, Vec<Span>>,
    mistakes: Vec<GrammarError>,
}

impl Symbols {
    pub(super) fn new(items: &[Item], is_for_grmtools: bool) -> Self {
        let heads = items.iter().rev().flat_map(|item| match item {
            Item::Rule(head, _) => vec![head],
            Item::List(Listing::Nonterminals, entries) => {
                entries.iter().map(|entry| &entry.symbol.word).collect()
            }
            _ => Vec::new(),
        });
        let rules: HashMap<String, Span> = heads.map(|head| (head.text.clone(), head.span)).collect();
        let bare = items.iter().flat_map(Item::mentions).filter(|mention| mention.quotes == Quotes::None);
        let reserved = ["$", ERROR[0]].map(String::from);
        let mut symbols = Self {
            is_for_grmtools,
            taken: bare
                .map(|mention| mention.word.text.clone())
                .chain(rules.keys().cloned())
                .chain(reserved)
                .collect(),
            rules,
            names: HashMap::default(),
            tokens: Declared { is_external: true, ..Declared::default() },
            undefined: IndexMap::new(),
            mistakes: Vec::new(),
        };
        // An alias may be used above the line that declares it.
        for item in items {
            if let Item::List(Listing::Tokens, entries) = item {
                symbols.declare_with_aliases(entries);
            }
        }
        for item in items {
            if let Item::Level(level) = item {
                level.tokens.iter().for_each(|entry| symbols.declare(entry));
            }
        }
        symbols
    }

    fn declare_with_aliases(&mut self, entries: &[Entry]) {
        let mut owner: Option<&Mention> = None;
        for entry in entries {
            match owner.take().filter(|_| entry.symbol.quotes == Quotes::Double && !self.is_for_grmtools) {
                Some(owner) => {
                    let name = self.token_name(owner);
                    self.add_spelling(&entry.symbol, name);
                }
                None => {
                    self.declare(entry);
                    owner = Some(&entry.symbol).filter(|symbol| symbol.quotes != Quotes::Double);
                }
            }
        }
    }

    fn declare(&mut self, Entry { symbol, number }: &Entry) {
        if let Some(&rule) = self.rules.get(&symbol.word.text).filter(|_| symbol.quotes == Quotes::None) {
            return self.mistakes.push(GrammarError::TokenWithRule(symbol.word.span, rule));
        }
        let name = self.token_name(symbol);
        if number.as_ref().and_then(|number| super::number(&number.text)) == Some(0) {
            self.tokens.ends.push(Key::Name(name));
        }
    }

    fn spelling(&self, mention: &Mention) -> Spelling {
        (if self.is_for_grmtools { Quotes::None } else { mention.quotes }, mention.word.text.clone())
    }

    /// A token in quotes goes by its bare text, unless something else has that name or it cannot be seen.
    fn token_name(&mut self, mention: &Mention) -> String {
        let (Mention { word, quotes }, spelling) = (mention, self.spelling(mention));
        if let Some(name) = self.names.get(&spelling) {
            return name.clone();
        }
        let is_visible = !word.text.is_empty()
            && !word.text.contains(|sign: char| sign.is_whitespace() || is_hidden(sign));
        let is_own_name = self.is_for_grmtools && !self.rules.contains_key(&word.text) && word.text != "$";
        let name = match quotes {
            Quotes::None => word.text.clone(),
            _ if is_visible && (is_own_name || self.taken.insert(word.text.clone())) => word.text.clone(),
            _ => quoted(mention),
        };
        if !self.is_error(mention) {
            self.tokens.keys.insert(Key::Name(name.clone()), word.span);
        }
        self.tokens.ends.extend((name == END).then(|| Key::Name(name.clone())));
        self.add_spelling(mention, name.clone());
        name
    }

    fn add_spelling(&mut self, mention: &Mention, name: String) {
        if mention.quotes != Quotes::None {
            let with_quotes = quoted(mention);
            let escaped = with_quotes[1..with_quotes.len() - 1].to_owned();
            let aliases = [with_quotes, mention.word.text.clone(), escaped];
            self.tokens.aliases.extend(aliases.map(|alias| (alias, Key::Name(name.clone()))));
        }
        self.names.entry(self.spelling(mention)).or_insert(name);
    }

    fn is_error(&self, Mention { word, quotes }: &Mention) -> bool {
        *quotes == Quotes::None && ERROR.contains(&word.text.as_str()) && !self.is_for_grmtools
    }

    pub(super) fn is_rule(&self, mention: &Mention) -> bool {
        mention.quotes == Quotes::None && self.rules.contains_key(&mention.word.text)
    }

    pub(super) fn is_declared(&self, mention: &Mention) -> bool {
        let is_built_in =
            self.is_error(mention) || BUILT_IN[ERROR.len()..].contains(&mention.word.text.as_str());
        mention.quotes != Quotes::None
            || is_built_in
            || self.is_rule(mention)
            || self.names.contains_key(&self.spelling(mention))
    }

    /// A symbol in a rule.
    pub(super) fn used(&mut self, mention: &Mention) -> Term {
        if self.is_declared(mention) {
            return self.term(mention);
        }
        self.undefined.entry(mention.word.text.clone()).or_default().push(mention.word.span);
        Term::word(TermKind::Name, mention.word.clone())
    }

    /// A name that nothing declares becomes a token.
    pub(super) fn term(&mut self, mention: &Mention) -> Term {
        let kind = match self.is_rule(mention) {
            true => TermKind::Name(mention.word.text.clone()),
            false => match self.token_name(mention) {
                name if ERROR.contains(&name.as_str()) && !self.is_for_grmtools => TermKind::Recovery,
                name => TermKind::Name(name),
            },
        };
        Term::new(mention.word.span.start(), kind, mention.word.span.end())
    }

    /// `could_be_hidden` says whether text that could not be read might define a name.
    pub(super) fn finish(mut self, could_be_hidden: impl Fn(&str) -> bool) -> (Declared, Vec<GrammarError>) {
        const MOST_COMPARED: usize = 100;
        let mut known: Vec<&str> = self
            .taken
            .iter()
            .filter(|name| !self.undefined.contains_key(*name))
            .map(String::as_str)
            .collect();
        known.sort_unstable();
        for (index, (name, uses)) in
            self.undefined.iter().filter(|(name, _)| !could_be_hidden(name)).enumerate()
        {
            let close = (index < MOST_COMPARED).then(|| closest(name, known.iter().copied())).flatten();
            self.mistakes.push(GrammarError::Undeclared(uses.clone(), close.map(str::to_owned)));
        }
        (self.tokens, self.mistakes)
    }
}

/// As C would write it, with no white space inside single quotes.
fn quoted(Mention { word, quotes }: &Mention) -> String {
    match quotes {
        Quotes::Double => format!("{:?}", word.text),
        _ => {
            format!("'{}'", word.text.escape_debug().to_string().replace(' ', "\\x20").replace("\\\"", "\""))
        }
    }
}

impl Item {
    pub(super) fn mentions(&self) -> Vec<&Mention> {
        match self {
            Self::List(_, entries) => entries.iter().map(|entry| &entry.symbol).collect(),
            Self::Level(level) => level.tokens.iter().map(|entry| &entry.symbol).collect(),
            Self::Rule(_, choices) => {
                let parts = choices.iter().flat_map(|choice| &choice.parts);
                parts
                    .filter_map(|part| {
                        if let Part::Symbol(mention) | Part::Prec(mention) = part {
                            Some(mention)
                        } else {
                            None
                        }
                    })
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}
