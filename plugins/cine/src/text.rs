//! The games' character set: code page 437, except that 0x97 is a second `ê`.

use retroplay_engine::text::code_page_437;

/// The character of one byte.
pub(crate) fn character(byte: u8) -> char {
    if byte == 0x97 { 'ê' } else { code_page_437(byte) }
}

/// A field up to its first zero. What follows is often rubbish.
pub(crate) fn terminated(field: &[u8]) -> &[u8] {
    field.split(|&byte| byte == 0).next().unwrap_or_default()
}

/// The text of a field.
pub(crate) fn decode(field: &[u8]) -> String {
    terminated(field).iter().copied().map(character).collect()
}

/// Whether a field holds a name: at least one character, and all of them printable ASCII.
pub(crate) fn is_name(field: &[u8]) -> bool {
    let name = terminated(field);
    !name.is_empty() && name.iter().all(|byte| matches!(byte, b' '..=b'~'))
}

/// A name's stem and extension.
pub(crate) fn split_name(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or((name, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_upper_half_is_code_page_437_with_a_second_e_circumflex() {
        assert_eq!(decode(b"\x80\x88\x97\xa5\xe1\xf8\xff\0x"), "ÇêêÑß°\u{a0}");
    }
}
