//! The processors, one to a folder, and the one list that names them all.

mod i8086;
mod ibm650;
mod ibm704;
mod ibm7070;

pub(crate) use ibm704::float_value;

use super::architecture::Architecture;
use crate::machine::Model;

pub(super) fn architecture_of(model: Model) -> &'static Architecture {
    match model {
        Model::Ibm704 | Model::Ibm709 | Model::Ibm7090 => &ibm704::ARCHITECTURE,
        Model::Ibm650 => &ibm650::ARCHITECTURE,
        Model::Ibm7070 => &ibm7070::ARCHITECTURE,
        Model::I8086 => &i8086::ARCHITECTURE,
    }
}
