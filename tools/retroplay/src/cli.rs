//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use retroplay_engine::{
    limits,
    show::{config, player::SPEEDS},
};

use crate::{
    debugger::View,
    typed::{Moment, number_in},
};

/// Watch and study the cutscenes and media of DOS-era games.
///
/// An archive is a folder: GAME/RESOURCE.MAP/view.12, PART01/INTRO.PI1, cyberia.iso/INTRO1.C93.
/// In the window, ? lists the keys.
#[derive(Parser)]
#[command(
    name = "retroplay",
    version,
    disable_help_subcommand = true,
    override_usage = "retroplay [OPTIONS] [PATH]...\n       retroplay [OPTIONS] --config <FILE>\n       retroplay <COMMAND>",
    after_help = "\
Examples:
  retroplay --config cyberia.ron --data ~/Games/Cyberia
  retroplay --paused --start 120 INTRO1.C93
  retroplay ~/Games/KQ6                  its cutscenes; Tab browses the rest
  retroplay export 91.RBT -o logo.gif"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    #[command(flatten)]
    pub(crate) play: Play,
    #[command(flatten)]
    pub(crate) opening: Opening,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Describe a file, or one of its frames
    #[command(after_help = "Examples:
  retroplay info INTRO1.C93
  retroplay info INTRO1.C93 --frame 12 --json")]
    Info(Info),
    /// List the members of an archive or a game
    #[command(after_help = "Example:\n  retroplay list GAME/RESOURCE.MAP --md5")]
    List(List),
    /// Print the MD5 of every frame or cel, or of the sound
    #[command(after_help = "Examples:
  retroplay hash INTRO1.C93 --start 100 --frames 5
  retroplay hash INTRO1.C93 --against ffmpeg.framemd5")]
    Hash(Hash),
    /// Decode everything inside files, archives and folders, and report what fails
    #[command(after_help = "Example:\n  retroplay check cyberia.iso ~/Games/KQ6")]
    Check {
        /// Files, members, archives or folders
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Copy members out of an archive or a game
    #[command(after_help = "Example:\n  retroplay extract GAME 'view.*' 'pic.*' --convert -o art")]
    Extract(Extract),
    /// Save pictures, an animation, a video or a sound
    #[command(after_help = "Examples:
  retroplay export INTRO1.C93 -o frames/%04d.png
  retroplay export GAME/view.0/2 --alpha --scale 4 -o walk.gif
  retroplay export --config walk.ron -o walk.mp4")]
    Export(Export),
    /// Write a C93 movie
    #[command(
        after_help = "Example:\n  retroplay encode frames%04d.png --audio voice.wav -o NEW.C93"
    )]
    Encode(Encode),
    /// List the known formats
    Formats,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    #[command(hide = true)]
    Man { folder: PathBuf },
}

#[derive(Args)]
#[command(next_help_heading = "Opening files")]
pub(crate) struct Opening {
    /// The folder, zip or disc image that a config's files are in
    #[arg(long, global = true, value_name = "DIR")]
    pub(crate) data: Option<PathBuf>,
    /// Show a game without its patch files
    #[arg(long, global = true)]
    pub(crate) no_patches: bool,
    /// Take the colours from this picture, or from a table of 256 RGB triples
    #[arg(long, global = true, value_name = "PATH")]
    pub(crate) palette: Option<PathBuf>,
    /// The frame rate of formats that store none
    #[arg(long, global = true, value_parser = number_in(0.01..=300.0))]
    pub(crate) fps: Option<f64>,
    /// The rate of samples that store none
    #[arg(long, global = true, value_name = "HZ",
          value_parser = value_parser!(u32).range(1..=limits::SAMPLE_RATE.most as i64))]
    pub(crate) sample_rate: Option<u32>,
    /// A factor on the speed of music whose tempo is a guess
    #[arg(long, global = true, value_name = "X", value_parser = number_in(0.1..=10.0))]
    pub(crate) tempo: Option<f64>,
}

