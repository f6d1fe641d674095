//! Tells whether this thread's function has returned, so that its thread-locals are being dropped.
//!
//! A panic in a thread-local's drop aborts the process. A thread-local of our own cannot announce
//! that phase, because one that the test initialized later is dropped before ours. So each platform
//! looks for something that happens before any thread-local is dropped.

pub(super) use platform::{is_exiting, observe_running_thread};

/// std gives each thread a signal stack, on which to report a stack overflow, and removes it when the
/// thread's function returns. A missing signal stack counts only once some thread has had one.
#[cfg(all(
    not(miri),
    any(
        all(target_os = "linux", not(any(target_arch = "mips", target_arch = "mips64"))),
        target_os = "macos",
        target_os = "freebsd",
    )
))]
#[allow(unsafe_code)]
mod platform {
    use std::ffi::{c_int, c_void};
    use std::ptr;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    /// The C library's `stack_t`.
    #[repr(C)]
    struct SignalStack {
        start: *mut c_void,
        #[cfg(target_os = "linux")]
        flags: c_int,
        size: usize,
        #[cfg(not(target_os = "linux"))]
        flags: c_int,
    }

    const SS_DISABLE: c_int = if cfg!(target_os = "linux") { 2 } else { 4 };

    unsafe extern "C" {
        fn sigaltstack(new: *const SignalStack, old: *mut SignalStack) -> c_int;
    }

    static THREADS_HAVE_SIGNAL_STACKS: AtomicBool = AtomicBool::new(false);

    fn has_signal_stack() -> bool {
        let mut stack = SignalStack { start: ptr::null_mut(), flags: SS_DISABLE, size: 0 };
        // SAFETY: with no new stack it changes nothing, and only writes a `stack_t` to `stack`.
        unsafe { sigaltstack(ptr::null(), &raw mut stack) };
        stack.flags & SS_DISABLE == 0
    }

    pub(crate) fn observe_running_thread() {
        if !THREADS_HAVE_SIGNAL_STACKS.load(Relaxed) && has_signal_stack() {
            THREADS_HAVE_SIGNAL_STACKS.store(true, Relaxed);
        }
    }

    pub(crate) fn is_exiting() -> bool {
        THREADS_HAVE_SIGNAL_STACKS.load(Relaxed) && !has_signal_stack()
    }
}

/// The loader calls the functions in the sections `.CRT$XL*` in alphabetical order as a thread ends.
/// std drops thread-locals from `.CRT$XLB`.
#[cfg(all(not(miri), windows))]
#[allow(unsafe_code)]
mod platform {
    use std::cell::Cell;
    use std::ffi::c_void;

    const DLL_PROCESS_DETACH: u32 = 0;
    const DLL_THREAD_DETACH: u32 = 3;

    thread_local!(static IS_EXITING: Cell<bool> = const { Cell::new(false) });

    extern "system" fn note_exit(_module: *mut c_void, reason: u32, _reserved: *mut c_void) {
        if reason == DLL_PROCESS_DETACH || reason == DLL_THREAD_DETACH {
            IS_EXITING.set(true);
        }
    }

    // SAFETY: that section is an array of functions of this type.
    #[used]
    #[unsafe(link_section = ".CRT$XLAB")]
    static CALLBACK: extern "system" fn(*mut c_void, u32, *mut c_void) = note_exit;

    pub(crate) fn observe_running_thread() {}

    pub(crate) fn is_exiting() -> bool {
        IS_EXITING.get()
    }
}

/// Elsewhere, only the drop of the runtime's own thread-local tells.
#[cfg(not(all(
    not(miri),
    any(
        all(target_os = "linux", not(any(target_arch = "mips", target_arch = "mips64"))),
        target_os = "macos",
        target_os = "freebsd",
        windows,
    )
)))]
mod platform {
    pub(crate) fn observe_running_thread() {}

    pub(crate) fn is_exiting() -> bool {
        false
    }
}
