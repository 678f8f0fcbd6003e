//! What each operation code does. The comments give the mnemonics, where n is an accumulator.

use std::cmp::Ordering;

use crate::cpu::decimal::{Cell, Sign};

/// The sign is part of an operation, and a code here has this added for minus.
pub(super) const MINUS: u64 = 100;

/// An accumulator, counted from 0.
pub(super) type Accumulator = usize;

#[derive(Clone, Copy)]
pub(super) enum Order {
    Halt { then_branch: bool },
    NoOperation,
    Branch,
    BranchIfZero(Accumulator),
    BranchIfMinus(Accumulator),
    BranchIfOverflow(Accumulator),
    BranchIfCompared(Ordering),
    OnField(FieldOrder),
    OnIndex(IndexOrder),
    Shift { coupled: bool },
}

/// The orders that take a field of storage.
#[derive(Clone, Copy)]
pub(super) enum FieldOrder {
    ZeroAndAdd(Accumulator, Operand),
    Add(Accumulator, Operand),
    Multiply,
    Divide,
    Compare(Accumulator),
    CompareMagnitudes,
    Store(Accumulator),
    /// The word keeps its own sign.
    StoreDigits(Accumulator),
    ZeroAndStore(Accumulator),
}

/// How a field is taken.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub(super) as_magnitude: bool,
    pub(super) subtracted: bool,
}

/// The orders that name an index word in place of a field.
#[derive(Clone, Copy)]
pub(super) enum IndexOrder {
    Load,
    Unload,
    ZeroAndAdd(Sign),
    Add(Sign),
    SetLimit,
    /// With the indexing portion and the limit exchanged.
    LoadInterchanged,
    BranchAndLink,
    IncrementAndBranch,
    BranchIfWithinLimit,
    BranchIfNotZero,
    BranchIfMinus,
}

/// An instruction, taken apart.
#[derive(Clone, Copy)]
pub(super) struct Decoded {
    pub(super) word: Cell,
    pub(super) order: Option<Order>,
    /// The index word that modifies its address.
    pub(super) index: u8,
    /// A field, or another index word.
    pub(super) control: u8,
    pub(super) address: u16,
}

impl Decoded {
    #[cold]
    pub(super) fn of(word: Cell) -> Self {
        let (index, control, address) = (word.digits(6, 2) as u8, word.digits(4, 2) as u8, word.digits(0, 4) as u16);
        Self { word, order: Order::of(word), index, control, address }
    }
}

/// The operation code of a word. One of letters has none.
pub(super) fn code(word: Cell) -> Option<u64> {
    (word.sign() != Sign::Alpha).then(|| word.digits(8, 2) + MINUS * u64::from(word.is_minus()))
}

impl Order {
    /// `None` for an order that is not implemented.
    pub(super) fn of(word: Cell) -> Option<Self> {
        use Order::{OnField, OnIndex};
        let code = code(word)?;
        // Where an order names an accumulator, its tens digit does, counting from 1.
        let n = (code as usize / 10 % 10).saturating_sub(1);
        let subtracted = word.is_minus();
        Some(match code {
            0 => Self::Halt { then_branch: true },                // HB
            100 => Self::Halt { then_branch: false },             // HP
            1 => Self::Branch,                                    // B
            101 => Self::NoOperation,                             // NOP
            10 | 20 | 30 => Self::BranchIfZero(n),                // BZn
            110 | 120 | 130 => Self::BranchIfMinus(n),            // BMn
            11 | 21 | 31 => Self::BranchIfOverflow(n),            // BVn
            40 => Self::BranchIfCompared(Ordering::Less),         // BL
            140 => Self::BranchIfCompared(Ordering::Greater),     // BH
            141 => Self::BranchIfCompared(Ordering::Equal),       // BE
            50 | 150 => Self::Shift { coupled: word.is_minus() }, // SRn, SR and the like

            // ZAn and ZSn, ZAA and ZSA, An and Sn, and AA and SA.
            13 | 23 | 33 | 113 | 123 | 133 => {
                OnField(FieldOrder::ZeroAndAdd(n, Operand { as_magnitude: false, subtracted }))
            }
            16 | 116 => OnField(FieldOrder::ZeroAndAdd(n, Operand { as_magnitude: true, subtracted })),
            14 | 24 | 34 | 114 | 124 | 134 => OnField(FieldOrder::Add(n, Operand { as_magnitude: false, subtracted })),
            17 | 117 => OnField(FieldOrder::Add(n, Operand { as_magnitude: true, subtracted })),

            53 => OnField(FieldOrder::Multiply),                     // M
            153 => OnField(FieldOrder::Divide),                      // D
            15 | 25 | 35 => OnField(FieldOrder::Compare(n)),         // Cn
            115 => OnField(FieldOrder::CompareMagnitudes),           // CA
            12 | 22 | 32 => OnField(FieldOrder::Store(n)),           // STn
            112 | 122 | 132 => OnField(FieldOrder::StoreDigits(n)),  // STDn
            111 | 121 | 131 => OnField(FieldOrder::ZeroAndStore(n)), // ZSTn

            45 => OnIndex(IndexOrder::Load),                          // XL
            145 => OnIndex(IndexOrder::Unload),                       // XU
            46 | 146 => OnIndex(IndexOrder::ZeroAndAdd(word.sign())), // XZA, XZS
            47 | 147 => OnIndex(IndexOrder::Add(word.sign())),        // XA, XS
            48 => OnIndex(IndexOrder::SetLimit),                      // XSN
            148 => OnIndex(IndexOrder::LoadInterchanged),             // XLIN
            2 => OnIndex(IndexOrder::BranchAndLink),                  // BLX
            49 => OnIndex(IndexOrder::IncrementAndBranch),            // BIX
            143 => OnIndex(IndexOrder::BranchIfWithinLimit),          // BCX
            44 => OnIndex(IndexOrder::BranchIfNotZero),               // BXN
            144 => OnIndex(IndexOrder::BranchIfMinus),                // BXM
            _ => return None,
        })
    }
}
