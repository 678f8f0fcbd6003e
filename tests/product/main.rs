//! The binary and the public API, as a user calls them. One test program links faster than many.

mod batches;
mod calc;
mod command_line;
mod compare;
mod generators;
mod grain;
mod limits;
mod long_walks;
mod manual;
mod outputs;
mod parsers;
mod periods;
mod processors;
mod reals;
mod reasons;
mod released;
mod samples;
mod saved_files;
mod scripts;
mod statistics;
mod support;
mod teaching;
mod timing;
mod words;
