//! The C API. Every type is an opaque handle, so that it can grow without breaking the ABI.
#![allow(unsafe_code, reason = "this is the C boundary")]
#![allow(clippy::missing_safety_doc, reason = "the header states one contract for every pointer")]

mod boundary;
mod callbacks;
mod graph;
mod maximal;
mod options;
mod solution;
mod top;

use std::ffi::c_char;

/// The library's version, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
