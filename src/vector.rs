//! Which of the processor's vector instructions a kernel runs on.
//!
//! A kernel is written once, and `fearless_simd` compiles it for each set of instructions.

use fearless_simd::{Level, Simd};

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vectors(Level);

impl Vectors {
    pub(crate) fn widest() -> Self {
        Self(Level::new())
    }

    /// Those that every processor of this kind has: SSE2 on x86-64, and NEON on 64-bit ARM.
    pub(crate) fn portable() -> Self {
        Self(Level::baseline())
    }

    /// Every set that it has, so that each can be tested.
    #[cfg(test)]
    pub(crate) fn all() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let between = [Level::new().as_sse4_2().map(Simd::level), Level::new().as_avx2().map(Simd::level)];
        #[cfg(not(target_arch = "x86_64"))]
        let between: [Option<Level>; 0] = [];
        let mut all = vec![Self::portable()];
        all.extend(between.into_iter().flatten().chain([Level::new()]).map(Self));
        all.dedup_by_key(|vectors| vectors.name());
        all
    }

    pub(crate) fn level(self) -> Level {
        self.0
    }

    /// As `verify` gives it.
    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Sse4_2(_) => "sse4.2",
            _ => "portable",
        }
    }

    /// Whether it takes in AVX2, as AVX-512 does.
    #[cfg(feature = "cli")]
    pub(crate) fn includes_avx2(self) -> bool {
        cfg!(target_arch = "x86_64") && self.can_fuse()
    }

    /// Whether a product and a sum of doubles can be made in one instruction, with one rounding.
    #[inline(always)]
    pub(crate) fn can_fuse(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.0.as_avx2().is_some();
        #[cfg(not(target_arch = "x86_64"))]
        cfg!(target_arch = "aarch64")
    }

    /// The set that a kernel is being compiled for.
    #[inline(always)]
    pub(crate) fn of(simd: impl Simd) -> Self {
        Self(simd.level())
    }
}