#[derive(Args)]
pub(crate) struct Play {
    /// Files, members, archives or folders to play
    #[arg(value_name = "PATH", conflicts_with = "config")]
    pub(crate) paths: Vec<PathBuf>,
    /// A show: a path, a file in your config folder, or a built-in one such as cyberia.ron
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
    /// Fill the desktop
    #[arg(long, overrides_with = "windowed")]
    pub(crate) fullscreen: bool,
    /// Play in a window, whatever the config says
    #[arg(long)]
    pub(crate) windowed: bool,
    /// Where to begin: a frame (120) or a time (1.5s, 1:20)
    #[arg(long, value_name = "FRAME|TIME")]
    pub(crate) start: Option<Moment>,
    /// Begin paused
    #[arg(long)]
    pub(crate) paused: bool,
    /// Begin again at the end
    #[arg(long = "loop")]
    pub(crate) repeat: bool,
    /// How fast to play
    #[arg(long, value_name = "X", default_value = "1", value_parser = number_in(SPEEDS.0..=SPEEDS.1))]
    pub(crate) speed: f64,
    /// How loud, from 0 to 100
    #[arg(long, default_value_t = 100, value_parser = value_parser!(u8).range(..=100))]
    pub(crate) volume: u8,
    /// Begin with the sound off
    #[arg(long)]
    pub(crate) mute: bool,
    /// The sample rate to ask of the sound device [default: its own]
    #[arg(long, value_name = "HZ", value_parser = value_parser!(u32).range(8_000..=384_000))]
    pub(crate) device_rate: Option<u32>,
    /// The shape of pixels [default: crt]
    #[arg(long, ignore_case = true)]
    pub(crate) aspect: Option<Aspect>,
    /// How the picture is enlarged [default: sharp]
    #[arg(long, ignore_case = true)]
    pub(crate) filter: Option<Filter>,
    /// What draws the window; auto takes the GPU if there is a real one
    #[arg(long, ignore_case = true, default_value = "auto")]
    pub(crate) renderer: Renderer,
    /// No window and no sound device; run as fast as it goes
    #[arg(long)]
    pub(crate) headless: bool,
    /// Write counts of frames and underruns as JSON at exit
    #[arg(long, value_name = "FILE")]
    pub(crate) stats: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Info {
    /// A file, a member or a game's folder
    pub(crate) path: PathBuf,
    /// Describe this frame too: its cels, annotations and planes
    #[arg(long, value_name = "N")]
    pub(crate) frame: Option<u32>,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct List {
    /// An archive or a game's folder
    pub(crate) archive: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Unpack each member and print its name, size and MD5
    #[arg(long)]
    pub(crate) md5: bool,
}

/// Some frames of a file or of a show.
#[derive(Args)]
pub(crate) struct Footage {
    /// A file or a member
    #[arg(required_unless_present = "config", conflicts_with = "config")]
    pub(crate) path: Option<PathBuf>,
    /// A show, whose frames are counted on from item to item
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
    /// The first frame, counted from 0, or a time (1.5s, 1:20)
    #[arg(long, value_name = "N")]
    pub(crate) start: Option<Moment>,
    /// How many frames
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub(crate) frames: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Hash {
    #[command(flatten)]
    pub(crate) footage: Footage,
    /// A line for each cel: frame, cel, x, y, width, height, MD5 of its indices
    #[arg(long, conflicts_with = "audio")]
    pub(crate) cels: bool,
    /// One line: rate, channels, samples, MD5 of the sound as s16le
    #[arg(long)]
    pub(crate) audio: bool,
    /// Compare with a listing of ours or FFmpeg's framemd5, and name the first frame that differs
    #[arg(long, value_name = "FILE")]
    pub(crate) against: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Extract {
    /// An archive or a game's folder
    pub(crate) archive: PathBuf,
    /// The members to take, with * and ? [default: all]
    #[arg(value_name = "GLOB")]
    pub(crate) globs: Vec<String>,
    /// The folder to write into
    #[arg(short, long, value_name = "DIR")]
    pub(crate) output: PathBuf,
    /// Write patch files that the game loads
    #[arg(long, conflicts_with = "convert")]
    pub(crate) patch: bool,
    /// Write PNG, GIF, WAV, MIDI and text
    #[arg(long)]
    pub(crate) convert: bool,
    /// Replace files that exist
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct Export {
    #[command(flatten)]
    pub(crate) footage: Footage,
    /// What to write: out/%04d.png, or a .png, .gif, .apng, .wav, .mid, .mp4, .mkv or .webm
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: PathBuf,
    /// Write the frames as one PNG, with a JSON file in Aseprite's layout beside it
    #[arg(long)]
    pub(crate) sheet: bool,
    /// Make what nothing covers transparent
    #[arg(long)]
    pub(crate) alpha: bool,
    /// Enlarge by a whole number
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=64))]
    pub(crate) scale: Option<u32>,
    /// The shape of pixels [default: square; for video, crt]
    #[arg(long, ignore_case = true)]
    pub(crate) aspect: Option<Aspect>,
    /// Save a debugging view in place of the picture
    #[arg(long, value_name = "NAME", ignore_case = true, conflicts_with_all = ["sheet", "alpha"])]
    pub(crate) view: Option<View>,
    /// Replace files that exist
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct Encode {
    /// Numbered PNGs (frames%04d.png), anything that retroplay plays, or any video that ffmpeg reads
    pub(crate) input: PathBuf,
    /// The sound, in place of the input's own
    #[arg(long, value_name = "FILE")]
    pub(crate) audio: Option<PathBuf>,
    /// The most that the whole file may take; 150 is a single-speed CD [default: 150]
    #[arg(long, value_name = "KIB_PER_S", value_parser = value_parser!(u32).range(1..))]
    pub(crate) rate: Option<u32>,
    /// Keep palettized input exactly, whatever size that takes
    #[arg(long)]
    pub(crate) lossless: bool,
    /// The movie to write
    #[arg(short, long, value_name = "OUT.c93")]
    pub(crate) output: PathBuf,
    /// Replace a file that exists
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Aspect {
    Crt,
    Square,
}

impl From<Aspect> for config::Aspect {
    fn from(aspect: Aspect) -> Self {
        match aspect {
            Aspect::Crt => Self::Crt,
            Aspect::Square => Self::Square,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Filter {
    Sharp,
    Nearest,
    Smooth,
}

impl From<Filter> for config::Filter {
    fn from(filter: Filter) -> Self {
        match filter {
            Filter::Sharp => Self::Sharp,
            Filter::Nearest => Self::Nearest,
            Filter::Smooth => Self::Smooth,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Renderer {
    Auto,
    Gpu,
    Software,
}
