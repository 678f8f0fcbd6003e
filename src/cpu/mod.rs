//! Emulated processors: the IBM 704 (with 709 and 7090 timing), the IBM 650, the IBM 7070 and the Intel 8086.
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

mod architecture;
mod assembler;
mod computer;
mod contents;
mod decimal;
mod display;
mod instruction;
mod line;
mod load;
mod processor;
mod program;
mod run;
mod script;
mod session;
mod simh;
mod statement;
mod stop;

pub use assembler::Arguments;
pub use computer::Computer;
pub use contents::Contents;
pub use instruction::Instruction;
pub(crate) use processor::float_value;
pub(crate) use program::Port;
pub use program::Program;
pub use run::{Event, Run, Trace};
pub(crate) use session::Session;
pub use stop::{Reason, Stop};
