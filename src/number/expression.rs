//! Numbers as people write them: `5^13`, `2**31-1`, `1e9`, `0o17`, `1_000`, `1,000,000`.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::error::excerpt;
use crate::{Error, Result};

const MAX_LENGTH: usize = 16_384;
const MAX_NESTING: usize = 100;
const MAX_OPERATORS: usize = 1000;
/// The bits in any value met on the way.
const MAX_VALUE_BITS: u64 = 65_536;

const FORMS: &str = "write a whole number, such as 1220703125, 5^13, 2**31-1, 1e9, 0o17, 0x1F or 1_000";

/// Reads an integer, which may be negative.
///
/// # Errors
/// If the text is no whole number, or passes the limits on length, nesting or size.
pub fn parse_integer(text: &str) -> Result<BigInt> {
    Expression::parse(&without_thousands_commas(text.trim()), 10)
        .and_then(|expression| expression.evaluate(&Plain))
        .map_err(|error| match error.cause().contains(&excerpt(text.trim())) {
            true => error,
            false => error.about(format_args!("in `{}`", excerpt(text))),
        })
}

/// Reads an integer that is not negative.
///
/// # Errors
/// As [`parse_integer`], and if the value is negative.
pub fn parse_natural(text: &str) -> Result<BigUint> {
    let negative = || Error::input(format!("`{}` is negative", excerpt(text)), "give a number that is 0 or more");
    parse_integer(text)?.to_biguint().ok_or_else(negative)
}

/// Reads a count that must lie in `range`.
pub(crate) fn parse_count(text: &str, range: std::ops::RangeInclusive<u64>) -> Result<u64> {
    let value = parse_natural(text)?;
    let fix = format!("give a number from {} to {}", range.start(), range.end());
    match value.to_u64() {
        Some(count) if range.contains(&count) => Ok(count),
        Some(count) if count < *range.start() => Err(Error::input(format!("{count} is too small"), fix)),
        _ => Err(Error::limit(format!("`{}` is too large", excerpt(text)), fix)),
    }
}

/// Drops commas only where all of them stand between groups of three digits.
fn without_thousands_commas(text: &str) -> String {
    let mut groups = text.trim_start_matches(['-', '+']).split(',');
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or("");
    let grouped = (1..=3).contains(&first.len()) && digits(first) && groups.all(|g| g.len() == 3 && digits(g));
    if grouped { text.replace(',', "") } else { text.to_owned() }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    Xor,
    And,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Operator {
    /// Longer spellings come first, so that `**` is not read as `*`.
    const SPELLINGS: [(&str, Self); 13] = [
        ("**", Self::Power),
        ("^", Self::Power),
        ("<<", Self::ShiftLeft),
        (">>", Self::ShiftRight),
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("\u{2212}", Self::Subtract),
        ("*", Self::Multiply),
        ("\u{b7}", Self::Multiply),
        ("\u{d7}", Self::Multiply),
        ("/", Self::Divide),
        ("%", Self::Remainder),
        ("mod ", Self::Remainder),
    ];

    /// Those that only a calculation has.
    const LOGIC: [(&str, Self); 6] = [
        ("&", Self::And),
        ("and", Self::And),
        ("|", Self::Or),
        ("or", Self::Or),
        ("xor", Self::Xor),
        ("\u{2295}", Self::Xor),
    ];

    #[cfg(feature = "cli")]
    pub(crate) fn spelling(self) -> &'static str {
        let found = Self::SPELLINGS.iter().chain(&Self::LOGIC).find(|(_, operator)| *operator == self);
        found.map_or("", |(spelling, _)| spelling)
    }

    /// As in C.
    fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
            Self::ShiftLeft | Self::ShiftRight => 4,
            Self::Add | Self::Subtract => 5,
            Self::Multiply | Self::Divide | Self::Remainder => 6,
            Self::Power => 7,
        }
    }

    fn apply(self, left: &BigInt, right: &BigInt, most_bits: u64) -> Result<BigInt> {
        let count = |grows_by: u64| match right.to_u32() {
            _ if right.is_negative() => Err(Error::input("a negative power or shift is no whole number", FORMS)),
            Some(count) if u64::from(count) * grows_by <= most_bits => Ok(count),
            _ => Err(too_large(most_bits)),
        };
        Ok(match self {
            Self::Divide | Self::Remainder if right.is_zero() => {
                return Err(Error::input("division by zero", "use a divisor that is not 0"));
            }
            Self::Divide if !left.is_multiple_of(right) => {
                return Err(Error::input("the division leaves a remainder", FORMS));
            }
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::And => left & right,
            Self::ShiftLeft => left << count(1)?,
            Self::ShiftRight => left >> count(0)?,
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left.mod_floor(right),
            Self::Power => left.pow(count(left.bits().saturating_sub(1))?),
        })
    }
}

