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

mod text;
mod timing;

use crate::cpu::Reason;
use crate::cpu::architecture::{Architecture, Probe, Processor, Step};
use crate::cpu::contents::Form;
use crate::cpu::decimal::{Cell, Sign, halves, joined, leading_zeros, shift_and_round};
use crate::word::{Double, Signed, Word, Word128};
use timing::Spacing;

const WORDS: u64 = 2000;
const BAND: u64 = 50;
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
    origin: 100,
    patience: 100_000_000,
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
    fn word(&self, address: u64) -> Option<Cell> {
        match address {
            8000..=8003 => Some([self.switches, self.distributor, self.lower, self.upper][address as usize - 8000]),
            _ => self.drum.get(address as usize).copied(),
        }
    }

    /// Waits for the drum to bring a word under the heads.
    fn wait_for(&mut self, address: u64) {
        if address < WORDS {
            self.probe.ticks += (address + BAND - self.probe.ticks % BAND) % BAND;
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

    fn fetch(&mut self, address: u64) -> Result<Cell, Reason> {
        self.wait_for(address);
        self.word(address).ok_or(Reason::BadAddress)
    }

    fn load(&mut self, address: u64) -> Result<Cell, Reason> {
        self.begin(timing::TO_OPERAND);
        self.distributor = self.fetch(address)?;
        Ok(self.distributor)
    }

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
        Double { high: self.upper, low: self.lower } = halves(sign, magnitude);
    }

    /// The twelve orders that add: the units digit says what and where, and the sixties reset first.
    fn add(&mut self, code: u64, word: Cell) {
        self.pass(timing::AFTER_ADD);
        let (zero, kind) = (Cell::default(), code % 10);
        if code >= 60 {
            (self.upper, self.lower) = (zero, zero);
        }
        let addend = if kind <= 1 { joined(word, zero) } else { joined(zero, word) };
        let minus = (word.is_minus() && kind <= 6) != matches!(kind, 1 | 6 | 8);
        let accumulator = Signed::sign_magnitude(self.lower.is_minus(), self.accumulator());
        let (sum, overflow) = accumulator.overflowing_add(&Signed::sign_magnitude(minus, addend));
        // Unlike signs that cancel give plus zero.
        let cancelled = sum.word().is_zero() && minus != accumulator.is_minus();
        self.overflow |= overflow;
        self.set_accumulator(Sign::of(sum.is_minus() && !cancelled), *sum.word());
    }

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
        let (whole, full) = (self.accumulator(), if units == 0 { 10 } else { units });
        let (places, moved) = match code {
            30 => (units, whole.shift_right(units)),
            31 => (full, shift_and_round(&whole, full)),
            35 => (units, whole.shift_left(units)),
            _ => {
                let places = leading_zeros(&whole).min(full);
                self.overflow |= leading_zeros(&whole) > full;
                let count = if places == 0 { 0 } else { 10 - full + places };
                let moved = whole.shift_left(places).shift_right(2).shift_left(2);
                (places, moved.wrapping_add(&whole.with_u64(count.into())))
            }
        };
        self.begin(timing::TO_OPERAND);
        self.probe.ticks += timing::shift(places);
        self.set_accumulator(self.lower.sign(), moved);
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
        self.lower = self.lower.with_digits(4, 4, found + address % BAND);
        Ok(())
    }

    fn branch(&mut self, taken: bool, address: u64, timing: timing::Branch) {
        self.begin(if taken { timing.taken } else { timing.not_taken });
        if taken {
            self.next = address;
        }
    }
}

impl Processor for Ibm650 {
    fn step(&mut self) -> Step {
        let order = self.fetch(self.next)?;
        let (code, data) = (order.digits(8, 2), order.digits(4, 4));
        self.next = order.digits(0, 4);
        match code {
            0 => self.branch(false, data, timing::OTHER_BRANCH),
            1 => {
                self.begin(timing::HALT);
                return Err(Reason::Halt);
            }
            10 | 11 | 15..=18 | 60 | 61 | 65..=68 => self.load(data).map(|word| self.add(code, word))?,
            14 | 64 => return self.load(data).and_then(|word| self.divide(word, code == 14)),
            19 => self.load(data).map(|word| self.multiply(word))?,
            20 => return self.store(data, self.lower, timing::TO_STORE_LOWER),
            21 => return self.store(data, self.upper, timing::TO_STORE_UPPER),
            22 | 23 => {
                let field = if code == 22 { 4 } else { 0 };
                let word = self.distributor.with_digits(field, 4, self.lower.digits(field, 4));
                return self.store(data, word, timing::TO_STORE_ADDRESS);
            }
            24 => return self.store(data, self.distributor, timing::TO_OPERAND),
            30 | 31 | 35 | 36 => self.shift(code, data as u32 % 10),
            44 => self.branch(self.upper.magnitude() != 0, data, timing::ON_UPPER),
            45 => self.branch(!self.accumulator().is_zero(), data, timing::ON_ACCUMULATOR),
            46 => self.branch(self.lower.is_minus(), data, timing::ON_MINUS),
            47 => {
                let on = std::mem::take(&mut self.overflow);
                self.branch(on, data, timing::ON_OVERFLOW);
            }
            69 => self.load(data).map(|_| self.pass(timing::AFTER_TRANSFER))?,
            84 => return self.look_up(data),
            // An 8 in that position of the distributor branches and a 9 does not; anything else stops the machine.
            90..=99 => match self.distributor.digits((code as u32 + 9) % 10, 1) {
                digit @ (8 | 9) => self.branch(digit == 8, data, timing::OTHER_BRANCH),
                _ => return Err(Reason::BadOperand),
            },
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
        let [upper, lower, distributor, switches] =
            [self.upper, self.lower, self.distributor, self.switches].map(Cell::bits);
        [self.next, upper, lower, distributor, switches, self.overflow.into()][number]
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number {
            0 => self.next = value,
            5 => self.overflow = value != 0,
            _ => {
                *[&mut self.upper, &mut self.lower, &mut self.distributor, &mut self.switches][number - 1] =
                    Cell::from_bits(value)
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
