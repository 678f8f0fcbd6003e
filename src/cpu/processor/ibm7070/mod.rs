//! The IBM 7070's fixed-point processor.
//!
//! | Register | Holds |
//! |---|---|
//! | AC1, AC2, AC3 | ten digits and a sign each, also at addresses 9991 to 9993 |
//! | OV1, OV2, OV3 | their overflow indicators |
//! | CMP | high, equal or low, from the latest compare |
//! | FOV, SGN | the field-overflow and sign-change indicators, with their switches at "sense" |
//! | IC | the address of the next instruction |
//!
//! An instruction is a sign and two digits of operation, an index word (storage 1 to 99, whose digits 2-5 are added
//! to the address), the first and last digit of a field, counted from the left, and an address. Time is counted in
//! storage cycles of 6 µs.

mod text;

use std::cmp::Ordering;

use crate::cpu::Reason;
use crate::cpu::architecture::{Architecture, Probe, Processor, Step};
use crate::cpu::contents::Form;
use crate::cpu::decimal::{Cell, Sign, halves, joined, leading_zeros, shift_and_round};
use crate::word::{Double, Signed, Word};

const WORDS: usize = 10_000;
/// The accumulators lie in the same space as storage, from this address up.
const AC1: usize = 9991;
const AC2: usize = AC1 + 1;
const AC3: usize = AC1 + 2;
const WORD: Form = Form::SignedDecimal("+-@");

pub(super) static ARCHITECTURE: Architecture = Architecture {
    cells: WORDS as u32,
    address: Form::Decimal(4),
    cell: WORD,
    word: (10, 10),
    registers: &[
        ("IC", Form::Decimal(4)),
        ("AC1", WORD),
        ("AC2", WORD),
        ("AC3", WORD),
        ("OV1", Form::LAMP),
        ("OV2", Form::LAMP),
        ("OV3", Form::LAMP),
        ("FOV", Form::LAMP),
        ("SGN", Form::LAMP),
        ("CMP", Form::Letter("-LEH")),
    ],
    origin: 325,
    patience: 100_000_000,
    mnemonics: text::mnemonics,
    encode: text::encode,
    disassemble: text::disassemble,
    constant: text::constant,
    power_on: |_| {
        Box::new(Ibm7070 {
            memory: vec![Cell::default(); WORDS],
            ic: 0,
            lamps: [false; 5],
            compared: None,
            probe: Probe::IDLE,
        })
    },
};

const FIELD_OVERFLOW: usize = 3;
const SIGN_CHANGE: usize = 4;

struct Ibm7070 {
    memory: Vec<Cell>,
    ic: usize,
    /// The three overflow indicators, field overflow and sign change.
    lamps: [bool; 5],
    compared: Option<Ordering>,
    probe: Probe,
}

/// The operation, with 100 added for minus.
fn code(order: Cell) -> Option<u64> {
    (order.sign() != Sign::Alpha).then(|| order.digits(8, 2) + 100 * u64::from(order.is_minus()))
}

/// Alpha adds as plus, and makes the sum alpha.
fn sum(left: Cell, right: Cell, subtract: bool) -> (Cell, bool) {
    let (sum, overflow) =
        left.signed().overflowing_add(&if subtract { right.signed().wrapping_neg() } else { right.signed() });
    let alpha = left.sign() == Sign::Alpha || right.sign() == Sign::Alpha;
    (if alpha { Cell::from(sum).with_sign(Sign::Alpha) } else { sum.into() }, overflow)
}

/// Plus is above minus, and minus above alpha.
fn rank(word: Cell) -> (u8, i64) {
    (2 - word.sign() as u8, if word.is_minus() { -(word.magnitude() as i64) } else { word.magnitude() as i64 })
}

/// The signed digits 2-5 of an index word.
fn indexing_portion(word: Cell) -> Cell {
    Cell::new(word.sign(), word.digits(4, 4))
}

/// Shifts right, right with rounding, left, or left as far as it will go. Gives the places moved too.
fn shifted<W: Word>(word: &W, kind: usize, count: u32) -> Result<(W, u32), Reason> {
    let count = if kind == 3 { leading_zeros(word) % word.width() } else { count };
    match kind {
        _ if count > word.width() => Err(Reason::BadOperand),
        0 => Ok((word.shift_right(count), count)),
        1 => Ok((shift_and_round(word, count), count)),
        2 | 3 => Ok((word.shift_left(count), count)),
        _ => Err(Reason::Unimplemented),
    }
}

impl Ibm7070 {
    fn store(&mut self, address: usize, word: Cell) -> Step {
        self.memory[address] = word;
        self.probe.store(address as u32)
    }

