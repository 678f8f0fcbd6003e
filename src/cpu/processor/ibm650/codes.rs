//! The operation codes, under the names in the manual of operation.

/// No operation.
pub(super) const NOOP: u64 = 0;
/// Stop.
pub(super) const STOP: u64 = 1;
/// Add to the upper.
pub(super) const AU: u64 = 10;
/// Subtract from the upper.
pub(super) const SU: u64 = 11;
/// Divide, and keep the remainder.
pub(super) const DIV: u64 = 14;
/// Add to the lower.
pub(super) const AL: u64 = 15;
/// Subtract from the lower.
pub(super) const SL: u64 = 16;
/// Add the magnitude to the lower.
pub(super) const AABL: u64 = 17;
/// Subtract the magnitude from the lower.
pub(super) const SABL: u64 = 18;
/// Multiply.
pub(super) const MULT: u64 = 19;
/// Store the lower.
pub(super) const STL: u64 = 20;
/// Store the upper.
pub(super) const STU: u64 = 21;
/// Store the distributor, with the lower's data address.
pub(super) const STDA: u64 = 22;
/// Store the distributor, with the lower's instruction address.
pub(super) const STIA: u64 = 23;
/// Store the distributor.
pub(super) const STD: u64 = 24;
/// Shift right.
pub(super) const SRT: u64 = 30;
/// Shift right, and round.
pub(super) const SRD: u64 = 31;
/// Shift left.
pub(super) const SLT: u64 = 35;
/// Shift left, and count the places.
pub(super) const SCT: u64 = 36;
/// Branch if the upper is not zero.
pub(super) const BRNZU: u64 = 44;
/// Branch if the accumulator is not zero.
pub(super) const BRNZ: u64 = 45;
/// Branch if it is minus.
pub(super) const BRMIN: u64 = 46;
/// Branch if it has overflowed.
pub(super) const BROV: u64 = 47;
/// Reset, and add to the upper. Each of the six orders that add has such a twin, 50 higher.
pub(super) const RAU: u64 = 60;
/// Reset, and subtract from the upper.
pub(super) const RSU: u64 = 61;
/// Divide, and reset the upper.
pub(super) const DIVRU: u64 = 64;
/// Reset, and add to the lower.
pub(super) const RAL: u64 = 65;
/// Reset, and subtract the magnitude from the lower.
pub(super) const RSABL: u64 = 68;
/// Load the distributor.
pub(super) const LD: u64 = 69;
/// Look up a table.
pub(super) const TLU: u64 = 84;
/// Branch on the distributor's top digit. The next nine codes take its digits from the lowest up.
pub(super) const BRD10: u64 = 90;
/// The last of those.
pub(super) const BRD9: u64 = 99;
