//! Small helpers for putting users' text into messages.

use std::borrow::Cow;

/// Characters that would act on a terminal, or reorder what it shows, instead of being shown.
pub fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// One character for one: a control character becomes its picture, such as `␛`.
pub fn picture(character: char) -> char {
    match character {
        '\0'..='\u{1F}' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{FFFD}'),
        '\u{7F}' => '␡',
        _ if is_hidden(character) => '\u{FFFD}',
        _ => character,
    }
}

/// As [`picture`], but a tab stays a tab.
pub(crate) fn picture_or_tab(character: char) -> char {
    if character == '\t' { character } else { picture(character) }
}

/// `text` on one line, safe to print.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.contains(is_hidden) { text.chars().map(picture).collect() } else { text.into() }
}

/// `text` with its own line ends and tabs, otherwise safe to print, and ended by a line end unless it is empty.
pub fn visible_lines(text: &str) -> String {
    text.split_terminator('\n').flat_map(|line| line.chars().map(picture_or_tab).chain(['\n'])).collect()
}

/// At most `limit` characters of `text`, and `…` if there were more.
pub fn clip(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// The last `limit` characters of `text`, after `…` if there were more.
pub fn clip_start(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth_back(limit) {
        Some((start, character)) => format!("…{}", &text[start + character.len_utf8()..]).into(),
        None => text.into(),
    }
}

/// `text` between backticks, as messages quote source: short, on one line, and safe to print.
pub fn quote(text: &str) -> String {
    format!("`{}`", excerpt(text))
}

/// What [`quote`] puts between the backticks.
pub fn excerpt(text: &str) -> String {
    let clipped = clip(text, 60);
    let lines: Vec<_> = clipped.split('\n').map(|line| line.trim_matches([' ', '\t'])).collect();
    visible(&lines.join(" ").replace('\t', " ")).into_owned()
}

/// "a", "a or b", "a, b or c".
pub fn join_words(words: &[impl AsRef<str>], conjunction: &str) -> String {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    match words.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// "a, b and 3 more": the first `limit` words, and a count of the rest.
pub fn join_first(words: impl ExactSizeIterator<Item = String>, limit: usize) -> String {
    let rest = words.len().saturating_sub(limit);
    join_words(&Vec::from_iter(words.take(limit).chain((rest > 0).then(|| format!("{rest} more")))), "and")
}

/// "1 error", "2 errors".
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(number), if number == 1 { "" } else { "s" })
}

/// "1,000,000".
pub fn thousands(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        rest => format!("{},{:03}", thousands(rest), number % 1000),
    }
}

/// The candidate that `word` is most likely a misspelling of. The first wins a tie.
pub fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    /// Bounds the work among very many similar names.
    const MAX_COMPARED: usize = 5_000;
    let length = word.chars().take(65).count();
    let allowed = match length {
        0..=2 => 0,
        3..=5 => 1,
        6..=64 => 2,
        _ => return None,
    };
    let letter_set =
        |text: &str| text.bytes().fold(0u64, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64));
    let lowered = word.to_lowercase();
    let own_letter_set = letter_set(word);
    let is_plausible = |candidate: &&str| {
        if !word.is_ascii() {
            return candidate.len().abs_diff(word.len()) <= 4 * allowed;
        }
        candidate.len().abs_diff(word.len()) <= allowed.max(1)
            && (letter_set(candidate) ^ own_letter_set).count_ones() as usize <= 2 * allowed.max(1)
    };
    candidates
        .filter(is_plausible)
        .take(MAX_COMPARED)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, candidate)| {
            distance <= allowed || (distance == 1 && length == 2 && candidate.chars().count() > 1)
        })
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
