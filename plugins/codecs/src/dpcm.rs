//! Sierra's DPCM, in which each code names a change to the sample before.
//!
//! These are the tables. Where the running value starts, and whether it wraps (Robot) or is clamped
//! (SOL), is the container's rule.

/// The change for each one-byte code of 16-bit sound. The top bit of a code is its sign.
pub static CHANGES_16: [i16; 256] = {
    let mut changes = [0; 256];
    let mut code = 0;
    while code < 128 {
        changes[code] = step_16(code as i16);
        changes[code + 128] = -changes[code];
        code += 1;
    }
    changes
};

/// The change for each four-bit code of 8-bit sound, up to SCI2.
pub const OLD_CHANGES_8: [i8; 16] = [0, 1, 2, 3, 6, 10, 15, 21, -21, -15, -10, -6, -3, -2, -1, 0];

/// The change for each four-bit code of 8-bit sound, from SCI2.1 on and in all stereo.
pub const NEW_CHANGES_8: [i8; 16] = [0, 1, 2, 3, 6, 10, 15, 21, 0, -1, -2, -3, -6, -10, -15, -21];

const fn step_16(code: i16) -> i16 {
    match code {
        0 => 0,
        1 => 8,
        2..=33 => 16 * (code - 1),
        34..=97 => 512 + 8 * (code - 33),
        98..=113 => 1024 + 64 * (code - 97),
        114..=121 => 2048 + 256 * (code - 113),
        122..=125 => 4096 + 1024 * (code - 121),
        _ => 8192 + 4096 * (code - 125),
    }
}
