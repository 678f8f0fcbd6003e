//! Emulated processors: the IBM 704 (with the 709 and 7090), the IBM 650, the IBM 7070, the Intel 8086, the MOS 6502
//! and the Zilog Z80.
//!
//! A [`Program`] comes from assembly text, a shipped routine, a SIMH deposit script or a flat binary. [`Run`] takes
//! it to its end and gives what happens as [`Event`]s; [`Computer`] is the machine itself, for single steps.
//!
//! ```
//! use wordsize::cpu::{Arguments, Program};
//! use wordsize::machine::Model;
//!
//! let arguments = Arguments::default().set("A", 100011).set("N", 2);
//! let program = Program::routine(Model::Ibm650, "power-residue", &arguments)?;
//! assert_eq!(program.outputs()?, [100011, 2200121]);
//! # Ok::<(), wordsize::Error>(())
//! ```
//!
//! [`Arguments`] also say how an original listing is to be called. As a [`Recipe`](crate::generator::Recipe), such as
//! `--routine next.s --machine mos6502 --call next`, it is a generator like any other.
//!
//! ```
//! use wordsize::cpu::{Arguments, Program};
//! use wordsize::machine::Model;
//!
//! let text = "next: asl seed \n lda seed \n rts \n seed: .byte 1";
//! let arguments = Arguments::default().call("next").output("A").deposit("seed", 3).set("N", 3);
//! assert_eq!(Program::assemble(Model::Mos6502, "next.s", text, &arguments)?.outputs()?, [6, 12, 24]);
//! # Ok::<(), wordsize::Error>(())
//! ```

mod architecture;
mod assembler;
mod bytes;
mod calling;
mod computer;
mod contents;
mod decimal;
mod disassembly;
mod display;
mod fault;
mod footprint;
mod grammar;
mod instruction;
mod labels;
mod line;
mod load;
mod location;
mod meanings;
mod processor;
mod program;
pub(crate) mod routine;
mod run;
mod script;
mod session;
mod setting;
mod simh;
mod statement;
mod stop;
mod symbols;
mod syntax;
mod target;

pub use assembler::Arguments;
pub use computer::Computer;
pub use contents::Contents;
pub use instruction::Instruction;
pub(crate) use location::Location;
pub(crate) use processor::float_value;
pub(crate) use program::Port;
pub use program::Program;
pub use run::{Event, Run, Trace};
pub(crate) use session::Session;
pub use stop::{Reason, Stop};
pub use syntax::Syntax;