    /// The orders that take a field of storage.
    fn on_field(&mut self, code: u64, address: usize, digits: u64) -> Step {
        let (first, last) = (digits as u32 / 10, digits as u32 % 10);
        let (low, count) = (9 - last, last.checked_sub(first).ok_or(Reason::BadOperand)? + 1);
        let (word, number) = (self.memory[address], (code / 10 % 10 - 1) as usize % 3);
        let (field, accumulator) = (Cell::new(word.sign(), word.digits(low, count)), self.memory[AC1 + number]);
        // ZAA, ZSA, AA and SA take the magnitude.
        let operand = if matches!(code % 10, 6 | 7) { field.with_sign(Sign::Plus) } else { field };

        self.probe.ticks += 2;
        match (code, code % 10) {
            (53, _) => {
                let Double { high, low } = self.memory[AC3].signed().widening_mul(&field.signed());
                (self.memory[AC1], self.memory[AC2]) = (high.into(), low.into());
                self.probe.ticks += 26 + 3 * self.memory[AC3].digit_sum();
            }
            (153, _) => return self.divide(field),
            (115, _) => self.compared = Some(accumulator.magnitude().cmp(&field.magnitude())),
            (_, 5) => self.compared = Some(rank(accumulator).cmp(&rank(field))),
            (_, 3 | 6) => self.memory[AC1 + number] = if code >= 100 { operand.negated() } else { operand },
            (_, 4 | 7) => {
                let (total, overflow) = sum(accumulator, operand, code >= 100);
                self.memory[AC1 + number] = total;
                self.lamps[number] |= overflow;
                self.probe.ticks += u64::from(count) * 3 / 5;
            }
            (_, units) => {
                let kept = match (code >= 100, units) {
                    (true, 1) => Cell::new(accumulator.sign(), 0),
                    (true, _) => word,
                    _ => word.with_sign(accumulator.sign()),
                };
                self.lamps[SIGN_CHANGE] |= code < 100 && kept != word && word.magnitude() != 0 && count < 10;
                self.lamps[FIELD_OVERFLOW] |= accumulator.magnitude() >= 10u64.pow(count);
                return self.store(address, kept.with_digits(low, count, accumulator.magnitude()));
            }
        }
        Ok(())
    }

    fn divide(&mut self, divisor: Cell) -> Step {
        let (high, low) = (self.memory[AC1], self.memory[AC2]);
        self.memory[AC3] = divisor;
        let dividend = Double { high: high.signed(), low: low.with_sign(high.sign()).signed() };
        let division = Signed::checked_div_double(&dividend, &divisor.signed()).ok_or(Reason::DivideCheck)?;
        let (quotient, remainder) =
            (Cell::from(division.quotient), Cell::from(division.remainder).with_sign(high.sign()));
        let marked = |word: Cell| if divisor.sign() == Sign::Alpha { word.with_sign(Sign::Alpha) } else { word };
        (self.memory[AC1], self.memory[AC2]) = (marked(remainder), marked(quotient));
        self.probe.ticks += 60 + 6 * quotient.digit_sum();
        Ok(())
    }

    /// The address holds an accumulator, a kind of shift and a count.
    fn shift(&mut self, coupled: bool, address: usize, index: usize) -> Step {
        let (number, kind, count) = (address / 1000, address / 100 % 10, address as u32 % 100);
        let places = if coupled {
            let (moved, places) = shifted(&joined(self.memory[AC1], self.memory[AC2]), kind, count)?;
            // The sign travels with the digits.
            let Double { high, low } = halves(self.memory[if kind < 2 { AC1 } else { AC2 }].sign(), moved);
            (self.memory[AC1], self.memory[AC2]) = (high, low);
            places
        } else {
            let accumulator = self.memory[AC1..=AC3].get_mut(number.wrapping_sub(1)).ok_or(Reason::BadOperand)?;
            let (moved, places) = shifted(&accumulator.word(), kind, count)?;
            *accumulator = Cell::new(accumulator.sign(), moved.low_u64());
            places
        };
        self.probe.ticks += u64::from(places) * 2 / 3;
        if kind == 3 && index != 0 { self.set_index(index, Cell::new(Sign::Plus, places.into())) } else { Ok(()) }
    }

    fn set_index(&mut self, index: usize, portion: Cell) -> Step {
        self.store(index, self.memory[index].with_digits(4, 4, portion.magnitude()).with_sign(portion.sign()))
    }

