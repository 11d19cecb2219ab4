//! Input that is damaged, oddly saved, or hard in some other way.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

/// A grammar whose one terminal has every character that some output format must escape.
pub const AWKWARD: &str = "S -> \"=</script>\\\"&amp;\\\\|$\\x1b\"";
/// The sentence of [`AWKWARD`].
pub const AWKWARD_INPUT: &str = "=</script>\"&amp;\\|$\x1b";
/// How a person sees that sentence.
pub const AWKWARD_SHOWN: &str = "=</script>\"&amp;\\|$␛";
/// How SVG and HTML spell that sentence.
pub const AWKWARD_AS_MARKUP: &str = "=&lt;/script&gt;&quot;&amp;amp;\\|$␛";

/// The tokens of a program whose strings hold no quotes and whose comments start with `#`.
pub fn token_spans(text: &str) -> Vec<Range<usize>> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r##"#.*|"[^"]*"|\w+[eE][-+−]\d+|[\w.]+|:=|[<>=!]=|<>|&&|\|\||\*\*|\$\$|\S"##).unwrap()
    });
    TOKEN
        .find_iter(text)
        .filter(|found| !found.as_str().starts_with('#'))
        .map(|found| found.range())
        .collect()
}

/// `text` with one token dropped, doubled, or replaced by one of `spares`.
pub fn damage(text: &str, spares: &[&str], random: &mut fastrand::Rng) -> String {
    let span = random.choice(token_spans(text)).unwrap();
    let token = &text[span.clone()];
    let replacement = match random.u8(0..3) {
        0 => " ".to_owned(),
        1 => format!("{token} {token}"),
        _ => format!(" {} ", random.choice(spares).unwrap()),
    };
    format!("{}{replacement}{}", &text[..span.start], &text[span.end..])
}

/// `text` in little-endian UTF-16.
pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// A grammar that is quick to read and slow to analyse: its automaton has over `2^size` states.
pub fn exponential_grammar(size: usize) -> String {
    let starts: Vec<String> = (0..size).map(|rule| format!("A{rule}")).collect();
    let mut text = format!("S -> {}\n", starts.join(" | "));
    for rule in 0..size {
        let others = (0..size).filter(|&other| other != rule);
        let recursive: String = others.map(|other| format!("a{other} A{rule} | ")).collect();
        text += &format!("A{rule} -> {recursive}b{rule}\n");
    }
    text
}