fn too_large(most_bits: u64) -> Error {
    Error::limit(format!("the value passes {most_bits} bits"), "write a smaller number")
}

/// A parsed expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expression {
    Number(BigInt),
    /// A label, `*` or `$` for the current address, or a numeral that has not been read.
    Name(String),
    Negative(Box<Expression>),
    Not(Box<Expression>),
    Binary(Box<Expression>, Operator, Box<Expression>),
    Call(String, Vec<Expression>),
}

impl Expression {
    /// Numbers with no prefix are read in `radix`.
    pub(crate) fn parse(text: &str, radix: u32) -> Result<Self> {
        Self::read(Parser { rest: text, radix, is_calculation: false, operators: 0 })
    }

    /// A calculation also has the logic operators. Its numerals are left as names, since they may be fractions.
    #[cfg(feature = "cli")]
    pub(crate) fn parse_calculation(text: &str, radix: u32) -> Result<Self> {
        Self::read(Parser { rest: text, radix, is_calculation: true, operators: 0 })
    }

    fn read(mut parser: Parser) -> Result<Self> {
        if parser.rest.len() > MAX_LENGTH {
            return Err(Error::limit(format!("the expression passes {MAX_LENGTH} characters"), "shorten it"));
        }
        let expression = parser.binary(0, 0)?;
        match parser.rest.trim() {
            "" => Ok(expression),
            rest if rest.starts_with(',') => {
                Err(Error::input("one number is expected here", "put commas only between groups of three digits"))
            }
            rest => {
                let fix = if parser.is_calculation { "join numbers with + - * / % ^ << >> & | or xor" } else { FORMS };
                Err(Error::input(format!("unexpected `{}`", excerpt(rest)), fix))
            }
        }
    }

    pub(crate) fn evaluate(&self, scope: &dyn Scope) -> Result<BigInt> {
        let value = match self {
            Self::Number(value) => value.clone(),
            Self::Name(text) => scope.name(text)?,
            Self::Negative(inner) => -inner.evaluate(scope)?,
            Self::Not(_) => {
                let cause = "~ inverts every position of a word, and here there is none";
                return Err(Error::input(
                    cause,
                    "give --bits, --digits or --machine, and use it outside any function or count",
                ));
            }
            Self::Binary(left, operator, right) => {
                operator.apply(&left.evaluate(scope)?, &right.evaluate(scope)?, scope.most_bits())?
            }
            Self::Call(function, arguments) => {
                let values = arguments.iter().map(|argument| argument.evaluate(scope));
                scope.call(function, &values.collect::<Result<Vec<_>>>()?)?
            }
        };
        if value.bits() > scope.most_bits() { Err(too_large(scope.most_bits())) } else { Ok(value) }
    }
}

/// What the names and functions in an expression mean. By default there are none.
pub(crate) trait Scope {
    fn name(&self, name: &str) -> Result<BigInt> {
        Err(Error::input(format!("`{}` is not a number", excerpt(name)), FORMS))
    }

    fn call(&self, function: &str, _arguments: &[BigInt]) -> Result<BigInt> {
        self.name(&format!("{function}(...)"))
    }

    fn most_bits(&self) -> u64 {
        MAX_VALUE_BITS
    }
}

/// Numbers and operators alone.
pub(crate) struct Plain;

impl Scope for Plain {}

struct Parser<'a> {
    rest: &'a str,
    radix: u32,
    is_calculation: bool,
    operators: usize,
}

