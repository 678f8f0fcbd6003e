//! Compiling a circuit to machine code, with Cranelift.
//!
//! On one path each step waits for the one before, so there is nothing to do side by side, and an interpreter's time
//! goes on choosing what to do next. The code made here keeps the state in registers, as a C loop would.
//!
//! This file has the crate's only `unsafe`: calling that code, and freeing it.

#![allow(unsafe_code)]

use std::sync::{Mutex, PoisonError};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, AbiParam, BlockArg, InstBuilder, MemFlags, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};

use super::gates::{Circuit, Gate, Op, Width};
use super::graph::Graph;
use super::lower::circuits;

const WORD_BYTES: i32 = 8;
/// What [`Task::Watch`] returns if it met neither mark.
const NOT_MET: u64 = 0;

/// The state, the buffer, and how many steps to take, which is at least 1.
type Code = unsafe extern "C" fn(*mut u64, *mut u64, u64) -> u64;

#[derive(Clone, Copy, PartialEq)]
enum Task {
    /// Write each output to the buffer.
    Fill,
    /// Stop at either of the two states in the buffer, and return the steps taken.
    Watch,
}

/// A compiled step.
pub(crate) struct Native {
    words: usize,
    fill: Code,
    watch: Code,
    /// It owns the code, and is touched only to free that.
    module: Mutex<Option<JITModule>>,
}

impl Native {
    /// `None` if the step has no circuit, or this system cannot run new code.
    pub(crate) fn of(graph: &Graph) -> Option<Self> {
        Self::of_circuit(&circuits(graph).min_by_key(|circuit| circuit.gates.len())?)
    }

    #[cfg(test)]
    pub(crate) fn in_each_width(graph: &Graph) -> impl Iterator<Item = Self> {
        circuits(graph).map(|circuit| Self::of_circuit(&circuit).expect("this system runs new code"))
    }

    fn of_circuit(circuit: &Circuit) -> Option<Self> {
        if !cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
            return None;
        }
        let mut module =
            JITModule::new(JITBuilder::with_flags(&[("opt_level", "speed")], default_libcall_names()).ok()?);
        let functions = [define(&mut module, circuit, Task::Fill)?, define(&mut module, circuit, Task::Watch)?];
        module.finalize_definitions().ok()?;
        // SAFETY: each is finished code with the arguments of `Code`, in the host's calling convention.
        let [fill, watch] = functions
            .map(|function| unsafe { std::mem::transmute::<*const u8, Code>(module.get_finalized_function(function)) });
        Some(Self { words: circuit.next.len(), fill, watch, module: Mutex::new(Some(module)) })
    }

    /// Takes a step for each of `outputs`.
    pub(crate) fn fill(&self, state: &mut [u64], outputs: &mut [u64]) {
        assert_eq!(state.len(), self.words);
        if !outputs.is_empty() {
            // SAFETY: the code touches only the words of one state, and one output for each step.
            unsafe { (self.fill)(state.as_mut_ptr(), outputs.as_mut_ptr(), outputs.len() as u64) };
        }
    }

    /// Takes up to `most` steps. `marks` is two states, and it stops at either and says how many steps that took.
    pub(crate) fn run_until(&self, state: &mut [u64], marks: &[u64], most: u64) -> Option<u64> {
        assert_eq!([state.len(), marks.len()], [self.words, 2 * self.words]);
        if most == 0 {
            return None;
        }
        // SAFETY: the code writes only the words of one state, and reads only those and the two marks.
        let steps = unsafe { (self.watch)(state.as_mut_ptr(), marks.as_ptr().cast_mut(), most) };
        (steps != NOT_MET).then_some(steps)
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            // SAFETY: the code is called only through a borrow of `self`, and none is left.
            unsafe { module.free_memory() };
        }
    }
}

fn define(module: &mut JITModule, circuit: &Circuit, task: Task) -> Option<FuncId> {
    let mut context = module.make_context();
    context.func.signature.params.extend([AbiParam::new(types::I64); 3]);
    context.func.signature.returns.push(AbiParam::new(types::I64));
    let function = module.declare_anonymous_function(&context.func.signature).ok()?;
    let mut scratch = FunctionBuilderContext::new();
    let word = if circuit.width == Width::Narrow { types::I32 } else { types::I64 };
    Writer { code: FunctionBuilder::new(&mut context.func, &mut scratch), circuit, word }.whole_loop(task);
    module.define_function(function, &mut context).ok()?;
    Some(function)
}

struct Writer<'a> {
    code: FunctionBuilder<'a>,
    circuit: &'a Circuit,
    /// The type of every gate. In memory a word always takes 64 bits.
    word: ir::Type,
}

fn arguments(first: ir::Value, others: &[ir::Value]) -> Vec<BlockArg> {
    std::iter::once(&first).chain(others).map(|&value| value.into()).collect()
}

