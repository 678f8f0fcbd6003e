//! Carrying out an order, with the storage cycles that it takes.

use super::orders::{Accumulator, Decoded, FieldOrder, IndexOrder, Operand, Order};
use super::{AC1, AC2, AC3, DECODED_SLOTS, FIELD_OVERFLOW, Ibm7070, SIGN_CHANGE, WORDS};
use crate::cpu::Reason;
use crate::cpu::architecture::Step;
use crate::cpu::decimal::{Cell, Sign, halves, joined, leading_zeros, shift_and_round};
use crate::word::{Double, POWERS_OF_TEN, Signed, Word};

/// Some digits of a word: the lowest position, counted from the right, and how many there are.
#[derive(Clone, Copy)]
struct Field {
    low: u32,
    count: u32,
}

impl Field {
    // Of an index word.
    const PORTION: Self = Self { low: 4, count: 4 };
    const LIMIT: Self = Self { low: 0, count: 4 };

    /// From an instruction's two digits, which are the first and the last of the field, counted from the left.
    #[inline(always)]
    fn named_by(control: usize) -> Result<Self, Reason> {
        let (first, last) = (control as u32 / 10, control as u32 % 10);
        Ok(Self { low: 9 - last, count: last.checked_sub(first).ok_or(Reason::BadOperand)? + 1 })
    }

    #[inline(always)]
    fn of(self, word: Cell) -> u64 {
        word.digits(self.low, self.count)
    }

    #[inline(always)]
    fn with_sign_of(self, word: Cell) -> Cell {
        Cell::new(word.sign(), self.of(word))
    }

    #[inline(always)]
    fn put(self, word: Cell, value: u64) -> Cell {
        word.with_digits(self.low, self.count, value)
    }
}

/// Alpha adds as plus, and makes the sum alpha.
#[inline(always)]
fn sum(left: Cell, right: Cell, subtract: bool) -> (Cell, bool) {
    let addend = if subtract { right.signed().wrapping_neg() } else { right.signed() };
    let (sum, overflow) = left.signed().overflowing_add(&addend);
    let is_alpha = left.sign() == Sign::Alpha || right.sign() == Sign::Alpha;
    (if is_alpha { Cell::from(sum).with_sign(Sign::Alpha) } else { sum.into() }, overflow)
}

fn value(word: Cell) -> i64 {
    if word.is_minus() { -(word.magnitude() as i64) } else { word.magnitude() as i64 }
}

/// What a compare goes by: plus is above minus, and minus above alpha.
fn rank(word: Cell) -> (std::cmp::Reverse<u8>, i64) {
    (std::cmp::Reverse(word.sign() as u8), value(word))
}

/// The kinds of shift, by their digit in the address.
const RIGHT: usize = 0;
const RIGHT_AND_ROUND: usize = 1;
const LEFT: usize = 2;
/// As far as it will go.
const LEFT_AND_COUNT: usize = 3;

/// The word after a shift, and the places that it moved.
fn shifted<W: Word>(word: &W, kind: usize, count: u32) -> Result<(W, u32), Reason> {
    let count = if kind == LEFT_AND_COUNT { leading_zeros(word) % word.width() } else { count };
    if count > word.width() {
        return Err(Reason::BadOperand);
    }
    match kind {
        RIGHT => Ok((word.shift_right(count), count)),
        RIGHT_AND_ROUND => Ok((shift_and_round(word, count), count)),
        LEFT | LEFT_AND_COUNT => Ok((word.shift_left(count), count)),
        _ => Err(Reason::Unimplemented),
    }
}