impl Parser<'_> {
    fn take(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// Operands joined by operators that bind at least as tightly as `weakest`.
    fn binary(&mut self, weakest: u8, depth: usize) -> Result<Expression> {
        let mut left = self.operand(depth)?;
        loop {
            let rest = self.rest.trim_start();
            let logic =
                Operator::LOGIC.iter().filter(|(spelling, _)| self.is_calculation && starts_with_word(rest, spelling));
            let next =
                Operator::SPELLINGS.iter().filter(|(spelling, _)| rest.starts_with(spelling)).chain(logic).next();
            let Some(&(spelling, operator)) = next.filter(|(_, operator)| operator.precedence() >= weakest) else {
                return Ok(left);
            };
            self.rest = &rest[spelling.len()..];
            self.operators += 1;
            if self.operators > MAX_OPERATORS {
                return Err(Error::limit(format!("the expression passes {MAX_OPERATORS} operators"), "shorten it"));
            }
            // Powers group from the right, and the rest from the left.
            let right = self.binary(operator.precedence() + u8::from(operator != Operator::Power), depth + 1)?;
            left = Expression::Binary(Box::new(left), operator, Box::new(right));
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Expression> {
        if depth > MAX_NESTING {
            return Err(Error::limit(
                format!("the expression nests more than {MAX_NESTING} deep"),
                "use fewer brackets",
            ));
        }
        if self.take("-") || self.take("\u{2212}") {
            return Ok(Expression::Negative(Box::new(self.binary(Operator::Power.precedence(), depth + 1)?)));
        }
        let not = ["~", "not"].into_iter().find(|not| self.is_calculation && starts_with_word(self.rest, not));
        if let Some(not) = not {
            self.rest = &self.rest[not.len()..];
            return Ok(Expression::Not(Box::new(self.binary(Operator::Power.precedence(), depth + 1)?)));
        }
        if self.take("+") {
            return self.operand(depth + 1);
        }
        if self.take("(") {
            let inner = self.binary(0, depth + 1)?;
            return self.close().map(|()| inner);
        }
        if let Some(here) = ["*", "$"].into_iter().find(|here| self.take(here)) {
            return Ok(Expression::Name(here.to_owned()));
        }
        let token = self.token();
        if token.is_empty() {
            let found = if self.rest.is_empty() { "nothing".to_owned() } else { format!("`{}`", excerpt(self.rest)) };
            return Err(Error::input(format!("expected a number and found {found}"), FORMS));
        }
        if token.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return if self.is_calculation {
                Ok(Expression::Name(token))
            } else {
                literal(&token, self.radix).map(Expression::Number)
            };
        }
        if !self.take("(") {
            return Ok(Expression::Name(token));
        }
        let mut arguments = vec![self.binary(0, depth + 1)?];
        while self.take(",") {
            arguments.push(self.binary(0, depth + 1)?);
        }
        self.close().map(|()| Expression::Call(token, arguments))
    }

    fn close(&mut self) -> Result<()> {
        if self.take(")") { Ok(()) } else { Err(Error::input("a bracket is left open", "close it with `)`")) }
    }

    fn token(&mut self) -> String {
        let run =
            |text: &str| text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.').unwrap_or(text.len());
        let mut end = run(self.rest);
        // The sign in 1e+9 belongs to the number.
        let mantissa = self.rest[..end].strip_suffix(['e', 'E']).filter(|mantissa| !mantissa.is_empty());
        let scientific =
            mantissa.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'));
        let is_hex_sum = self.is_calculation && self.radix == 16;
        if scientific && !is_hex_sum && self.rest[end..].starts_with(['+', '-']) {
            end += 1 + run(&self.rest[end + 1..]);
        }
        let (token, rest) = self.rest.split_at(end);
        self.rest = rest;
        token.to_owned()
    }
}

/// In either case. A word of letters must not run on into a name.
fn starts_with_word(text: &str, word: &str) -> bool {
    let Some((start, rest)) = text.split_at_checked(word.len()) else { return false };
    let runs_on = word.starts_with(char::is_alphabetic) && rest.starts_with(char::is_alphanumeric);
    start.eq_ignore_ascii_case(word) && !runs_on
}

pub(crate) fn literal(token: &str, radix: u32) -> Result<BigInt> {
    let text = token.replace('_', "").to_lowercase();
    let in_radix = |digits: &str, radix: u32| BigInt::parse_bytes(digits.as_bytes(), radix);
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| in_radix(text.strip_prefix(prefix)?, radix));
    let suffixed = text.strip_suffix('h').and_then(|digits| in_radix(digits, 16));
    if let Some(value) = suffixed.or(prefixed).or_else(|| in_radix(&text, radix)) {
        return Ok(value);
    }
    let malformed = || Error::input(format!("`{}` is not a whole number", excerpt(token)), FORMS);
    let (mantissa, exponent) = text.split_once('e').filter(|_| radix == 10).ok_or_else(malformed)?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = in_radix(&format!("{whole}{fraction}"), 10).ok_or_else(malformed)?;
    let exponent = in_radix(exponent, 10).ok_or_else(malformed)? - fraction.len();
    let scale = Operator::Power.apply(&BigInt::from(10), &exponent.abs(), MAX_VALUE_BITS)?;
    match exponent.is_negative() {
        true => Operator::Divide.apply(&digits, &scale, MAX_VALUE_BITS).map_err(|_| malformed()),
        false => Ok(digits * scale),
    }
}
