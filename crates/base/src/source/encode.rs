//! From edits of a source's text back to the bytes of its file.

use std::fmt;

use encoding_rs::WINDOWS_1252;

use super::decode::{self, Encoding};
use super::{Edit, Patch, Span};

/// The edited text cannot be stored in the file's own encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unencodable;

impl fmt::Display for Unencodable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("its encoding cannot be kept; save it as UTF-8")
    }
}

impl std::error::Error for Unencodable {}

/// Applies `patch`, which edits a file's [`Source`](super::Source), to the file's bytes. Every other byte
/// stays, and new lines take the line end of the line that they are put in.
pub fn patched_bytes(bytes: &[u8], patch: &Patch) -> Result<Vec<u8>, Unencodable> {
    let encoding = Encoding::sniff(bytes);
    let (saved, is_guessed) = decode::decode(bytes.to_vec()).map_err(|_| Unencodable)?;
    let encode = |text: &str| match encoding {
        Encoding::Utf16 { big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Encoding::Utf16 { big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ if is_guessed => WINDOWS_1252.encode(text).0.into_owned(),
        _ => text.as_bytes().to_vec(),
    };
    let patched = encode(&as_saved(&saved, patch).ok_or(Unencodable)?.apply(&saved));
    let text_of = |bytes: &[u8]| decode::normalise(decode::decode(bytes.to_vec()).ok()?.0).ok();
    let reads_back = text_of(&patched) == text_of(bytes).map(|text| patch.apply(&text));
    if reads_back && encode(&saved) == bytes { Ok(patched) } else { Err(Unencodable) }
}

/// `patch` as edits of the text that still has its byte-order mark and its own line ends.
fn as_saved(saved: &str, patch: &Patch) -> Option<Patch> {
    let bytes = saved.as_bytes();
    let mut plain = 0;
    let mut at = saved.len() - saved.strip_prefix('\u{FEFF}').unwrap_or(saved).len();
    let mut locate = |offset: usize| {
        for _ in plain..offset {
            at += if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 };
        }
        plain = offset;
        at
    };
    let line_ends: Vec<usize> = saved.match_indices(['\r', '\n']).map(|found| found.0).collect();
    let line_end = |at: usize| {
        let next = line_ends.get(line_ends.partition_point(|&end| end < at)).or(line_ends.last());
        match next.map(|&end| (bytes[end], bytes[..end].last(), bytes.get(end + 1))) {
            Some((b'\r', _, Some(b'\n')) | (b'\n', Some(b'\r'), _)) => "\r\n",
            Some((b'\r', ..)) => "\r",
            _ => "\n",
        }
    };
    let edits = patch.edits().iter().map(|edit| {
        let span = Span::new(locate(edit.span().start()), locate(edit.span().end()));
        Edit::replace(span, edit.text().replace('\n', line_end(span.start())))
    });
    Patch::new(edits.collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Makes `é\nb` into `é\nc\nd`.
    fn patched(bytes: &[u8]) -> Result<Vec<u8>, Unencodable> {
        patched_bytes(bytes, &Patch::new(vec![Edit::replace(Span::new(3, 4), "c\nd")]).unwrap())
    }

    #[test]
    fn a_file_keeps_its_form() {
        let forms: [(&[u8], &[u8]); 6] = [
            (b"\xC3\xA9\nb", b"\xC3\xA9\nc\nd"),
            (b"\xEF\xBB\xBF\xC3\xA9\r\nb", b"\xEF\xBB\xBF\xC3\xA9\r\nc\r\nd"),
            (b"\xE9\rb\x1A", b"\xE9\rc\rd\x1A"),
            (b"\xE9\r\nb\n", b"\xE9\r\nc\nd\n"),
            (b"\xFF\xFE\xE9\0\r\0\n\0b\0", b"\xFF\xFE\xE9\0\r\0\n\0c\0\r\0\n\0d\0"),
            (b"\0\xE9\0\n\0b", b"\0\xE9\0\n\0c\0\n\0d"),
        ];
        for (before, after) in forms {
            assert_eq!(patched(before).as_deref(), Ok(after));
        }
    }

    #[test]
    fn what_would_be_lost_is_refused() {
        assert_eq!(patched(b"\xFF\xFE\xE9\0\n\0b\0\x00\xD8"), Err(Unencodable));
        assert_eq!(
            patched_bytes(b"\xE9", &Patch::new(vec![Edit::insert(0, "≠")]).unwrap()),
            Err(Unencodable)
        );
    }
}
