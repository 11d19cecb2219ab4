//! From bytes, as people save them, to text with LF line ends.

use std::fmt;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

#[doc(hidden)]
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// Why bytes could not become a [`Source`](super::Source).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceError {
    /// They are not text.
    Binary,
    /// They are UTF-32, which is not read.
    Utf32,
    /// There are over 256 MiB of them.
    TooLarge,
}

impl fmt::Display for SourceError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Binary => "this is a binary file, not text",
            Self::Utf32 => "this file is UTF-32; save it as UTF-8",
            Self::TooLarge => "this file is over the limit of 256 MiB",
        })
    }
}

impl std::error::Error for SourceError {}

/// How a stream is encoded, judged by its first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Encoding {
    /// UTF-8, or else Windows-1252.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
    Utf32,
}

impl Encoding {
    pub fn sniff(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Self::Utf32,
            [0xFF, 0xFE, ..] => return Self::Utf16 { big_endian: false },
            [0xFE, 0xFF, ..] => return Self::Utf16 { big_endian: true },
            _ => {}
        }
        // With no mark, UTF-16 shows as ASCII characters that each have a zero byte on one side.
        let pairs = bytes[..bytes.len().min(4096)].chunks_exact(2);
        let is_ascii =
            |pair: &[u8], high: usize| pair[high] == 0 && matches!(pair[1 - high], 9..=13 | 32..=126);
        let ascii = |high: usize| pairs.clone().filter(|pair| is_ascii(pair, high)).count();
        let (little, big) = (ascii(1), ascii(0));
        if little.max(big) * 4 > pairs.len() && little.min(big) * 8 < little.max(big) {
            Self::Utf16 { big_endian: big > little }
        } else {
            Self::Bytes
        }
    }

    /// UTF-8 if that is valid, and Windows-1252 if not. The flag is set for Windows-1252.
    pub fn decode_bytes(bytes: Vec<u8>) -> (String, bool) {
        match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (WINDOWS_1252.decode(error.as_bytes()).0.into_owned(), true),
        }
    }
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, bool), SourceError> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(SourceError::TooLarge);
    }
    let (text, is_guessed) = match Encoding::sniff(&bytes) {
        Encoding::Bytes => Encoding::decode_bytes(bytes),
        Encoding::Utf16 { big_endian } => {
            (if big_endian { UTF_16BE } else { UTF_16LE }.decode_without_bom_handling(&bytes).0.into(), false)
        }
        Encoding::Utf32 => return Err(SourceError::Utf32),
    };
    if looks_binary(&text) { Err(SourceError::Binary) } else { Ok((text, is_guessed)) }
}

/// Escape and Ctrl-Z occur in text, and a few other controls are better shown in place.
fn looks_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(4096)];
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=6 | 14..=25 | 28..=31)).count();
    memchr::memchr(0, text.as_bytes()).is_some() || (controls > 3 && controls * 32 > sample.len())
}

pub(super) fn within_limit(text: String) -> Result<String, SourceError> {
    if text.len() > MAX_SOURCE_BYTES { Err(SourceError::TooLarge) } else { Ok(text) }
}

pub(super) fn normalise(mut text: String) -> Result<String, SourceError> {
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(before) = text.trim_end_matches('\n').strip_suffix('\u{1A}') {
        text.truncate(before.len());
    }
    within_limit(text)
}

#[cfg(test)]
mod tests {
    use crate::source::{Source, SourceError};

    fn text_of(bytes: &[u8]) -> Result<String, SourceError> {
        Source::decode("t", bytes.to_vec()).map(|source| source.text().to_owned())
    }

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let forms: [&[u8]; 7] = [
            b"a \xC3\xA9\nb",
            b"\xEF\xBB\xBFa \xC3\xA9\r\nb",
            b"a \xE9\rb\x1A",
            b"\xFF\xFEa\0 \0\xE9\0\r\0\n\0b\0",
            b"\xFE\xFF\0a\0 \0\xE9\0\n\0b",
            b"a\0 \0\xE9\0\n\0b\0",
            b"\0a\0 \0\xE9\0\n\0b",
        ];
        for form in forms {
            assert_eq!(text_of(form).as_deref(), Ok("a é\nb"), "{form:?}");
        }
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert_eq!(text_of(b"\x7FELF\x02\x01\x01\0\0\0\0\0"), Err(SourceError::Binary));
        assert_eq!(text_of(b"\xFF\xFE\0\0a\0\0\0"), Err(SourceError::Utf32));
    }
}
