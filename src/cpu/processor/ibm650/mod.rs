//! The basic IBM 650, with a drum of 2,000 words.
//!
//! | Register | Holds |
//! |---|---|
//! | UPPER, LOWER | the 20-digit accumulator, also at addresses 8003 and 8002 |
//! | DIST | the distributor, which every operand passes through; also at 8001 |
//! | CSW | the console switches, at 8000 |
//! | AR | the address of the next instruction |
//! | OV | the overflow indicator, with its switch at "sense" |
//!
//! The halves share the lower's sign, except that a remainder keeps the dividend's until the next arithmetic.
//! An instruction is a 2-digit operation, a data address and the next instruction's address. Time is counted in word
//! times of 96 µs: address A is under the heads when the count is A modulo 50.

mod calling;
mod codes;
mod placement;
mod text;
mod timing;

use crate::cpu::Reason;
use crate::cpu::architecture::{Architecture, Probe, Processor, Step};
use crate::cpu::contents::Form;
use crate::cpu::decimal::{Cell, Sign, halves, joined, leading_zeros, shift_and_round};
use crate::word::{Double, Signed, Word, Word128};
use codes::*;
pub(in crate::cpu) use placement::of as placement_on_the_drum;
pub(in crate::cpu) use text::code as code_of_650;
use timing::Spacing;

const WORDS: u64 = 2000;
const BAND: u64 = 50;
/// The console switches, the distributor, the lower and the upper answer to addresses from here up.
const SWITCHES: u64 = 8000;
/// The lowest positions of an instruction's parts. The addresses have four digits.
const OPERATION: u32 = 8;
const DATA_ADDRESS: u32 = 4;
const NEXT_ADDRESS: u32 = 0;
const WORD: Form = Form::SignedDecimal("+-");

pub(super) static ARCHITECTURE: Architecture = Architecture {
    cells: WORDS as u32,
    address: Form::Decimal(4),
    cell: WORD,
    word: (10, 10),
    registers: &[
        ("AR", Form::Decimal(4)),
        ("UPPER", WORD),
        ("LOWER", WORD),
        ("DIST", WORD),
        ("CSW", WORD),
        ("OV", Form::LAMP),
    ],
    parts: &[],
    usual_cells: 1,
    result: "LOWER",
    stack: None,
    refresh: None,
    monitor: None,
    call: calling::sequence,
    floating: None,
    origin: 100,
    patience: 100_000_000,
    meanings: include_str!("meanings.txt"),
    mnemonics: text::mnemonics,
    encode: text::encode,
    disassemble: text::disassemble,
    constant: |word| format!("DC {}", Cell::from_bits(word)),
    power_on: |_| {
        let [upper, lower, distributor, switches] = [Cell::default(); 4];
        let drum = vec![Cell::default(); WORDS as usize];
        let (overflow, probe) = (false, Probe::IDLE);
        Box::new(Ibm650 { drum, next: 0, upper, lower, distributor, switches, overflow, busy_until: 0, probe })
    },
};

#[derive(Clone)]
struct Ibm650 {
    drum: Vec<Cell>,
    next: u64,
    upper: Cell,
    lower: Cell,
    distributor: Cell,
    switches: Cell,
    overflow: bool,
    /// When the latest multiplication or division ends. The next instruction is sought meanwhile, and then waits.
    busy_until: u64,
    probe: Probe,
}

impl Ibm650 {
    #[inline(always)]
    fn word(&self, address: u64) -> Option<Cell> {
        match address.checked_sub(SWITCHES) {
            Some(number) => [self.switches, self.distributor, self.lower, self.upper].get(number as usize).copied(),
            None => self.drum.get(address as usize).copied(),
        }
    }

    /// Waits for the drum to bring a word under the heads.
    #[inline(always)]
    fn wait_for(&mut self, address: u64) {
        if address < WORDS {
            // The count plus this wait is the address, modulo a band.
            self.probe.ticks += BAND - 1 - (self.probe.ticks + (WORDS - 1 - address)) % BAND;
        }
    }

    fn pass(&mut self, spacing: Spacing) {
        self.probe.ticks += spacing.after(self.probe.ticks);
    }

    /// The time from an instruction to what it does first, which cannot be while the accumulator is busy.
    fn begin(&mut self, spacing: Spacing) {
        self.pass(spacing);
        self.probe.ticks = self.probe.ticks.max(self.busy_until);
    }

    #[inline(always)]
    fn fetch(&mut self, address: u64) -> Result<Cell, Reason> {
        self.wait_for(address);
        self.word(address).ok_or(Reason::BadAddress)
    }

