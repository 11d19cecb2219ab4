//! Railroad diagrams of a grammar's rules as they are written, drawn by the `railroad` crate.

mod track;

use calc_lr_base::render::escape_markup;
use calc_lr_base::source::Source;
use calc_lr_base::text::{clip, excerpt, visible};
use foldhash::HashMap;
use indexmap::{IndexMap, IndexSet};
use railroad::{self as rail, Node};

use crate::read::Definition;
use crate::syntax::ast::Rule;
use track::{Meaning, Track, TrackBuilder};

/// A longer sequence is folded into rows.
const MAX_ROW_WIDTH: i64 = 1_000;

const STYLE: &str = "svg.railroad .railroad_canvas{fill:#fff;stroke:none}svg.railroad path{stroke:#55617a;stroke-width:2px;fill:none}\
svg.railroad text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;text-anchor:middle;fill:#1c2330}\
svg.railroad text.comment{font-size:12px;font-style:italic}\
svg.railroad rect{stroke-width:1.5px;fill:#eef3fb;stroke:#4a6a9d}svg.railroad .terminal rect{fill:#fff4d6;stroke:#a87b12}\
@media (prefers-color-scheme:dark){svg.railroad .railroad_canvas{fill:#16191f}svg.railroad path{stroke:#9aa5b5}svg.railroad text{fill:#e6e9ef}\
svg.railroad rect{fill:#232c3b;stroke:#7f9bc7}svg.railroad .terminal rect{fill:#3a3220;stroke:#d1a94a}}";
const PAGE_STYLE: &str = ":root{color-scheme:light dark}body{margin:24px;font:15px/1.4 system-ui,sans-serif;background:#fff;color:#1c2330}\
h1{font-size:19px}h2{margin:18px 0 0;font:bold 15px monospace}section{overflow-x:auto}section:target h2{color:#c2570c}\
p{margin:0;font-size:13px}svg{display:block}@media (prefers-color-scheme:dark){body{background:#16191f;color:#e6e9ef}}";

struct Diagram {
    /// The rule's name, with its parameters.
    title: String,
    track: Track,
    /// The rules whose bodies name it.
    users: IndexSet<String>,
}

pub struct Diagrams<'a> {
    source: &'a Source,
    rules: IndexMap<String, Diagram>,
}

impl<'a> Diagrams<'a> {
    pub(crate) fn new(definition: &Definition, source: &'a Source) -> Self {
        let is_action: HashMap<String, bool> =
            definition.rules.iter().map(|rule| (rule.key(), rule.is_action)).collect();
        // A head can have several rules, which are drawn as one.
        let mut by_head: IndexMap<String, Vec<&Rule>> = IndexMap::new();
        let mut users: HashMap<&str, IndexSet<String>> = HashMap::default();
        for rule in definition.rules.iter().filter(|rule| !rule.is_action) {
            let head = rule.key();
            let terms =
                rule.alternatives.iter().flat_map(|each| &each.terms).flat_map(|term| term.flattened());
            for name in terms.filter_map(|term| term.name()).filter(|&name| name != head) {
                users.entry(name).or_default().insert(head.clone());
            }
            by_head.entry(head).or_default().push(rule);
        }
        let mut diagrams = IndexMap::new();
        for (head, rules) in by_head {
            let title = title(rules[0]);
            let alternatives = rules.iter().flat_map(|rule| alternatives(rule, &is_action, source)).collect();
            let track =
                track::of_rule(&Track::Rule { label: title.clone(), name: head.clone() }, alternatives);
            let users = users.remove(head.as_str()).unwrap_or_default();
            diagrams.insert(head, Diagram { title, track, users });
        }
        Self { source, rules: diagrams }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.rules.keys().map(String::as_str)
    }

