//! From tokens to statements. A mistake is reported at its place, with what was probably meant.

use std::ops::Range;

use super::syntax::{Expression, Name, Statement};
use super::token::{Kind, Source, Token};
use crate::circuit::Operator;
use crate::error::excerpt;
use crate::word::WordSize;
use crate::{Error, Result};

const MAX_NESTING: usize = 100;
/// In one statement.
const MAX_OPERATORS: usize = 500;
const MAX_VARIABLES: usize = 256;

/// `||` and `&&` bind more loosely than any [`Operator`].
const EITHER: u8 = 1;
const BOTH: u8 = 2;

const STATEMENT_FORM: &str = "write `name = expression`, such as x = 5 * x + 1";

/// The statements, and the name of each variable.
pub(super) fn parse(source: &Source, tokens: &[Token], size: &WordSize) -> Result<(Vec<Statement>, Vec<String>)> {
    let mut parser = Parser { source, tokens, size, at: 0, depth: 0, operators: 0, names: Vec::new() };
    let statements = parser.statements()?;
    if parser.peek().kind != Kind::End {
        return Err(parser.refuse("this `}` closes nothing", "take it out"));
    }
    Ok((statements, parser.names))
}

/// What to write in place of a word that other languages have.
fn in_place_of(word: &str) -> Option<&'static str> {
    Some(match word.to_lowercase().as_str() {
        "for" | "while" | "do" | "loop" => "a rule is one step, and has no loops: write each turn out",
        "return" => "write `out = ...` for the output",
        "mod" => "write `%` for a remainder, as in (5 * x + 1) % 16",
        "div" => "write `/`, which rounds down",
        "xor" | "eor" => "write `^` for exclusive or",
        "and" => "write `&` for bits, or `&&` for conditions",
        "or" => "write `|` for bits, or `||` for conditions",
        "not" => "write `~` for bits, or `!` for a condition",
        "shl" | "shr" => "write `<<` or `>>` for a shift",
        "then" => "write `if (condition) statement`",
        _ => return None,
    })
}

