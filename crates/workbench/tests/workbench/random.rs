//! Small random grammars, and slow but plain ways to work out facts about them.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use test_support::json::{list, strings, text};

#[derive(Clone, Debug, PartialEq)]
pub struct Production {
    head: String,
    pub body: Vec<String>,
}

impl Production {
    fn new<'a>(head: &str, body: impl IntoIterator<Item = &'a str>) -> Self {
        Self { head: head.into(), body: body.into_iter().map(String::from).collect() }
    }
}

/// A grammar whose terminals are single letters. The first head is the start symbol.
pub struct Rules(pub Vec<Production>);

impl Rules {
    pub fn random(random: &mut fastrand::Rng) -> Self {
        let heads = &["S", "A", "B", "C"][..random.usize(2..=4)];
        let mut productions: Vec<Production> = Vec::new();
        for head in heads.iter().flat_map(|head| [head; 3]) {
            let body = (0..random.usize(0..=3)).map(|_| {
                let symbols = if random.bool() { heads } else { &["a", "b", "c"] };
                *random.choice(symbols).unwrap()
            });
            let production = Production::new(head, body);
            let is_first_of_head = productions.last().is_none_or(|last| last.head != *head);
            if !productions.contains(&production) && (is_first_of_head || random.u8(0..3) > 0) {
                productions.push(production);
            }
        }
        Self(productions)
    }

    /// Reads rules of the form `A -> b c | ε`.
    pub fn read(text: &str) -> Self {
        let mut productions = Vec::new();
        for (head, bodies) in text.replace("\n ", " ").lines().filter_map(|line| line.split_once(" -> ")) {
            for body in bodies.split(" | ") {
                productions
                    .push(Production::new(head, body.split_whitespace().filter(|&symbol| symbol != "ε")));
            }
        }
        Self(productions)
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|Production { head, body }| format!("{head} -> {}\n", body.join(" "))).collect()
    }

    fn start(&self) -> &str {
        &self.0[0].head
    }

    /// For each nonterminal, all its sentences up to a length.
    fn languages(&self, max_length: usize) -> BTreeMap<&str, BTreeSet<String>> {
        let mut known: BTreeMap<&str, BTreeSet<String>> =
            self.0.iter().map(|production| (production.head.as_str(), BTreeSet::new())).collect();
        loop {
            let before = known.clone();
            for Production { head, body } in &self.0 {
                let mut prefixes = BTreeSet::from([String::new()]);
                for symbol in body {
                    let as_terminal = BTreeSet::from([symbol.clone()]);
                    let ends = known.get(symbol.as_str()).unwrap_or(&as_terminal);
                    let joined =
                        prefixes.iter().flat_map(|prefix| ends.iter().map(|end| prefix.clone() + end));
                    prefixes = joined.filter(|text| text.len() <= max_length).collect();
                }
                known.get_mut(head.as_str()).unwrap().extend(prefixes);
            }
            if known == before {
                return known;
            }
        }
    }

    pub fn sentences(&self, max_length: usize) -> BTreeSet<String> {
        self.languages(max_length)[self.start()].clone()
    }

    /// How many trees a sentence has, counted up to `max`, which also stands for endlessly many.
    pub fn count_trees(&self, sentence: &str, max: usize) -> usize {
        // The trees so far of each nonterminal, for each range of the sentence.
        let mut known: BTreeMap<(&str, usize, usize), usize> = BTreeMap::new();
        loop {
            let trees = |symbol: &str, start: usize, end: usize| {
                known
                    .get(&(symbol, start, end))
                    .copied()
                    .unwrap_or(usize::from(symbol == &sentence[start..end]))
            };
            let mut next = BTreeMap::new();
            for Production { head, body } in &self.0 {
                for start in 0..=sentence.len() {
                    // For each end, the number of ways in which the symbols so far reach it.
                    let mut ways = BTreeMap::from([(start, 1)]);
                    for symbol in body {
                        let reach = |end| -> usize {
                            ways.range(..=end).map(|(&from, count)| count * trees(symbol, from, end)).sum()
                        };
                        ways = (start..=sentence.len()).map(|end| (end, reach(end).min(max))).collect();
                    }
                    for (end, count) in ways {
                        let total = next.entry((head.as_str(), start, end)).or_insert(0);
                        *total = max.min(*total + count);
                    }
                }
            }
            if next == known {
                return known.get(&(self.start(), 0, sentence.len())).copied().unwrap_or(0);
            }
            known = next;
        }
    }

    pub fn is_left_recursive(&self) -> bool {
        let empty_sentences = self.languages(0);
        let mut left_corners: BTreeSet<(&str, &str)> = BTreeSet::new();
        for Production { head, body } in &self.0 {
            for symbol in body {
                left_corners.insert((head, symbol));
                let is_nullable = empty_sentences.get(symbol.as_str()).is_some_and(|set| !set.is_empty());
                if !is_nullable {
                    break;
                }
            }
        }
        // Warshall's transitive closure.
        for &middle in empty_sentences.keys() {
            let pairs = left_corners.clone();
            for &(head, _) in pairs.iter().filter(|pair| pair.1 == middle) {
                left_corners.extend(pairs.iter().filter(|pair| pair.0 == middle).map(|pair| (head, pair.1)));
            }
        }
        left_corners.iter().any(|(head, corner)| head == corner)
    }

    /// Follows a leftmost derivation, using only this grammar's productions.
    pub fn derive(&self, steps: &Value) -> Vec<String> {
        let is_nonterminal = |symbol: &String| self.0.iter().any(|production| production.head == *symbol);
        let mut form = vec![self.start().to_owned()];
        for step in list(steps) {
            let production = Production::new(text(&step["head"]), strings(&step["body"]));
            let leftmost = form.iter().position(is_nonterminal).unwrap();
            assert!(
                self.0.contains(&production) && form[leftmost] == production.head,
                "{production:?} does not apply to {form:?}"
            );
            form.splice(leftmost..=leftmost, production.body);
        }
        form
    }
}
