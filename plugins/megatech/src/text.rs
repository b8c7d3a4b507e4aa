//! Names and titles.

use encoding_rs::SHIFT_JIS;

/// The text up to the first zero. It is ASCII, or Japanese left over from the original release.
pub(crate) fn decode(field: &[u8]) -> String {
    let text = field.split(|&byte| byte == 0).next().unwrap_or_default();
    SHIFT_JIS.decode_without_bom_handling(text).0.trim().to_owned()
}
