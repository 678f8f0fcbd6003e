//! A circuit as passes over rows, where a row holds one value for each of many states.
//!
//! A pass costs its loads and its store, and hardly more for a second operation. So a shift before a gate and a mask
//! after it go into the gate's own pass, and a row is used again as soon as its value is no longer needed.

use super::gates::{Circuit, Gate, Op, Value, Width};

/// A row's number. The first are those of the state.
pub(super) type Register = usize;

/// What a pass works out. `R` is a value until it has been given a register.
#[derive(Clone, Copy, Debug)]
pub(super) enum Work<R> {
    Rows(Op, [R; 2]),
    WithConstant(Op, R, u64),
    /// The second row is first shifted left by so many places.
    WithShiftedLeft(Op, [R; 2], u32),
    WithShiftedRight(Op, [R; 2], u32),
    Choice([R; 3]),
}

impl<R> Work<R> {
    fn inputs(&mut self) -> &mut [R] {
        match self {
            Self::Rows(_, rows) | Self::WithShiftedLeft(_, rows, _) | Self::WithShiftedRight(_, rows, _) => rows,
            Self::WithConstant(_, row, _) => std::slice::from_mut(row),
            Self::Choice(rows) => rows,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    pub(super) work: Work<Register>,
    /// The bits of the result that are kept.
    pub(super) mask: u64,
    /// It is never one of the inputs.
    pub(super) result: Register,
}

#[derive(Debug)]
pub(super) struct Schedule {
    pub(super) width: Width,
    pub(super) passes: Vec<Pass>,
    /// Registers that always hold one value.
    pub(super) constants: Vec<(Register, u64)>,
    /// After a step each register stands for the row that this one stood for, so that no row is ever copied.
    pub(super) renaming: Vec<Register>,
}

impl Schedule {
    pub(super) fn of(circuit: &Circuit) -> Self {
        let words = circuit.next.len();
        let mut passes = fused(circuit);
        // Each word of the new state needs a row of its own.
        let mut next = circuit.next.clone();
        for word in 0..words {
            if next[..word].contains(&next[word]) || matches!(circuit.gates[next[word]], Gate::Constant(_)) {
                let copy = circuit.gates.len() + word;
                passes.push(Pass { work: Work::WithConstant(Op::Or, next[word], 0), mask: u64::MAX, result: copy });
                next[word] = copy;
            }
        }

        // The last pass that reads each value, if its row is free from then on.
        let mut last_read = vec![None; circuit.gates.len() + words];
        for (index, pass) in passes.iter_mut().enumerate() {
            pass.work.inputs().iter().for_each(|&value| last_read[value] = Some(index));
        }
        next.iter().for_each(|&value| last_read[value] = None);
        let (mut register_of, mut constants) = (vec![0; last_read.len()], Vec::new());
        for (value, gate) in circuit.gates.iter().enumerate() {
            match *gate {
                Gate::Old(word) => register_of[value] = word,
                Gate::Constant(constant) if last_read[value].take().is_some() => {
                    register_of[value] = words + constants.len();
                    constants.push((register_of[value], constant));
                }
                _ => {}
            }
        }
        let (mut registers, mut free) = (words + constants.len(), Vec::new());
        for (index, pass) in passes.iter_mut().enumerate() {
            register_of[pass.result] = free.pop().unwrap_or(registers);
            pass.result = register_of[pass.result];
            registers = registers.max(pass.result + 1);
            for input in pass.work.inputs() {
                if last_read[*input].take_if(|last| *last == index).is_some() {
                    free.push(register_of[*input]);
                }
                *input = register_of[*input];
            }
        }

        let mut renaming: Vec<Register> = next.iter().map(|&value| register_of[value]).collect();
        renaming.extend(constants.iter().map(|&(register, _)| register));
        let spare: Vec<Register> = (0..registers).filter(|register| !renaming.contains(register)).collect();
        renaming.extend(spare);
        Self { width: circuit.width, passes, constants, renaming }
    }

    /// About how long a step takes, in plain passes over narrow rows.
    pub(super) fn cost(&self) -> u64 {
        let of_pass = |pass: &Pass| {
            let (Work::Rows(op, _) | Work::WithConstant(op, ..)) = pass.work else { return 1 };
            match (op, self.width) {
                (Op::Divide, _) => 20,
                (Op::MultiplyHigh, Width::Wide) => 5,
                (Op::MultiplyHigh, Width::Narrow) | (Op::Multiply, Width::Wide) => 2,
                _ => 1,
            }
        };
        (1 + self.passes.iter().map(of_pass).sum::<u64>()) * u64::from(self.width.bits() / Width::Narrow.bits())
    }
}

/// The passes that the new state needs, in order, with values where their registers will be.
fn fused(circuit: &Circuit) -> Vec<Pass> {
    let gates = &circuit.gates;
    let mut reads = vec![0; gates.len()];
    gates.iter().flat_map(Gate::inputs).chain(&circuit.next).for_each(|&value| reads[value] += 1);
    let with_constant = |value: Value| match gates[value] {
        Gate::Binary(op, [left, right]) => match gates[right] {
            Gate::Constant(constant) => Some((op, left, constant)),
            _ => None,
        },
        _ => None,
    };
    let with_shifted = |op: Op, left: Value, right: Value| match with_constant(right)? {
        _ if !matches!(op, Op::Add | Op::Or | Op::Xor) => None,
        (Op::ShiftLeft, row, places) => Some(Work::WithShiftedLeft(op, [left, row], places as u32)),
        (Op::ShiftRight, row, places) => Some(Work::WithShiftedRight(op, [left, row], places as u32)),
        _ => None,
    };
    let work = |value: Value| match (gates[value], with_constant(value)) {
        (_, Some((op, left, constant))) => Some(Work::WithConstant(op, left, constant)),
        (Gate::Binary(op, [left, right]), _) => with_shifted(op, left, right)
            .or_else(|| with_shifted(op, right, left))
            .or(Some(Work::Rows(op, [left, right]))),
        (Gate::Choice(inputs), _) => Some(Work::Choice(inputs)),
        (Gate::Old(_) | Gate::Constant(_), _) => None,
    };

    let mut is_needed = vec![false; gates.len()];
    circuit.next.iter().for_each(|&value| is_needed[value] = true);
    let mut passes = Vec::new();
    for result in (0..gates.len()).rev() {
        let masked = match with_constant(result) {
            Some((Op::And, inner, mask)) if reads[inner] == 1 => work(inner).map(|work| (work, mask)),
            _ => None,
        };
        let whole = || work(result).map(|work| (work, u64::MAX));
        if let Some((mut work, mask)) = masked.or_else(whole).filter(|_| is_needed[result]) {
            work.inputs().iter().for_each(|&input| is_needed[input] = true);
            passes.push(Pass { work, mask, result });
        }
    }
    passes.reverse();
    passes
}
