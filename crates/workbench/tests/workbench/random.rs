//! Small random grammars, and plain ways to work out facts about them.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use test_support::json::strings;

/// Each rule is its head, then its body. The first head is the start.
pub struct Rules(pub Vec<Vec<String>>);

impl Rules {
    pub fn random(random: &mut fastrand::Rng) -> Self {
        let heads = &["S", "A", "B", "C"][..random.usize(2..=4)];
        let mut rules: Vec<Vec<String>> = Vec::new();
        for head in heads.iter().flat_map(|head| [head; 3]) {
            let body = (0..random.usize(0..=3)).map(|_| {
                if random.bool() {
                    *random.choice(heads).unwrap()
                } else {
                    random.choice(["a", "b", "c"]).unwrap()
                }
            });
            let rule = [*head].into_iter().chain(body).map(str::to_owned).collect();
            if !rules.contains(&rule)
                && (rules.last().is_none_or(|last| last[0] != *head) || random.u8(0..3) > 0)
            {
                rules.push(rule);
            }
        }
        Self(rules)
    }

    /// Reads rules of the form `A -> b c | ε`.
    pub fn read(text: &str) -> Self {
        let text = text.replace("\n ", " ");
        let rules = text.lines().filter_map(|line| line.split_once(" -> ")).flat_map(|(head, bodies)| {
            bodies.split(" | ").map(move |body| {
                [head]
                    .into_iter()
                    .chain(body.split_whitespace().filter(|symbol| *symbol != "ε"))
                    .map(str::to_owned)
                    .collect()
            })
        });
        Self(rules.collect())
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|rule| format!("{} -> {}\n", rule[0], rule[1..].join(" "))).collect()
    }

    fn is_head(&self, symbol: &str) -> bool {
        self.0.iter().any(|rule| rule[0] == symbol)
    }

    /// For each nonterminal, all its sentences of at most `most` one-letter terminals.
    fn languages(&self, most: usize) -> BTreeMap<&str, BTreeSet<String>> {
        let mut known: BTreeMap<&str, BTreeSet<String>> =
            self.0.iter().map(|rule| (rule[0].as_str(), BTreeSet::new())).collect();
        loop {
            let before = known.clone();
            for rule in &self.0 {
                let sentences = rule[1..].iter().fold(BTreeSet::from([String::new()]), |starts, symbol| {
                    let ends =
                        known.get(symbol.as_str()).cloned().unwrap_or(BTreeSet::from([symbol.clone()]));
                    starts
                        .iter()
                        .flat_map(|start| {
                            ends.iter()
                                .filter(|end| start.len() + end.len() <= most)
                                .map(move |end| format!("{start}{end}"))
                        })
                        .collect()
                });
                known.get_mut(rule[0].as_str()).unwrap().extend(sentences);
            }
            if known == before {
                return known;
            }
        }
    }

    pub fn sentences(&self, most: usize) -> BTreeSet<String> {
        self.languages(most)[self.0[0][0].as_str()].clone()
    }

    /// How many trees a sentence has, counted up to `most`, which also stands for endlessly many.
    pub fn count_trees(&self, sentence: &str, most: usize) -> usize {
        let mut known: BTreeMap<(&str, &str), usize> = BTreeMap::new();
        loop {
            let mut next = BTreeMap::new();
            for (rule, start) in
                self.0.iter().flat_map(|rule| (0..=sentence.len()).map(move |start| (rule, start)))
            {
                // For each end, the number of ways in which the symbols so far reach it.
                let mut ways = BTreeMap::from([(start, 1)]);
                for symbol in &rule[1..] {
                    let trees = |text| {
                        known.get(&(symbol.as_str(), text)).copied().unwrap_or(usize::from(symbol == text))
                    };
                    let reach = |end| {
                        ways.range(..=end)
                            .map(|(&from, count)| count * trees(&sentence[from..end]))
                            .sum::<usize>()
                    };
                    ways = (start..=sentence.len()).map(|end| (end, reach(end).min(most))).collect();
                }
                ways.into_iter().for_each(|(end, count)| {
                    *next.entry((rule[0].as_str(), start, end)).or_insert(0) += count
                });
            }
            let next = next
                .into_iter()
                .map(|((head, start, end), count)| ((head, &sentence[start..end]), count.min(most)))
                .collect();
            if next == known {
                return known.get(&(self.0[0][0].as_str(), sentence)).copied().unwrap_or(0);
            }
            known = next;
        }
    }

    pub fn is_left_recursive(&self) -> bool {
        let empties = self.languages(0);
        let mut begins_with: BTreeSet<(&str, &str)> = BTreeSet::new();
        for rule in &self.0 {
            let solid = rule[1..]
                .iter()
                .position(|symbol| empties.get(symbol.as_str()).is_none_or(BTreeSet::is_empty));
            begins_with.extend(
                rule[1..]
                    .iter()
                    .take(solid.map_or(usize::MAX, |at| at + 1))
                    .map(|corner| (rule[0].as_str(), corner.as_str())),
            );
        }
        for middle in empties.keys() {
            let (into, out_of): (Vec<_>, Vec<_>) = (
                begins_with.iter().filter(|pair| pair.1 == *middle).copied().collect(),
                begins_with.iter().filter(|pair| pair.0 == *middle).copied().collect(),
            );
            begins_with.extend(into.iter().flat_map(|from| out_of.iter().map(|to| (from.0, to.1))));
        }
        begins_with.iter().any(|(head, corner)| head == corner)
    }

    /// Follows a leftmost derivation, using only this grammar's rules.
    pub fn derive(&self, steps: &Value) -> Vec<String> {
        let mut form = vec![self.0[0][0].clone()];
        for step in steps.as_array().unwrap() {
            let rule: Vec<String> = [step["head"].as_str().unwrap()]
                .into_iter()
                .chain(strings(&step["body"]))
                .map(str::to_owned)
                .collect();
            let leftmost = form.iter().position(|symbol| self.is_head(symbol)).unwrap();
            assert!(
                self.0.contains(&rule) && form[leftmost] == rule[0],
                "{rule:?} does not apply to {form:?}"
            );
            form.splice(leftmost..=leftmost, rule[1..].iter().cloned());
        }
        form
    }
}