    pub(crate) fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.rules.retain(|name, _| is_kept(name));
    }

    /// One SVG, with each rule under its name.
    pub(crate) fn picture(&self) -> String {
        let titled = |rule: &Diagram| -> [Box<dyn Node>; 2] {
            let mut title = rail::Comment::new(visible(&rule.title).into_owned());
            title.attr("style".into()).or_insert("font-weight:bold;font-style:normal".into());
            [Box::new(title), self.with_ends(&rule.track, false)]
        };
        let mut diagram = sized(rail::VerticalGrid::new(self.rules.values().flat_map(titled).collect()));
        diagram.add_css(STYLE);
        format!("{diagram}\n")
    }

    /// One HTML file, in which each name of a rule is a link to it.
    pub(crate) fn page(&self) -> String {
        let text = |text: &str| escape_markup(&visible(text));
        let section = |(index, rule): (usize, &Diagram)| {
            let link =
                |user: &String| Some(format!("<a href=\"{}\">{}</a>", self.address(user)?, text(user)));
            let users: Vec<String> = rule.users.iter().filter_map(link).collect();
            let users =
                if users.is_empty() { String::new() } else { format!("<p>Used in {}</p>", users.join(", ")) };
            format!(
                "<section id=\"rule-{index}\"><h2>{}</h2>\n{}{users}</section>\n",
                text(&rule.title),
                sized(self.with_ends(&rule.track, true))
            )
        };
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{name}</title>\n<style>{PAGE_STYLE}{STYLE}</style>\n</head>\n<body>\n<h1>{name}</h1>\n{}</body>\n</html>\n",
            self.rules.values().enumerate().map(section).collect::<String>(),
            name = text(self.source.name()),
        )
    }

    fn address(&self, rule: &str) -> Option<String> {
        self.rules.get_index_of(rule).map(|index| format!("#rule-{index}"))
    }

    fn with_ends(&self, track: &Track, has_links: bool) -> Box<dyn Node> {
        Box::new(rail::Sequence::<Box<dyn Node>>::new(vec![
            Box::new(rail::SimpleStart),
            self.node(track, has_links),
            Box::new(rail::SimpleEnd),
        ]))
    }

    fn node(&self, track: &Track, has_links: bool) -> Box<dyn Node> {
        let node = |track: &Track| self.node(track, has_links);
        match track {
            Track::Terminal(text) => Box::new(rail::Terminal::new(terminal_label(text))),
            Track::Comment(text) => Box::new(rail::Comment::new(excerpt(text))),
            Track::Rule { label, name } => {
                let label = rail::NonTerminal::new(excerpt(label));
                match self.address(name) {
                    Some(address) if has_links => Box::new(rail::Link::new(label, address)),
                    _ => Box::new(label),
                }
            }
            Track::Sequence(steps) => folded(steps.iter().map(node)),
            Track::OneOf(tracks) => Box::new(rail::Choice::new(tracks.iter().map(node).collect())),
            Track::Optional(inner) => Box::new(rail::Optional::new(node(inner))),
            Track::Loop { body, separator } => Box::new(rail::Repeat::new(node(body), node(separator))),
        }
    }
}

fn title(rule: &Rule) -> String {
    if rule.parameters.is_empty() {
        return rule.key();
    }
    let parameters: Vec<&str> = rule.parameters.iter().map(|parameter| parameter.text.as_str()).collect();
    format!("{}<{}>", rule.key(), parameters.join(", "))
}

/// `is_action` has every rule's name, with whether it stands for a mid-rule action.
fn alternatives(rule: &Rule, is_action: &HashMap<String, bool>, source: &Source) -> Vec<Vec<Track>> {
    let meaning = |name: &str| match is_action.get(name) {
        Some(true) => Meaning::Nothing,
        Some(false) => Meaning::Rule,
        None if rule.parameters.iter().any(|parameter| parameter.text == name) => Meaning::Rule,
        None => Meaning::Token,
    };
    let builder = TrackBuilder { source, meaning: &meaning };
    rule.alternatives.iter().map(|each| builder.steps(each)).collect()
}

/// SVG drops spaces at the ends of a text, so quotes keep them.
fn terminal_label(text: &str) -> String {
    let label = visible(&clip(text, 60)).into_owned();
    if label.trim() == label { label } else { format!("\"{label}\"") }
}

/// A sequence, in as many rows as its width needs.
fn folded(steps: impl Iterator<Item = Box<dyn Node>>) -> Box<dyn Node> {
    let mut rows: Vec<Vec<_>> = Vec::new();
    let mut width = 0;
    for step in steps {
        let own = step.width();
        width += own;
        match rows.last_mut() {
            Some(row) if width <= MAX_ROW_WIDTH => row.push(step),
            _ => {
                rows.push(vec![step]);
                width = own;
            }
        }
    }
    let mut rows: Vec<_> = rows.into_iter().map(rail::Sequence::new).collect();
    match rows.len() {
        0 => Box::new(rail::Empty),
        1 => Box::new(rows.remove(0)),
        _ => Box::new(rail::Stack::new(rows)),
    }
}

/// With no size of its own, a diagram would grow to fill its window.
fn sized<N: Node>(root: N) -> rail::Diagram<N> {
    let mut diagram = rail::Diagram::new(root);
    let size = diagram.compute_geometry();
    diagram.attr("width".into()).or_insert(size.width.to_string());
    diagram.attr("height".into()).or_insert(size.height.to_string());
    diagram
}
