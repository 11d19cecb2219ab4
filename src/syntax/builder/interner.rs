//! Gives each spelling one id.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::syntax::tree::NameId;
use calc_lr_base::source::Span;

const WORDS: usize = 3;
const KEY_BYTES: usize = 8 * WORDS;

/// Short names are looked up as a few machine words, padded with zeros. Hashing and comparing
/// those takes no branch on the name's length, which a processor could not predict.
#[derive(Default)]
pub(super) struct Interner {
    short: foldhash::HashMap<(u64, u64, u64), NameId>,
}

/// For each length, the bits of the key that belong to the name.
const MASKS: [[u64; WORDS]; KEY_BYTES + 1] = {
    let mut masks = [[0; WORDS]; KEY_BYTES + 1];
    let mut length = 0;
    while length < KEY_BYTES {
        masks[length + 1] = masks[length];
        masks[length + 1][length / 8] |= 0xFF << (8 * (length % 8));
        length += 1;
    }
    masks
};

impl Interner {
    #[inline(always)]
    pub(super) fn intern(
        &mut self,
        text: &str,
        span: Span,
        names: &mut IndexSet<Box<str>, RandomState>,
    ) -> NameId {
        let mut by_text = || {
            let name = &text[span.range()];
            NameId::new(names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.into()).0))
        };
        let (Some(bytes), Some(mask)) =
            (text.as_bytes()[span.start()..].first_chunk::<KEY_BYTES>(), MASKS.get(span.range().len()))
        else {
            return by_text();
        };
        let word = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]) & mask[index];
        let key = (word(0), word(1), word(2));
        self.short.get(&key).copied().unwrap_or_else(|| *self.short.entry(key).or_insert(by_text()))
    }
}
