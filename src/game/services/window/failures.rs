//! Plain words for a machine on which the window cannot open.

/// Says plainly what would otherwise be a panic in the windowing library.
pub fn require_display() -> Result<(), String> {
    let needs_server = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if needs_server && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err("there is no display to open a window on; run this in a desktop session, \
                    or use the commands that --help lists"
            .into());
    }
    Ok(())
}

/// Bevy panics if it cannot reach the display or finds no GPU, which is no fault of the program.
pub(super) fn cure_for(panic: &str) -> Option<&'static str> {
    const CURES: [(&str, &str); 5] = [
        (
            "Failed to build event loop",
            "the display cannot be reached; check DISPLAY or WAYLAND_DISPLAY, or run this in a desktop session",
        ),
        ("could not be loaded", "a system library is missing; install those that the README lists"),
        ("Unable to find a GPU", NO_GPU),
        ("Failed to create wgpu surface", NO_GPU),
        (
            "RequestDeviceError",
            "the graphics driver would not start; update it, or try another by setting WGPU_BACKEND to vulkan or dx12",
        ),
    ];
    const NO_GPU: &str = "no graphics driver was found; install one for Vulkan, Metal or DirectX 12 \
                          (on Debian, mesa-vulkan-drivers also works without a GPU)";
    CURES.iter().find(|(sign, _)| panic.contains(sign)).map(|(_, cure)| *cure)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_driver_that_will_not_start_has_a_cure_and_a_fault_of_ours_has_none() {
        let refusal = "called `Result::unwrap()` on an `Err` value: RequestDeviceError { inner: Core(Device(Lost)) }";
        assert!(cure_for(refusal).unwrap().contains("WGPU_BACKEND"));
        assert_eq!(cure_for("index out of bounds"), None);
    }
}
