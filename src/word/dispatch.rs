//! The one place where a word type is chosen for a size.

use super::{BigWord, Binary64, Word, Word64, Word128, WordSize};

/// Work that is written once for every [`Word`] type, for a width that is known only at run time.
pub trait WordJob {
    /// What the work gives.
    type Output;

    /// Does the work. Other words of the size are made from `zero`.
    fn run<W: Word>(self, zero: W) -> Self::Output;
}

/// The word types, fastest first.
pub(crate) enum Representation {
    Binary64(Binary64),
    Word64(Word64),
    Word128(Word128),
    Big(BigWord),
}

impl Representation {
    /// Zero of `size`, in the fastest type that also holds words of the size `beside`.
    pub(crate) fn choose(size: &WordSize, beside: &WordSize) -> Self {
        fn both<W: Word>(size: &WordSize, beside: &WordSize) -> Option<W> {
            W::zero(beside).and(W::zero(size))
        }
        both(size, beside)
            .map(Self::Binary64)
            .or_else(|| both(size, beside).map(Self::Word64))
            .or_else(|| both(size, beside).map(Self::Word128))
            .unwrap_or_else(|| Self::Big(BigWord::of(size)))
    }
}

/// Evaluates the body with `zero` bound to a zero of the type that [`Representation::choose`] picks.
macro_rules! with_word {
    ($size:expr, |$zero:ident| $body:expr) => {
        $crate::word::with_word!($size, $size, |$zero| $body)
    };
    ($size:expr, $beside:expr, |$zero:ident| $body:expr) => {
        match $crate::word::Representation::choose($size, $beside) {
            $crate::word::Representation::Binary64($zero) => $body,
            $crate::word::Representation::Word64($zero) => $body,
            $crate::word::Representation::Word128($zero) => $body,
            $crate::word::Representation::Big($zero) => $body,
        }
    };
}
pub(crate) use with_word;

impl WordSize {
    /// Runs `job` on the fastest [`Word`] type that holds this size.
    pub fn dispatch<J: WordJob>(&self, job: J) -> J::Output {
        with_word!(self, |zero| job.run(zero))
    }
}