impl Ibm7070 {
    #[inline(always)]
    pub(super) fn execute(&mut self) -> Step {
        let (word, decoded) = (self.memory[self.ic], &mut self.decoded[self.ic % DECODED_SLOTS]);
        if decoded.word != word {
            *decoded = Decoded::of(word);
        }
        let Decoded { order, index, control, address, .. } = *decoded;
        self.ic = if self.ic + 1 == WORDS { 0 } else { self.ic + 1 };
        if word.sign() == Sign::Alpha {
            return Err(Reason::Unimplemented);
        }
        let (address, control) = (self.indexed(address.into(), index.into()), usize::from(control));
        match order.ok_or(Reason::Unimplemented)? {
            Order::Halt { then_branch } => {
                self.branch(then_branch, address);
                return Err(Reason::Halt);
            }
            Order::NoOperation => {}
            Order::Branch => self.branch(true, address),
            Order::BranchIfZero(n) => self.branch(self.accumulator(n).magnitude() == 0, address),
            Order::BranchIfMinus(n) => self.branch(self.accumulator(n).is_minus(), address),
            Order::BranchIfOverflow(n) => {
                let was_on = std::mem::take(&mut self.lamps[n]);
                self.branch(was_on, address);
            }
            Order::BranchIfCompared(outcome) => self.branch(self.compared == Some(outcome), address),
            Order::OnField(order) => return self.on_field(order, Field::named_by(control)?, address),
            Order::OnIndex(order) => return self.on_index(order, control, address),
            Order::Shift { coupled } => return self.shift(coupled, address, control),
        }
        Ok(())
    }

    /// This also counts the cycles that fetching the instruction and its index word take.
    #[inline(always)]
    fn indexed(&mut self, address: usize, index: usize) -> usize {
        self.probe.ticks += 4;
        if index == 0 {
            return address;
        }
        self.probe.ticks += 2;
        let offset = value(Field::PORTION.with_sign_of(self.memory[index]));
        (address as i64 + offset).rem_euclid(WORDS as i64) as usize
    }

    fn accumulator(&self, n: Accumulator) -> Cell {
        self.memory[AC1 + n]
    }

    fn store(&mut self, address: usize, word: Cell) -> Step {
        self.memory[address] = word;
        self.probe.store(address as u32)
    }

    fn branch(&mut self, taken: bool, address: usize) {
        if taken {
            self.ic = address;
        }
    }

    #[inline(always)]
    fn on_field(&mut self, order: FieldOrder, field: Field, address: usize) -> Step {
        let word = self.memory[address];
        let contents = field.with_sign_of(word);
        let taken_as = |operand: Operand| if operand.as_magnitude { contents.with_sign(Sign::Plus) } else { contents };
        self.probe.ticks += 2;
        match order {
            FieldOrder::ZeroAndAdd(n, operand) => {
                self.memory[AC1 + n] = if operand.subtracted { taken_as(operand).negated() } else { taken_as(operand) };
            }
            FieldOrder::Add(n, operand) => {
                let (total, overflow) = sum(self.accumulator(n), taken_as(operand), operand.subtracted);
                self.memory[AC1 + n] = total;
                self.lamps[n] |= overflow;
                self.probe.ticks += u64::from(field.count) * 3 / 5;
            }
            FieldOrder::Multiply => self.multiply(contents),
            FieldOrder::Divide => return self.divide(contents),
            FieldOrder::Compare(n) => self.compared = Some(rank(self.accumulator(n)).cmp(&rank(contents))),
            FieldOrder::CompareMagnitudes => {
                self.compared = Some(self.memory[AC1].magnitude().cmp(&contents.magnitude()));
            }
            FieldOrder::Store(n) => {
                let signed = word.with_sign(self.accumulator(n).sign());
                self.lamps[SIGN_CHANGE] |= signed != word && word.magnitude() != 0 && field.count < 10;
                return self.store_field(n, field, signed, address);
            }
            FieldOrder::StoreDigits(n) => return self.store_field(n, field, word, address),
            FieldOrder::ZeroAndStore(n) => {
                return self.store_field(n, field, Cell::new(self.accumulator(n).sign(), 0), address);
            }
        }
        Ok(())
    }

    /// Stores `word`, with an accumulator's low digits in the field.
    #[inline(always)]
    fn store_field(&mut self, n: Accumulator, field: Field, word: Cell, address: usize) -> Step {
        let digits = self.accumulator(n).magnitude();
        self.lamps[FIELD_OVERFLOW] |= digits >= POWERS_OF_TEN[field.count as usize];
        self.store(address, field.put(word, digits))
    }

    #[inline(always)]
    fn multiply(&mut self, multiplicand: Cell) {
        let multiplier = self.memory[AC3];
        let Double { high, low } = multiplier.signed().widening_mul(&multiplicand.signed());
        self.memory[AC1] = high.into();
        self.memory[AC2] = low.into();
        self.probe.ticks += 26 + 3 * multiplier.digit_sum();
    }

