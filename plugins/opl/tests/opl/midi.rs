use retroplay_engine::Rate;
use retroplay_opl::MidiFile;

/// The events of the one track, after its tempo.
fn events(file: MidiFile, end: u64) -> Vec<u8> {
    file.finish(end)[29..].to_vec()
}

fn empty() -> MidiFile {
    MidiFile::new(Rate::new(60, 1), 30)
}

#[test]
fn thirty_sixtieths_to_the_quarter_are_the_default_tempo() {
    let expected = b"MThd\0\0\0\x06\0\0\0\x01\0\x1eMTrk\0\0\0\x0b\
        \0\xff\x51\x03\x07\xa1\x20\x09\xff\x2f\0";
    assert_eq!(empty().finish(9), expected);
}

#[test]
fn events_are_sorted_by_tick_and_otherwise_keep_their_order() {
    let mut file = empty();
    file.note_off(200, 1, 60);
    file.program(0, 1, 5);
    file.controller(0, 1, 7, 90);
    file.note_on(0, 1, 60, 100);
    let expected =
        [0, 0xC1, 5, 0, 0xB1, 7, 90, 0, 0x91, 60, 100, 0x81, 0x48, 0x81, 60, 0, 0, 0xFF, 0x2F, 0];
    assert_eq!(events(file, 0), expected);
}

#[test]
fn only_channel_messages_are_taken_and_operands_have_seven_bits() {
    let mut file = empty();
    for status in [0x00, 0x7F, 0xE2, 0xF0, 0xFC] {
        file.message(0, status, [0x81, 0xC0]);
    }
    assert_eq!(events(file, 0), [0, 0xE2, 1, 0x40, 0, 0xFF, 0x2F, 0]);
}

#[test]
fn text_and_exclusive_messages_are_framed() {
    let mut file = empty();
    file.marker(0, "M");
    file.exclusive(1, &[0x41]);
    file.title("T");
    assert_eq!(events(file, 1), b"\0\xff\x03\x01T\0\xff\x06\x01M\x01\xf0\x02\x41\xf7\0\xff\x2f\0");
}
