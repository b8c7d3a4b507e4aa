use proptest::{collection::vec, prelude::*};
use retroplay_codecs::bits::Bits;
use retroplay_engine::ErrorKind;
use retroplay_testkit::seeded;

/// Reads fields until the bytes run out, and compares each with one put together bit by bit.
fn compare<const HIGH_FIRST: bool>(bytes: &[u8], widths: &[u32]) {
    let bit =
        |at: usize| u32::from(bytes[at / 8] >> if HIGH_FIRST { 7 - at % 8 } else { at % 8 } & 1);
    let mut bits = Bits::<HIGH_FIRST>::new(bytes);
    let mut start = 0;
    for &width in widths {
        let end = start + width as usize;
        if end > bytes.len() * 8 {
            let error = bits.read(width).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::CutShort);
            assert_eq!(error.offset(), Some(bytes.len() as u64));
            return;
        }
        let place = |at: usize| if HIGH_FIRST { end - 1 - at } else { at - start };
        assert_eq!(bits.read(width), Ok((start..end).map(|at| bit(at) << place(at)).sum()));
        assert_eq!(bits.offset(), end.saturating_sub(1) / 8);
        start = end;
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn fields_of_any_width_come_out_in_either_order_until_the_bytes_end(
        bytes in vec(any::<u8>(), 0..40),
        widths in vec(0..=32_u32, 0..30),
    ) {
        compare::<true>(&bytes, &widths);
        compare::<false>(&bytes, &widths);
    }
}
