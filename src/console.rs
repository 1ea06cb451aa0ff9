//! On Windows the game has no console of its own, so the commands write to that of their caller.

#[cfg(windows)]
pub fn attach() {
    use windows_sys::Win32::System::Console::{ATTACH_PARENT_PROCESS, AttachConsole};
    // SAFETY: it takes no pointer, and merely fails if the caller has no console.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
}

/// Whether errors that are printed go nowhere, as when the program is started from its icon.
#[cfg(windows)]
pub fn is_absent() -> bool {
    use std::os::windows::io::AsRawHandle;
    std::io::stderr().as_raw_handle().is_null()
}

#[cfg(not(windows))]
pub fn attach() {}

#[cfg(not(windows))]
pub fn is_absent() -> bool {
    false
}