    fn divide(&mut self, divisor: Cell) -> Step {
        let (high, low) = (self.memory[AC1], self.memory[AC2]);
        self.memory[AC3] = divisor;
        let dividend = Double { high: high.signed(), low: low.with_sign(high.sign()).signed() };
        let division = Signed::checked_div_double(&dividend, &divisor.signed()).ok_or(Reason::DivideCheck)?;
        let quotient = Cell::from(division.quotient);
        let remainder = Cell::from(division.remainder).with_sign(high.sign());
        let marked = |word: Cell| if divisor.sign() == Sign::Alpha { word.with_sign(Sign::Alpha) } else { word };
        self.memory[AC1] = marked(remainder);
        self.memory[AC2] = marked(quotient);
        self.probe.ticks += 60 + 6 * quotient.digit_sum();
        Ok(())
    }

    /// The address holds an accumulator, a kind of shift and a count.
    fn shift(&mut self, coupled: bool, address: usize, index: usize) -> Step {
        let (number, kind, count) = (address / 1000, address / 100 % 10, address as u32 % 100);
        let places = if coupled {
            let (moved, places) = shifted(&joined(self.memory[AC1], self.memory[AC2]), kind, count)?;
            // The sign travels with the digits.
            let leaving = if matches!(kind, RIGHT | RIGHT_AND_ROUND) { AC1 } else { AC2 };
            let Double { high, low } = halves(self.memory[leaving].sign(), moved);
            self.memory[AC1] = high;
            self.memory[AC2] = low;
            places
        } else {
            let accumulator = self.memory[AC1..=AC3].get_mut(number.wrapping_sub(1)).ok_or(Reason::BadOperand)?;
            let (moved, places) = shifted(&accumulator.word(), kind, count)?;
            *accumulator = Cell::new(accumulator.sign(), moved.low_u64());
            places
        };
        self.probe.ticks += u64::from(places) * 2 / 3;
        if kind == LEFT_AND_COUNT && index != 0 {
            return self.set_portion(index, Cell::new(Sign::Plus, places.into()));
        }
        Ok(())
    }

    #[inline(always)]
    fn set_portion(&mut self, index: usize, portion: Cell) -> Step {
        self.store(index, Field::PORTION.put(self.memory[index], portion.magnitude()).with_sign(portion.sign()))
    }

    #[inline(always)]
    fn on_index(&mut self, order: IndexOrder, index: usize, address: usize) -> Step {
        if index == 0 {
            return Err(Reason::BadOperand);
        }
        let word = self.memory[index];
        let (portion, limit) = (Field::PORTION.with_sign_of(word), Field::LIMIT.of(word));
        self.probe.ticks += 2;
        match order {
            IndexOrder::Load => return self.store(index, self.memory[address]),
            IndexOrder::Unload => return self.store(address, word),
            IndexOrder::ZeroAndAdd(sign) => return self.set_portion(index, Cell::new(sign, address as u64)),
            IndexOrder::Add(sign) => {
                let (total, _) = sum(portion, Cell::new(sign, address as u64), false);
                return self.set_portion(index, total);
            }
            IndexOrder::SetLimit => return self.store(index, Field::LIMIT.put(word, address as u64)),
            IndexOrder::LoadInterchanged => {
                let loaded = self.memory[address];
                let with_portion = Field::PORTION.put(loaded, Field::LIMIT.of(loaded));
                return self.store(index, Field::LIMIT.put(with_portion, Field::PORTION.of(loaded)));
            }
            IndexOrder::BranchAndLink => {
                let way_back = std::mem::replace(&mut self.ic, address);
                return self.set_portion(index, Cell::new(Sign::Plus, way_back as u64));
            }
            IndexOrder::IncrementAndBranch => {
                let stepped = Field::PORTION.put(word, portion.magnitude() + 1);
                self.branch(Field::PORTION.of(stepped) <= limit, address);
                return self.store(index, stepped);
            }
            IndexOrder::BranchIfWithinLimit => self.branch(portion.magnitude() <= limit, address),
            IndexOrder::BranchIfNotZero => self.branch(portion.magnitude() != 0, address),
            IndexOrder::BranchIfMinus => self.branch(word.is_minus(), address),
        }
        Ok(())
    }
}
