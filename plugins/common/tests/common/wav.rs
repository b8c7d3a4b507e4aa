use retroplay_engine::{ErrorKind, Source};
use retroplay_testkit::open_sound;

use crate::{samples::*, *};

fn values(file: Vec<u8>) -> Vec<i16> {
    retroplay_testkit::samples(&*open_sound(&registry(), &nameless(file)))
}

fn mono16() -> Vec<u8> {
    wav_format(1, 1, 16, 2)
}

fn one_two() -> Vec<u8> {
    riff_chunk(b"data", &[1, 0, 2, 0])
}

#[test]
fn every_coding_equals_ffmpeg() {
    let folder = tempfile::tempdir().unwrap();
    let plain = ["u8", "s16le", "s24le", "s32le", "f32le", "f64le", "alaw", "mulaw"];
    let mut codecs = Vec::from(plain.map(|name| format!("pcm_{name}")));
    codecs.extend(["adpcm_ms", "adpcm_ima_wav"].map(String::from));
    let each = |make: &dyn Fn(usize, &str) -> String| {
        Vec::from_iter(codecs.iter().enumerate().map(|(at, codec)| make(at, codec))).join(" ")
    };
    for tones in ["1.1*sin(2000*t)", "0.7*sin(2000*t)|0.3*sin(5000*t)"] {
        let outputs = each(&|_, codec| format!("-c {codec} {codec}.wav"));
        run(folder.path(), &format!("ffmpeg -y -f lavfi -i aevalsrc={tones}:d=0.5 {outputs}"));
        let inputs = each(&|_, codec| format!("-i {codec}.wav"));
        let outputs = each(&|at, codec| format!("-map {at} -f s16le {codec}.raw"));
        run(folder.path(), &format!("ffmpeg -y {inputs} {outputs}"));
        for codec in &codecs {
            let read = |end| std::fs::read(folder.path().join(format!("{codec}.{end}"))).unwrap();
            let (ours, theirs) = (values(read("wav")), read("raw"));
            let theirs = theirs.as_chunks().0.iter().map(|&value| i16::from_le_bytes(value));
            assert_eq!(ours.len(), theirs.len(), "{codec}");
            let worst = theirs.zip(ours).map(|(a, b)| a.abs_diff(b)).max().unwrap();
            // FFmpeg multiplies where the IMA's rule shifts and adds, which rounds differently.
            assert!(worst <= if codec == "adpcm_ima_wav" { 256 } else { 0 }, "{codec}: {worst}");
        }
    }
}

#[test]
fn other_chunks_are_passed_over_with_or_without_their_padding() {
    let odd = riff_chunk(b"LIST", b"abc");
    assert_eq!(values(wav(&[odd.clone(), mono16(), one_two(), odd.clone()])), [1, 2]);
    assert_eq!(values(wav(&[mono16(), odd[..11].to_vec(), one_two()])), [1, 2]);
    assert_eq!(values(wav(&[one_two(), mono16()])), [1, 2]);
}

#[test]
fn sizes_left_unfilled_by_a_pipe_mean_the_rest_of_the_file() {
    for size in [0, 0x7fff_f000, u32::MAX] {
        let mut file = wav(&[mono16(), one_two()]);
        file[4..8].copy_from_slice(&size.to_le_bytes());
        file[40..44].copy_from_slice(&size.to_le_bytes());
        assert_eq!(open(&nameless(file.clone())).unwrap().faults(), []);
        assert_eq!(values(file), [1, 2]);
    }
}

#[test]
fn an_empty_sound_does_not_play_the_chunk_after_it() {
    assert_eq!(values(wav(&[mono16(), riff_chunk(b"data", &[]), riff_chunk(b"LIST", b"ab")])), []);
}

#[test]
fn a_cut_file_plays_its_whole_samples() {
    let file = wav(&[mono16(), one_two()])[..47].to_vec();
    assert_eq!(fault(&nameless(file.clone())).kind(), ErrorKind::CutShort);
    assert_eq!(values(file.clone()), [1]);
    assert_eq!(refusal(&nameless(file[..38].to_vec())).kind(), ErrorKind::CutShort);
}

#[test]
fn an_unknown_coding_is_named() {
    let error = refusal(&nameless(wav(&[wav_format(0x55, 1, 0, 1), one_two()])));
    assert!(error.kind() == ErrorKind::Unsupported && error.cause().contains("0x0055"), "{error}");
}

#[test]
fn a_sound_past_a_limit_is_refused() {
    let many = wav(&[wav_format(1, 9, 8, 9), one_two()]);
    assert!(refusal(&nameless(many)).cause().contains("channel count limit"));
    let mut slow = wav(&[wav_format(1, 1, 8, 1), riff_chunk(b"data", &[0; 7202])]);
    slow[24..26].copy_from_slice(&[1, 0]);
    assert!(refusal(&Source::new("slow.wav", slow)).cause().contains("sound length limit"));
}