impl Writer<'_> {
    fn whole_loop(mut self, task: Task) {
        let words = self.circuit.next.len();
        let entry = self.code.create_block();
        self.code.append_block_params_for_function_params(entry);
        // Each of these two is given a count of steps, and then the state.
        let [turn, exit] = [(); 2].map(|()| self.code.create_block());
        for block in [turn, exit] {
            for kind in std::iter::once(types::I64).chain(std::iter::repeat_n(self.word, words)) {
                self.code.append_block_param(block, kind);
            }
        }

        self.code.switch_to_block(entry);
        let [state, buffer, most] = std::array::from_fn(|index| self.code.block_params(entry)[index]);
        let first: Vec<_> = (0..words).map(|index| self.load(state, index)).collect();
        let marked_words = if task == Task::Watch { 2 * words } else { 0 };
        let marks: Vec<_> = (0..marked_words).map(|index| self.load(buffer, index)).collect();
        let none = self.code.ins().iconst(types::I64, NOT_MET as i64);
        self.code.ins().jump(turn, &arguments(none, &first));

        self.code.switch_to_block(turn);
        let given = self.code.block_params(turn).to_vec();
        let (next, output) = self.step(&given[1..]);
        let taken = self.code.ins().iadd_imm(given[0], 1);
        if task == Task::Fill {
            let offset = self.code.ins().imul_imm(given[0], i64::from(WORD_BYTES));
            let address = self.code.ins().iadd(buffer, offset);
            self.store(output, address, 0);
        }
        for mark in marks.chunks(words) {
            // The newest word alone nearly always differs.
            let [rest, onwards] = [(); 2].map(|()| self.code.create_block());
            self.code.set_cold_block(rest);
            let is_alike = self.code.ins().icmp(IntCC::Equal, next[words - 1], mark[words - 1]);
            self.code.ins().brif(is_alike, rest, &[], onwards, &[]);
            self.code.switch_to_block(rest);
            let is_met = next.iter().zip(mark).fold(is_alike, |so_far, (&word, &marked)| {
                let is_equal = self.code.ins().icmp(IntCC::Equal, word, marked);
                self.code.ins().band(so_far, is_equal)
            });
            self.code.ins().brif(is_met, exit, &arguments(taken, &next), onwards, &[]);
            self.code.switch_to_block(onwards);
        }
        let has_more = self.code.ins().icmp(IntCC::UnsignedLessThan, taken, most);
        self.code.ins().brif(has_more, turn, &arguments(taken, &next), exit, &arguments(none, &next));

        self.code.switch_to_block(exit);
        let given = self.code.block_params(exit).to_vec();
        for (index, &word) in given[1..].iter().enumerate() {
            self.store(word, state, index);
        }
        self.code.ins().return_(&given[..1]);
        self.code.seal_all_blocks();
        self.code.finalize();
    }

    fn load(&mut self, address: ir::Value, index: usize) -> ir::Value {
        let stored = self.code.ins().load(types::I64, MemFlags::trusted(), address, index as i32 * WORD_BYTES);
        if self.word == types::I64 { stored } else { self.code.ins().ireduce(self.word, stored) }
    }

    fn store(&mut self, word: ir::Value, address: ir::Value, index: usize) {
        let stored = if self.word == types::I64 { word } else { self.code.ins().uextend(types::I64, word) };
        self.code.ins().store(MemFlags::trusted(), stored, address, index as i32 * WORD_BYTES);
    }

    /// The new state, and the output.
    fn step(&mut self, old: &[ir::Value]) -> (Vec<ir::Value>, ir::Value) {
        let mut values: Vec<ir::Value> = Vec::new();
        for gate in &self.circuit.gates {
            values.push(match *gate {
                Gate::Old(index) => old[index],
                Gate::Constant(constant) => self.code.ins().iconst(self.word, constant as i64),
                Gate::Binary(op, [left, right]) => self.binary(op, values[left], values[right]),
                Gate::Choice([condition, then, otherwise]) => {
                    self.code.ins().select(values[condition], values[then], values[otherwise])
                }
            });
        }
        (self.circuit.next.iter().map(|&value| values[value]).collect(), values[self.circuit.output])
    }

    fn binary(&mut self, op: Op, left: ir::Value, right: ir::Value) -> ir::Value {
        let next = self.code.ins();
        match op {
            Op::Add => next.iadd(left, right),
            Op::Subtract => next.isub(left, right),
            Op::Multiply => next.imul(left, right),
            Op::MultiplyHigh => next.umulhi(left, right),
            Op::Divide => next.udiv(left, right),
            Op::And => next.band(left, right),
            Op::Or => next.bor(left, right),
            Op::Xor => next.bxor(left, right),
            Op::ShiftLeft => next.ishl(left, right),
            Op::ShiftRight => next.ushr(left, right),
            Op::Below | Op::Equal => {
                let holds =
                    next.icmp(if op == Op::Below { IntCC::UnsignedLessThan } else { IntCC::Equal }, left, right);
                self.code.ins().uextend(self.word, holds)
            }
            Op::Reduce => {
                let difference = next.isub(left, right);
                let is_reduced = self.code.ins().icmp(IntCC::UnsignedLessThan, left, right);
                self.code.ins().select(is_reduced, left, difference)
            }
        }
    }
}