    #[inline(always)]
    fn load(&mut self, address: u64) -> Result<Cell, Reason> {
        self.begin(timing::TO_OPERAND);
        self.distributor = self.fetch(address)?;
        Ok(self.distributor)
    }

    #[inline(always)]
    fn store(&mut self, address: u64, word: Cell, to_operand: Spacing) -> Step {
        self.distributor = word;
        self.begin(to_operand);
        self.wait_for(address);
        self.pass(timing::AFTER_TRANSFER);
        *self.drum.get_mut(address as usize).ok_or(Reason::BadAddress)? = word;
        self.probe.store(address as u32)
    }

    fn accumulator(&self) -> Word128 {
        joined(self.upper, self.lower)
    }

    fn set_accumulator(&mut self, sign: Sign, magnitude: Word128) {
        let Double { high, low } = halves(sign, magnitude);
        self.upper = high;
        self.lower = low;
    }

    /// The twelve orders that add.
    #[inline(always)]
    fn add(&mut self, code: u64, word: Cell) {
        self.pass(timing::AFTER_ADD);
        let zero = Cell::default();
        let resets = code >= RAU;
        if resets {
            self.upper = zero;
            self.lower = zero;
        }
        let plain = if resets { code - (RAU - AU) } else { code };
        let addend = if matches!(plain, AU | SU) { joined(word, zero) } else { joined(zero, word) };
        let word_counts_as_minus = word.is_minus() && !matches!(plain, AABL | SABL);
        let minus = word_counts_as_minus != matches!(plain, SU | SL | SABL);
        let accumulator = Signed::sign_magnitude(self.lower.is_minus(), self.accumulator());
        let (sum, overflow) = accumulator.overflowing_add(&Signed::sign_magnitude(minus, addend));
        // Unlike signs that cancel give plus zero.
        let cancelled = sum.word().is_zero() && minus != accumulator.is_minus();
        self.overflow |= overflow;
        self.set_accumulator(Sign::of(sum.is_minus() && !cancelled), *sum.word());
    }

    #[inline(always)]
    fn multiply(&mut self, word: Cell) {
        self.busy_until = self.probe.ticks + timing::multiplication(self.upper.digit_sum());
        self.pass(timing::AFTER_MULTIPLY);
        let product = self.upper.with_sign(self.lower.sign()).signed().widening_mul(&word.signed());
        // Whatever was left in the lower is shifted up as the product forms, and ends in the upper.
        let (upper, carry) = product.high.word().carrying_add(&self.lower.word(), false);
        self.lower = product.low.into();
        self.upper = Cell::new(self.lower.sign(), upper.low_u64());
        self.overflow |= carry;
    }

    fn divide(&mut self, word: Cell, keep_remainder: bool) -> Step {
        let dividend = Double { high: self.upper.with_sign(self.lower.sign()).signed(), low: self.lower.signed() };
        let division = Signed::checked_div_double(&dividend, &word.signed());
        self.overflow |= division.is_none();
        let division = division.ok_or(Reason::Overflow)?;
        self.lower = division.quotient.into();
        self.upper = if keep_remainder { division.remainder.into() } else { Cell::new(self.lower.sign(), 0) };
        self.busy_until = self.probe.ticks + timing::division(self.lower.digit_sum());
        self.pass(timing::AFTER_DIVIDE);
        Ok(())
    }

    fn shift(&mut self, code: u64, units: u32) {
        let whole = self.accumulator();
        let zero_as_ten = if units == 0 { 10 } else { units };
        let (places, moved) = match code {
            SRT => (units, whole.shift_right(units)),
            SRD => (zero_as_ten, shift_and_round(&whole, zero_as_ten)),
            SLT => (units, whole.shift_left(units)),
            _ => self.shift_and_count(whole, zero_as_ten),
        };
        self.begin(timing::TO_OPERAND);
        self.probe.ticks += timing::shift(places);
        self.set_accumulator(self.lower.sign(), moved);
    }

    /// Shifts out up to `most` leading zeros. The count starts from the complement of `most`, and goes into the two
    /// lowest digits.
    fn shift_and_count(&mut self, whole: Word128, most: u32) -> (u32, Word128) {
        let places = leading_zeros(&whole).min(most);
        self.overflow |= leading_zeros(&whole) > most;
        let count = if places == 0 { 0 } else { 10 - most + places };
        let with_room = whole.shift_left(places).shift_right(2).shift_left(2);
        (places, with_room + u64::from(count))
    }