    /// The orders that name an index word in place of a field.
    fn on_index(&mut self, code: u64, index: usize, address: usize) -> Step {
        if index == 0 {
            return Err(Reason::BadOperand);
        }
        let (word, constant) = (self.memory[index], Cell::new(Sign::of(code >= 100), address as u64));
        let (portion, limit) = (indexing_portion(word), word.digits(0, 4));
        self.probe.ticks += 2;
        match code {
            45 => return self.store(index, self.memory[address]),
            145 => return self.store(address, word),
            46 | 146 => return self.set_index(index, constant),
            47 | 147 => return self.set_index(index, sum(portion, constant, false).0),
            48 => return self.store(index, word.with_digits(0, 4, address as u64)),
            148 => {
                let loaded = self.memory[address];
                return self.store(
                    index,
                    loaded.with_digits(4, 4, loaded.digits(0, 4)).with_digits(0, 4, loaded.digits(4, 4)),
                );
            }
            2 => {
                let back = std::mem::replace(&mut self.ic, address);
                return self.set_index(index, Cell::new(Sign::Plus, back as u64));
            }
            49 => {
                let stepped = word.with_digits(4, 4, portion.magnitude() + 1);
                self.branch(stepped.digits(4, 4) <= limit, address);
                return self.store(index, stepped);
            }
            143 => self.branch(portion.magnitude() <= limit, address),
            44 => self.branch(portion.magnitude() != 0, address),
            _ => self.branch(word.is_minus(), address),
        }
        Ok(())
    }

    fn branch(&mut self, taken: bool, address: usize) {
        if taken {
            self.ic = address;
        }
    }
}

impl Processor for Ibm7070 {
    fn step(&mut self) -> Step {
        let order = self.memory[self.ic];
        self.ic = (self.ic + 1) % WORDS;
        let (code, index, middle) = (code(order).ok_or(Reason::Unimplemented)?, order.digits(6, 2), order.digits(4, 2));
        let offset = if index == 0 { Cell::default() } else { indexing_portion(self.memory[index as usize]) };
        let address = (order.digits(0, 4) as i64 + rank(offset).1).rem_euclid(WORDS as i64) as usize;
        let number = (code as usize / 10 % 10 + 2) % 3;
        self.probe.ticks += if index == 0 { 4 } else { 6 };
        match code {
            0 | 100 => {
                self.branch(code == 0, address);
                return Err(Reason::Halt);
            }
            1 | 101 => self.branch(code == 1, address),
            10 | 20 | 30 => self.branch(self.memory[AC1 + number].magnitude() == 0, address),
            110 | 120 | 130 => self.branch(self.memory[AC1 + number].is_minus(), address),
            11 | 21 | 31 => {
                let on = std::mem::take(&mut self.lamps[number]);
                self.branch(on, address);
            }
            40 => self.branch(self.compared == Some(Ordering::Less), address),
            140 => self.branch(self.compared == Some(Ordering::Greater), address),
            141 => self.branch(self.compared == Some(Ordering::Equal), address),
            12..=17 | 22..=25 | 32..=35 | 53 | 111..=117 | 121..=124 | 131..=134 | 153 => {
                return self.on_field(code, address, middle);
            }
            2 | 44..=49 | 143..=148 => return self.on_index(code, middle as usize, address),
            50 | 150 => return self.shift(code == 150, address, middle as usize),
            _ => return Err(Reason::Unimplemented),
        }
        Ok(())
    }

    fn read(&self, address: u32) -> u64 {
        self.memory[address as usize % WORDS].bits()
    }

    fn write(&mut self, address: u32, cell: u64) {
        self.memory[address as usize] = Cell::from_bits(cell);
    }

    #[inline]
    fn register(&self, number: usize) -> u64 {
        match number {
            0 => self.ic as u64,
            1..=3 => self.memory[AC1 + number - 1].bits(),
            4..=8 => self.lamps[number - 4].into(),
            _ => self.compared.map_or(0, |order| (order as i64 + 2) as u64),
        }
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number {
            0 => self.ic = value as usize,
            1..=3 => self.memory[AC1 + number - 1] = Cell::from_bits(value),
            4..=8 => self.lamps[number - 4] = value != 0,
            _ => self.compared = (value != 0).then(|| value.cmp(&2)),
        }
    }

    fn overflowed(&self) -> bool {
        self.lamps[..=FIELD_OVERFLOW].contains(&true)
    }

    fn probe(&self) -> &Probe {
        &self.probe
    }

    fn probe_mut(&mut self) -> &mut Probe {
        &mut self.probe
    }

    fn nanoseconds_a_tick(&self) -> u64 {
        6000
    }
}
