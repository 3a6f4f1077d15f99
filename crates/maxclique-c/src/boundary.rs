//! Turns failures and panics into error codes, and raw pointers into checked values.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Why a call failed. Later versions may add codes.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    /// It did not.
    None = 0,
    /// An argument is null, out of range or inconsistent.
    InvalidArgument = 1,
    /// The graph is past a limit of the solver.
    TooLarge = 2,
    /// The system refused memory.
    OutOfMemory = 3,
    /// A bug in the library.
    Internal = 4,
}

pub struct Failure(Code, String);

impl Failure {
    pub fn invalid(message: impl Into<String>) -> Self {
        Self(Code::InvalidArgument, message.into())
    }

    pub fn null(name: &str) -> Self {
        Self::invalid(format!("{name} is null"))
    }
}

impl From<solver::Error> for Failure {
    fn from(error: solver::Error) -> Self {
        use solver::Error::*;
        let code = match error {
            VertexOutOfRange { .. }
            | WrongWeightCount { .. }
            | WeightNotFinite { .. }
            | WeightsTooSpread
            | Conflict { .. }
            | IncludedAndExcluded { .. }
            | CoversAreNotListed
            | TargetNotANumber
            | InvalidGap
            | PaperHasNoWeights
            | UnsupportedSimd(_) => Code::InvalidArgument,
            TooManyVertices { .. }
            | MatrixTooLarge { .. }
            | TooManyEdges { .. }
            | WeightsTooLarge => Code::TooLarge,
            OutOfMemory { .. } => Code::OutOfMemory,
            _ => Code::Internal,
        };
        Self(code, error.to_string())
    }
}

/// What a caller has asked to be passed to its callback.
pub struct Context(pub *mut c_void);

// SAFETY: only the caller's own callback gets the pointer, and the header says on which threads.
unsafe impl Send for Context {}
// SAFETY: likewise.
unsafe impl Sync for Context {}

impl Context {
    pub fn pointer(&self) -> *mut c_void {
        self.0
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Why this thread's last failed call failed. The text lasts until its next failure.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Runs the body of an exported function.
pub fn guard(body: impl FnOnce() -> Result<(), Failure>) -> Code {
    let Failure(code, message) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return Code::None,
        Ok(Err(failure)) => failure,
        Err(_) => Failure(Code::Internal, "internal error; please report this".to_owned()),
    };
    // While the thread is ending there is nowhere to keep the message.
    let _ = LAST_ERROR.try_with(|last| last.replace(CString::new(message).unwrap_or_default()));
    code
}

/// Like [`guard`], for a function that makes a handle. On a failure the handle is null.
///
/// # Safety
///
/// `result` is null or can be written.
pub unsafe fn create<T>(result: *mut *mut T, make: impl FnOnce() -> Result<T, Failure>) -> Code {
    guard(|| {
        if result.is_null() {
            return Err(Failure::null("the place for the result"));
        }
        // SAFETY: it is not null, so the caller says that it can be written.
        let set = |handle| unsafe { result.write(handle) };
        set(std::ptr::null_mut());
        set(Box::into_raw(Box::new(make()?)));
        Ok(())
    })
}

/// # Safety
///
/// `handle` is null, or came from `Box::into_raw` and is not used again.
pub unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller gives up a live box.
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// # Safety
///
/// `start` is null or points to `len` values that do not change while the slice lives.
pub unsafe fn array<'a, T>(name: &str, start: *const T, len: usize) -> Result<&'a [T], Failure> {
    if len == 0 {
        Ok(&[])
    } else if start.is_null() {
        Err(Failure::null(name))
    } else if !start.is_aligned() || len > isize::MAX as usize / size_of::<T>() {
        Err(Failure::invalid(format!("{name} is misaligned, or longer than any array")))
    } else {
        // SAFETY: the pointer and the length are checked above, and the caller vouches for the rest.
        Ok(unsafe { std::slice::from_raw_parts(start, len) })
    }
}