    /// Finds the first word that is no smaller than the distributor, and puts its address in the lower.
    fn look_up(&mut self, address: u64) -> Step {
        // A table skips the last two words of each band, and the search always starts with a whole band.
        let (start, key) = (address - address % BAND, self.distributor.magnitude());
        let found = (start..WORDS).find(|&at| at % BAND < BAND - 2 && self.drum[at as usize].magnitude() >= key);
        let found = found.ok_or(Reason::BadAddress)?;
        self.begin(timing::TO_OPERAND);
        self.wait_for(start);
        self.probe.ticks += timing::search(found - start);
        self.lower = self.lower.with_digits(DATA_ADDRESS, 4, found + address % BAND);
        Ok(())
    }

    #[inline(always)]
    fn branch(&mut self, taken: bool, address: u64, timing: timing::Branch) {
        self.begin(if taken { timing.taken } else { timing.not_taken });
        if taken {
            self.next = address;
        }
    }
}

impl Processor for Ibm650 {
    #[inline(always)]
    fn step(&mut self) -> Step {
        let order = self.fetch(self.next)?;
        let (code, data) = (order.digits(OPERATION, 2), order.digits(DATA_ADDRESS, 4));
        self.next = order.digits(NEXT_ADDRESS, 4);
        match code {
            NOOP => self.branch(false, data, timing::OTHER_BRANCH),
            STOP => {
                self.begin(timing::HALT);
                return Err(Reason::Halt);
            }
            AU | SU | AL..=SABL | RAU | RSU | RAL..=RSABL => {
                let word = self.load(data)?;
                self.add(code, word);
            }
            DIV | DIVRU => {
                let word = self.load(data)?;
                return self.divide(word, code == DIV);
            }
            MULT => {
                let word = self.load(data)?;
                self.multiply(word);
            }
            STL => return self.store(data, self.lower, timing::TO_STORE_LOWER),
            STU => return self.store(data, self.upper, timing::TO_STORE_UPPER),
            STDA | STIA => {
                let field = if code == STDA { DATA_ADDRESS } else { NEXT_ADDRESS };
                let word = self.distributor.with_digits(field, 4, self.lower.digits(field, 4));
                return self.store(data, word, timing::TO_STORE_ADDRESS);
            }
            STD => return self.store(data, self.distributor, timing::TO_OPERAND),
            SRT | SRD | SLT | SCT => self.shift(code, data as u32 % 10),
            BRNZU => self.branch(self.upper.magnitude() != 0, data, timing::ON_UPPER),
            BRNZ => self.branch(!self.accumulator().is_zero(), data, timing::ON_ACCUMULATOR),
            BRMIN => self.branch(self.lower.is_minus(), data, timing::ON_MINUS),
            BROV => {
                let was_on = std::mem::take(&mut self.overflow);
                self.branch(was_on, data, timing::ON_OVERFLOW);
            }
            LD => {
                self.load(data)?;
                self.pass(timing::AFTER_TRANSFER);
            }
            TLU => return self.look_up(data),
            // An 8 in that position of the distributor branches and a 9 does not; anything else stops the machine.
            BRD10..=BRD9 => {
                let position = if code == BRD10 { 9 } else { code - BRD10 - 1 };
                let digit @ (8 | 9) = self.distributor.digits(position as u32, 1) else {
                    return Err(Reason::BadOperand);
                };
                self.branch(digit == 8, data, timing::OTHER_BRANCH);
            }
            _ => return Err(Reason::Unimplemented),
        }
        Ok(())
    }

    fn read(&self, address: u32) -> u64 {
        self.word(address.into()).unwrap_or_default().bits()
    }

    fn write(&mut self, address: u32, cell: u64) {
        self.drum[address as usize] = Cell::from_bits(cell);
    }

    #[inline]
    fn register(&self, number: usize) -> u64 {
        match number {
            0 => self.next,
            5 => self.overflow.into(),
            _ => [self.upper, self.lower, self.distributor, self.switches][number - 1].bits(),
        }
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number {
            0 => self.next = value,
            5 => self.overflow = value != 0,
            _ => {
                let words = [&mut self.upper, &mut self.lower, &mut self.distributor, &mut self.switches];
                *words[number - 1] = Cell::from_bits(value);
            }
        }
    }

    fn overflowed(&self) -> bool {
        self.overflow
    }

    fn probe(&self) -> &Probe {
        &self.probe
    }

    fn probe_mut(&mut self) -> &mut Probe {
        &mut self.probe
    }

    fn nanoseconds_a_tick(&self) -> u64 {
        96_000
    }
}
