//! A scratch folder to run programs in.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use retroplay_engine::conformance::Sample;
use retroplay_testkit::{corpus, md5};

use crate::samples::c93;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_retroplay");

pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path).canonicalize().unwrap()
}

pub(crate) struct Scratch(tempfile::TempDir);

pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Scratch {
    /// A folder in which `media` is our own media and, if there is one, `corpus` the corpus.
    pub(crate) fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        for entry in fs::read_dir(repository("configs/media")).unwrap().flatten() {
            scratch.write(
                &format!("media/{}", entry.file_name().display()),
                fs::read(entry.path()).unwrap(),
            );
        }
        #[cfg(unix)]
        if std::env::var_os("RETROPLAY_CORPUS").is_some() {
            std::os::unix::fs::symlink(corpus(""), scratch.path("corpus")).unwrap();
        }
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn write_sample(&self, folder: &str, sample: &Sample) {
        sample
            .files()
            .iter()
            .for_each(|(name, bytes)| self.write(&format!("{folder}/{name}"), bytes));
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub(crate) fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    /// The files below a folder, hidden ones too, in order.
    pub(crate) fn files(&self, folder: &str) -> Vec<String> {
        let found =
            self.ok(&format!("cd {folder} && find . -mindepth 1 '(' -type f -o -name '.*' ')'"));
        let mut names: Vec<String> = found.lines().map(|line| line[2..].to_owned()).collect();
        names.sort();
        names
    }

    /// A shell here, with `retroplay` on its path, no display and no config of the user's.
    pub(crate) fn shell(&self, script: &str) -> Command {
        let path = format!(
            "{}:{}",
            Path::new(PROGRAM).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("bash");
        command
            .args(["-o", "pipefail", "-c", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("HOME", self.0.path());
        for name in
            ["DISPLAY", "WAYLAND_DISPLAY", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR", "SDL_VIDEODRIVER"]
        {
            command.env_remove(name);
        }
        command
    }

    pub(crate) fn run(&self, script: &str) -> Run {
        self.shell(script).output().unwrap().into()
    }

    /// What a script that must succeed prints.
    #[track_caller]
    pub(crate) fn ok(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!(run.status, Some(0), "{script}\n{}{}", run.out, run.err);
        run.out
    }

    /// Runs a script that must end with `status` and say `words`.
    #[track_caller]
    pub(crate) fn fails(&self, script: &str, status: i32, words: &str) -> Run {
        let run = self.run(script);
        assert!(
            run.status == Some(status) && run.err.contains(words),
            "{script}: {:?}\n{}",
            run.status,
            run.err
        );
        run
    }

    /// The hash of each frame, by us.
    #[track_caller]
    pub(crate) fn hashes(&self, arguments: &str) -> Vec<String> {
        self.ok(&format!("retroplay hash {arguments}"))
            .lines()
            .map(|line| line.rsplit('\t').next().unwrap().into())
            .collect()
    }

    /// What FFmpeg writes to its standard output.
    #[track_caller]
    pub(crate) fn ffmpeg(&self, arguments: &str) -> Vec<u8> {
        let output =
            self.shell(&format!("ffmpeg -nostdin -v error {arguments} -")).output().unwrap();
        assert!(output.status.success(), "{}", Run::from(output).err);
        output.stdout
    }

    /// The hash of each frame, by FFmpeg.
    #[track_caller]
    pub(crate) fn ffmpeg_hashes(&self, input: &str) -> Vec<String> {
        let listing =
            self.ffmpeg(&format!("{input} -an -fps_mode passthrough -pix_fmt rgb24 -f framemd5"));
        let lines = str::from_utf8(&listing).unwrap().lines().filter(|line| !line.starts_with('#'));
        lines.map(|line| line.rsplit(' ').next().unwrap().into()).collect()
    }

    /// The hash of the sound, by FFmpeg.
    #[track_caller]
    pub(crate) fn ffmpeg_sound(&self, input: &str) -> String {
        md5(&self.ffmpeg(&format!("{input} -vn -f s16le")))
    }
}

/// Whether a frame of [`counter`] is a white flash with a beep.
pub(crate) fn is_flash(frame: usize) -> bool {
    frame % 12 == 6
}

/// A C93 whose top row of tiles is its frame number: 16 bits, the lowest first, white for 1, then
/// one red tile. The rest is grey, or white in a flash. Its sound is 800 samples a frame at 10 kHz.
pub(crate) fn counter(frames: usize) -> Vec<u8> {
    let tile = |colour: u8| (0x8, [vec![colour; 2], vec![0; 8]].concat());
    let parts = (0..frames).map(|frame| {
        let colour = |number: usize| match number {
            0..16 => (frame >> number & 1) as u8,
            16 => 3,
            _ => 2 - u8::from(is_flash(frame)),
        };
        // A page keeps what it was last given, so the body is painted only where it must change.
        let painted = if frame < 2 || is_flash(frame) || is_flash(frame - 2) { 960 } else { 17 };
        let mut parts = c93::frame(
            &(0..painted).map(|number| (number, tile(colour(number)))).collect::<Vec<_>>(),
        );
        if frame == 0 {
            parts[1] = [&[0, 0, 0, 255, 255, 255, 90, 90, 90, 255, 0, 0][..], &[0; 756]].concat();
        }
        let sample = |at: usize| if is_flash(frame) { [208, 48][at / 5 % 2] } else { 128 };
        parts[2] = c93::voc(&(0..800).map(sample).collect::<Vec<u8>>());
        parts
    });
    c93::movie(&parts.collect::<Vec<_>>(), 11.min(frames / 4).max(1))
}

/// The seconds at which beeps begin in mono s16le.
pub(crate) fn beeps(bytes: &[u8], rate: usize) -> Vec<f64> {
    let values = bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair));
    let loud: Vec<usize> = values
        .enumerate()
        .filter(|(_, value)| value.unsigned_abs() > 3000)
        .map(|(at, _)| at)
        .collect();
    loud.chunk_by(|a, b| b - a < rate / 5).map(|beep| beep[0] as f64 / rate as f64).collect()
}
