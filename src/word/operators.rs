//! Rust's operators on words.

use std::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Mul, MulAssign, Neg, Not, Shl,
    ShlAssign, Shr, ShrAssign, Sub, SubAssign,
};

use super::{BigWord, Binary64, Word, Word64, Word128};

/// The operators that every [`Word`] has, also where its type is a parameter.
///
/// | Operator | Gives |
/// |---|---|
/// | `+`, `-`, `*` | the low word of the result, as a machine leaves it; none of them panics |
/// | `&`, `\|`, `^` | [`Word::and`], [`Word::or`] and [`Word::xor`] |
/// | `<<`, `>>` | the word moved by so many bits or digits |
/// | `-`, `!` before a word | the two's or ten's complement, and the ones' or nines' |
///
/// The right operand is a word, a reference to one, or a `u64`, which is first stored in the left one's size. Each has
/// its assigning form, such as `+=`. Division can fail, so it is [`Word::checked_div`].
///
/// ```
/// use wordsize::word::{Binary64, Word, WordSize};
///
/// let mut x = Binary64::new(&WordSize::binary(16)?, 1u8)?;
/// x ^= x << 7;
/// x ^= x >> 9;
/// x ^= x << 8;
/// assert_eq!(format!("{x:#x} {:o}", x * 2 + 1), "0x8181 001403");
/// # Ok::<(), wordsize::Error>(())
/// ```
pub trait Operators:
    With<Self>
    + for<'a> With<&'a Self>
    + With<u64>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + ShlAssign<u32>
    + ShrAssign<u32>
    + Neg<Output = Self>
    + Not<Output = Self>
{
}

/// The operators of two operands, for one type of right operand.
pub trait With<Right>:
    Sized
    + Add<Right, Output = Self>
    + Sub<Right, Output = Self>
    + Mul<Right, Output = Self>
    + BitAnd<Right, Output = Self>
    + BitOr<Right, Output = Self>
    + BitXor<Right, Output = Self>
    + AddAssign<Right>
    + SubAssign<Right>
    + MulAssign<Right>
    + BitAndAssign<Right>
    + BitOrAssign<Right>
    + BitXorAssign<Right>
{
}

/// One operator and its assigning form, for one type of right operand. The left may be a word or a reference.
macro_rules! operator {
    ($word:ty, $right:ty, $Op:ident::$op:ident, $Assign:ident::$assign:ident, |$left:ident, $rhs:ident| $result:expr) => {
        impl $Op<$right> for &$word {
            type Output = $word;

            #[inline]
            fn $op(self, $rhs: $right) -> $word {
                let $left = self;
                $result
            }
        }

        impl $Op<$right> for $word {
            type Output = $word;

            #[inline]
            fn $op(self, rhs: $right) -> $word {
                $Op::$op(&self, rhs)
            }
        }

        impl $Assign<$right> for $word {
            #[inline]
            fn $assign(&mut self, rhs: $right) {
                *self = $Op::$op(&*self, rhs);
            }
        }
    };
}

/// An operator that is a method of [`Word`], for each type of right operand.
macro_rules! method_as_operator {
    ($word:ty, $method:ident, $Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        operator!($word, $word, $Op::$op, $Assign::$assign, |left, right| left.$method(&right));
        operator!($word, &$word, $Op::$op, $Assign::$assign, |left, right| left.$method(right));
        operator!($word, u64, $Op::$op, $Assign::$assign, |left, right| left.$method(&left.with_u64(right)));
    };
}

macro_rules! operators {
    ($($word:ty),*) => {$(
        method_as_operator!($word, wrapping_add, Add::add, AddAssign::add_assign);
        method_as_operator!($word, wrapping_sub, Sub::sub, SubAssign::sub_assign);
        method_as_operator!($word, wrapping_mul, Mul::mul, MulAssign::mul_assign);
        method_as_operator!($word, and, BitAnd::bitand, BitAndAssign::bitand_assign);
        method_as_operator!($word, or, BitOr::bitor, BitOrAssign::bitor_assign);
        method_as_operator!($word, xor, BitXor::bitxor, BitXorAssign::bitxor_assign);
        operator!($word, u32, Shl::shl, ShlAssign::shl_assign, |word, places| word.shift_left(places));
        operator!($word, u32, Shr::shr, ShrAssign::shr_assign, |word, places| word.shift_right(places));

        impl Neg for $word {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                self.wrapping_neg()
            }
        }

        impl Not for $word {
            type Output = Self;

            #[inline]
            fn not(self) -> Self {
                self.complement()
            }
        }

        impl With<$word> for $word {}
        impl With<&$word> for $word {}
        impl With<u64> for $word {}
        impl Operators for $word {}
    )*};
}

operators!(Binary64, Word64, Word128, BigWord);
