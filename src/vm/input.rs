//! The words of a program's input, and the values that they spell.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE};

use crate::syntax::tree::Scalar;
use calc_lr_base::source::Encoding;

/// No value is this long, so an endless word is cut here and refused.
const MAX_WORD_BYTES: usize = 1 << 16;

pub(super) struct Words<'a> {
    input: &'a mut dyn Read,
    /// Bytes that do not yet make a whole word. UTF-16 has become UTF-8 by then.
    pending: Vec<u8>,
    ready: VecDeque<String>,
    encoding: Option<Encoding>,
    utf16: Option<Decoder>,
    ended: bool,
}

impl<'a> Words<'a> {
    pub(super) fn new(input: &'a mut dyn Read) -> Self {
        Self { input, pending: Vec::new(), ready: VecDeque::new(), encoding: None, utf16: None, ended: false }
    }

    pub(super) fn next_buffered(&mut self) -> Option<String> {
        self.ready.pop_front()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.ended
    }

    /// Waits for more input.
    pub(super) fn refill(&mut self) -> io::Result<()> {
        let mut chunk = vec![0; 8192];
        let length = loop {
            match self.input.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        chunk.truncate(length);
        self.ended = length == 0;
        if self.encoding.is_none() {
            self.pending.append(&mut chunk);
            if self.pending.len() < 2 && !self.ended {
                return Ok(());
            }
            chunk = std::mem::take(&mut self.pending);
            self.choose_encoding(&chunk)?;
        }
        if let Some(decoder) = &mut self.utf16 {
            let mut text = String::with_capacity(2 * chunk.len() + 16);
            let _always_fits = decoder.decode_to_string(&chunk, &mut text, self.ended);
            chunk = text.into_bytes();
        }
        self.pending.append(&mut chunk);
        self.split_words();
        Ok(())
    }

    fn choose_encoding(&mut self, start: &[u8]) -> io::Result<()> {
        match *self.encoding.insert(Encoding::sniff(start)) {
            Encoding::Bytes => {}
            Encoding::Utf16 { big_endian } => {
                self.utf16 = Some(if big_endian { UTF_16BE } else { UTF_16LE }.new_decoder())
            }
            Encoding::Utf32 => return Err(io::Error::other(calc_lr_base::source::SourceError::Utf32)),
        }
        Ok(())
    }

    fn split_words(&mut self) {
        let last_space = self.pending.iter().rposition(u8::is_ascii_whitespace);
        let whole = match last_space {
            _ if self.ended => self.pending.len(),
            Some(space) => space + 1,
            None if self.pending.len() <= MAX_WORD_BYTES => return,
            None => after_last_wide_space(&self.pending).unwrap_or(self.pending.len()),
        };
        let (text, _) = Encoding::decode_bytes(self.pending.drain(..whole).collect());
        let is_space = |character: char| {
            character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
        };
        self.ready.extend(text.split(is_space).filter(|word| !word.is_empty()).map(str::to_owned));
    }
}

/// Where to cut a long run of words that has only non-ASCII spaces between them.
fn after_last_wide_space(bytes: &[u8]) -> Option<usize> {
    let text = bytes.utf8_chunks().next()?.valid();
    text.char_indices()
        .rfind(|(_, character)| character.is_whitespace())
        .map(|(at, space)| at + space.len_utf8())
}

#[derive(Clone, Copy, Debug)]
pub(super) enum InputError {
    NotABool,
    NotANumber,
    Comma,
    NotWhole,
    OutOfRange,
    TooLong,
    Binary,
}

/// The bits of the value that `word` spells.
pub(super) fn parse(word: &str, scalar: Scalar) -> Result<u64, InputError> {
    if word.contains('\0') {
        return Err(InputError::Binary);
    }
    if word.len() > MAX_WORD_BYTES {
        return Err(InputError::TooLong);
    }
    if scalar == Scalar::Bool {
        return word.parse::<bool>().map(u64::from).map_err(|_| InputError::NotABool);
    }
    let word =
        if word.is_ascii() { word.into() } else { std::borrow::Cow::from(word.replace(['−', '–'], "-")) };
    // Rust would also take `nan` and `inf`.
    let as_real = |text: &str| {
        if text.contains(|digit: char| digit.is_ascii_digit()) { text.parse::<f64>().ok() } else { None }
    };
    let Some(real) = as_real(&word) else {
        let has_comma = as_real(&word.replace([',', '.'], "")).is_some() && word.contains(',');
        return Err(if has_comma { InputError::Comma } else { InputError::NotANumber });
    };
    match scalar {
        Scalar::Real if real.is_finite() => Ok(real.to_bits()),
        Scalar::Int if word.contains(['.', 'e', 'E']) => Err(InputError::NotWhole),
        _ => word.parse::<i64>().map(|value| value as u64).map_err(|_| InputError::OutOfRange),
    }
}