struct Parser<'a> {
    source: &'a Source,
    tokens: &'a [Token],
    size: &'a WordSize,
    at: usize,
    depth: usize,
    operators: usize,
    names: Vec<String>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Token {
        &self.tokens[self.at]
    }

    fn sign(&self) -> &'static str {
        if let Kind::Sign(sign) = self.peek().kind { sign } else { "" }
    }

    fn word(&self) -> &'a str {
        if self.peek().kind == Kind::Name { self.source.of(self.peek()) } else { "" }
    }

    fn take(&mut self, sign: &str) -> bool {
        let is_next = self.sign() == sign;
        self.at += usize::from(is_next);
        is_next
    }

    /// An error at the next token.
    fn refuse(&self, cause: impl Into<String>, fix: impl Into<String>) -> Error {
        self.source.refuse(&self.peek().span, cause, fix)
    }

    /// The next token is not `wanted`.
    fn unexpected(&self, wanted: &str, fix: &str) -> Error {
        let found = match self.peek().kind {
            Kind::End => "the rule ends".to_owned(),
            Kind::Line => "the line ends".to_owned(),
            _ => format!("there is `{}`", excerpt(self.source.of(self.peek()))),
        };
        let fix = match self.sign() {
            ">>>" | ">>>=" => "write `>>`: a variable is never negative, so zeros come in",
            "," => "end each statement with `;`, and write numbers without commas",
            _ => in_place_of(self.word()).unwrap_or(fix),
        };
        self.refuse(format!("{wanted} should come here, and {found}"), fix)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let error = Error::limit(format!("the rule nests more than {MAX_NESTING} deep"), "give a part a name");
            return Err(self.source.blame(&self.tokens[self.at - 1].span, error));
        }
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    fn written_from(&self, first: usize) -> String {
        self.source.written(&self.tokens[first..self.at])
    }

    fn skip_ends(&mut self) {
        while self.peek().kind == Kind::Line || self.sign() == ";" {
            self.at += 1;
        }
    }

    /// Up to the end of the rule or of a block.
    fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            self.skip_ends();
            if self.peek().kind == Kind::End || self.sign() == "}" {
                return Ok(statements);
            }
            statements.extend(self.statement()?);
        }
    }

    /// One statement, or those of a block.
    fn statement(&mut self) -> Result<Vec<Statement>> {
        self.operators = 0;
        let opening = self.peek();
        if self.take("{") {
            let block = self.nested(Self::statements)?;
            if !self.take("}") {
                return Err(self.source.refuse(&opening.span, "this `{` is left open", "close it with `}`"));
            }
            return Ok(block);
        }
        match self.word() {
            "if" => Ok(vec![self.conditional()?]),
            "else" => Err(self.refuse("this `else` has no `if`", "put several statements after an `if` in `{ }`")),
            _ => Ok(vec![self.assignment()?]),
        }
    }

    fn conditional(&mut self) -> Result<Statement> {
        let first = self.at;
        self.at += 1;
        if self.sign() != "(" {
            return Err(self.unexpected("`(`", "write `if (condition) statement`"));
        }
        let condition = self.bracketed()?;
        let written = self.written_from(first);
        let then = self.nested(Self::statement)?;
        self.skip_ends();
        let mut otherwise = Vec::new();
        if self.word() == "else" {
            self.at += 1;
            otherwise = self.nested(Self::statement)?;
        }
        Ok(Statement::If { condition, then, otherwise, written })
    }

    fn assignment(&mut self) -> Result<Statement> {
        let first = self.at;
        let stepped_first = self.stepping();
        if self.peek().kind != Kind::Name {
            return Err(self.unexpected("a variable", STATEMENT_FORM));
        }
        let target = self.peek();
        let is_declared = self.tokens[self.at + 1].kind == Kind::Name;
        if is_declared && in_place_of(self.word()).or(in_place_of(self.source.of(&self.tokens[self.at + 1]))).is_none()
        {
            let cause = format!("`{}` stands before another name, as a type would", excerpt(self.word()));
            return Err(self.refuse(cause, "leave it out: every variable is a word of the size that you give"));
        }
        let name = self.name()?;
        let old_value = Expression::Variable { name, span: target.span.clone() };
        let sign = self.peek();
        let compound = self.sign().strip_suffix('=').and_then(Operator::spelt);
        let value = if let Some(operator) = stepped_first.or_else(|| self.stepping()) {
            self.operation(operator, [old_value, Expression::number(1)], &sign.span)?
        } else if self.take("=") {
            self.expression()?
        } else if let Some(operator) = compound.filter(|_| Operator::spelt(self.sign()).is_none()) {
            self.at += 1;
            let operand = self.expression()?;
            self.operation(operator, [old_value, operand], &sign.span)?
        } else {
            return Err(self.unexpected("`=`", STATEMENT_FORM));
        };
        if !matches!(self.peek().kind, Kind::Line | Kind::End | Kind::Sign(";" | "}")) && self.word() != "else" {
            let fix = match self.sign() {
                ")" => "take out this `)`, which closes nothing",
                sign if sign.ends_with('=') => "give each assignment a statement of its own, and compare with `==`",
                _ => "write a product with `*`, and end a statement with `;`",
            };
            return Err(self.unexpected("an operator or `;`", fix));
        }
        Ok(Statement::Assignment { name, value, written: self.written_from(first) })
    }

    /// Takes `++` or `--`.
    fn stepping(&mut self) -> Option<Operator> {
        [("++", Operator::Add), ("--", Operator::Subtract)]
            .into_iter()
            .find(|(sign, _)| self.take(sign))
            .map(|(_, o)| o)
    }

    fn name(&mut self) -> Result<Name> {
        let word = self.word();
        let next = &self.tokens[self.at + 1].kind;
        let is_plain_name =
            matches!(next, Kind::Sign(sign) if !["(", "{"].contains(sign)) || matches!(next, Kind::Line | Kind::End);
        if let Some(fix) = in_place_of(word).filter(|_| !is_plain_name) {
            return Err(self.refuse(format!("a rule has no `{word}`"), fix));
        }
        if ["if", "else"].contains(&word) {
            return Err(self.unexpected("a value", "choose between values with `condition ? a : b`"));
        }
        if *next == Kind::Sign("(") {
            let fix = "write a product with `*`, a power with `**`, and a rotation as x << 7 | x >> 25";
            return Err(self.refuse(format!("`{}` is used as a function, and a rule has none", excerpt(word)), fix));
        }
        let known = self.names.iter().position(|name| name == word);
        if known.is_none() && self.names.len() == MAX_VARIABLES {
            let error = Error::limit(format!("the rule has more than {MAX_VARIABLES} variables"), "use a name again");
            return Err(self.source.blame(&self.peek().span, error));
        }
        self.at += 1;
        Ok(known.unwrap_or_else(|| {
            self.names.push(word.to_owned());
            self.names.len() - 1
        }))
    }

    fn expression(&mut self) -> Result<Expression> {
        let condition = self.binary(EITHER)?;
        if !self.take("?") {
            return Ok(condition);
        }
        let then = self.nested(Self::expression)?;
        if !self.take(":") {
            return Err(self.unexpected("`:`", "write `condition ? a : b`"));
        }
        Ok(Expression::Choice(Box::new([condition, then, self.nested(Self::expression)?])))
    }

    /// Operands joined by operators that bind at least as tightly as `weakest`.
    fn binary(&mut self, weakest: u8) -> Result<Expression> {
        let mut left = self.operand()?;
        loop {
            let (at, sign) = (self.at, self.sign());
            let operator = Operator::spelt(sign);
            let precedence = match sign {
                "||" => EITHER,
                "&&" => BOTH,
                _ => operator.map_or(0, Operator::precedence),
            };
            if precedence < weakest {
                return Ok(left);
            }
            self.at += 1;
            // Powers group from the right, and the rest from the left.
            let right = match operator {
                Some(Operator::Power) => self.nested(|parser| parser.binary(precedence))?,
                _ => self.binary(precedence + 1)?,
            };
            let span = &self.tokens[at].span;
            if operator == Some(Operator::Xor) && self.size.bits().is_some() {
                self.check_is_no_power(at, [&left, &right])?;
            }
            left = match operator {
                Some(operator) => self.operation(operator, [left, right], span)?,
                None => {
                    let truth = self.operation(Operator::Unequal, [right, Expression::number(0)], span)?;
                    let [then, otherwise] = if precedence == BOTH {
                        [truth, Expression::number(0)]
                    } else {
                        [Expression::number(1), truth]
                    };
                    Expression::Choice(Box::new([left, then, otherwise]))
                }
            };
        }
    }

    /// Everywhere else in the product `5^13` is a power, so a `^` that looks like one must not quietly be something
    /// else.
    fn check_is_no_power(&self, at: usize, operands: [&Expression; 2]) -> Result<()> {
        let [before, sign, after] = [at - 1, at, at + 1].map(|at| &self.tokens[at]);
        let (Kind::Number(base), Kind::Number(_)) = (&before.kind, &after.kind) else { return Ok(()) };
        let [left, right] = [before, after].map(|token| self.source.of(token));
        let are_operands = matches!(operands[0], Expression::Number(_)) && operands[1].is_constant();
        // C reads x % 2^31 as (x % 2) ^ 31. But x>>1^46080 and x&1^1 are as they are meant.
        let is_count = matches!(self.tokens[at - 2].kind, Kind::Sign("<<" | ">>"));
        let are_touching = before.span.end == sign.span.start && sign.span.end == after.span.start;
        let are_decimal = [left, right].iter().all(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
        if !(are_operands || (are_touching && are_decimal && !is_count && base.bits() > 1)) {
            return Ok(());
        }
        let [left, right] = [left, right].map(excerpt);
        let otherwise = if are_operands { "its result as one number" } else { "a space on each side of the `^`" };
        let cause = format!("`{left}^{right}` is ambiguous: in a rule `^` is exclusive or, as in C");
        let fix = format!("write {left}**{right} for a power; for exclusive or, write {otherwise}");
        Err(self.source.refuse(&sign.span, cause, fix))
    }

    fn operation(&mut self, operator: Operator, operands: [Expression; 2], span: &Range<usize>) -> Result<Expression> {
        self.check_word(operator, span)?;
        self.count_operator(span)?;
        Ok(Expression::Operation { operator, operands: Box::new(operands), span: span.clone(), is_unary: false })
    }

    fn count_operator(&mut self, span: &Range<usize>) -> Result<()> {
        self.operators += 1;
        if self.operators > MAX_OPERATORS {
            let cause = format!("this statement has more than {MAX_OPERATORS} operators");
            return Err(self.source.blame(span, Error::limit(cause, "split it in two")));
        }
        Ok(())
    }

    fn check_word(&self, operator: Operator, span: &Range<usize>) -> Result<()> {
        let (sign, word) = (&self.source.text[span.clone()], excerpt(&self.size.to_string()));
        if operator.is_on_bits() && self.size.bits().is_none() {
            let fix =
                if sign == "^" { "write `**` for a power, or give --bits" } else { "give --bits, or use `%` and `/`" };
            return Err(self.source.refuse(
                span,
                format!("`{sign}` needs a binary word, and this one has {word}"),
                fix,
            ));
        }
        if operator.is_shift() && self.size.radix().is_none() {
            let cause = format!("`{sign}` moves bits or digits, and a word of {word} has none");
            return Err(self.source.refuse(span, cause, "multiply or divide, or give --bits or --digits"));
        }
        Ok(())
    }

    fn operand(&mut self) -> Result<Expression> {
        let token = self.peek();
        match &token.kind {
            Kind::Number(value) => {
                self.at += 1;
                Ok(Expression::Number(value.clone()))
            }
            Kind::Name => Ok(Expression::Variable { name: self.name()?, span: token.span.clone() }),
            Kind::Sign("(") => self.bracketed(),
            Kind::Sign(sign @ ("+" | "-" | "~" | "!")) => {
                self.at += 1;
                // As in print, -x**2 is minus the square.
                let inner = self.nested(|parser| parser.binary(Operator::Power.precedence()))?;
                if *sign == "~" {
                    self.check_word(Operator::Or, &token.span)?;
                }
                self.count_operator(&token.span)?;
                let (operator, operands) = match *sign {
                    "+" => return Ok(inner),
                    "-" => (Operator::Subtract, [Expression::number(0), inner]),
                    "~" => (Operator::Subtract, [Expression::number(-1), inner]),
                    _ => (Operator::Equal, [inner, Expression::number(0)]),
                };
                Ok(Expression::Operation {
                    operator,
                    operands: Box::new(operands),
                    span: token.span.clone(),
                    is_unary: true,
                })
            }
            Kind::Sign("++" | "--") => Err(self.unexpected("a value", "give `++` or `--` a statement of its own")),
            _ => Err(self.unexpected("a value", "write a number, a variable or `(`")),
        }
    }

    fn bracketed(&mut self) -> Result<Expression> {
        let opening = self.peek();
        self.at += 1;
        let is_one_name = self.peek().kind == Kind::Name && self.tokens[self.at + 1].kind == Kind::Sign(")");
        let is_condition = self.source.of(&self.tokens[self.at - 2]) == "if";
        let starts_a_value = |token: &Token| match (&token.kind, self.source.of(token)) {
            (Kind::Name, word) => word != "else" && in_place_of(word).is_none(),
            (_, sign) => sign == "(",
        };
        if is_one_name && !is_condition && starts_a_value(&self.tokens[self.at + 2]) {
            let cause = format!("`({})` stands before a value, as a cast would", excerpt(self.word()));
            return Err(self.refuse(cause, "leave out a cast, since an expression is exact; write a product with `*`"));
        }
        let inner = self.nested(Self::expression)?;
        match self.peek().kind {
            Kind::Sign(")") => self.at += 1,
            Kind::End | Kind::Sign(";") => {
                return Err(self.source.refuse(&opening.span, "this `(` is left open", "close it with `)`"));
            }
            Kind::Sign("=") => return Err(self.unexpected("an operator or `)`", "compare with `==`")),
            _ => return Err(self.unexpected("an operator or `)`", "write a product with `*`, and close the bracket")),
        }
        Ok(inner)
    }
}
