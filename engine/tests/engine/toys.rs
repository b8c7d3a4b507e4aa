//! Formats whose files are a line of words, so that a test can say what it needs.
//!
//! | file | is |
//! |---|---|
//! | `chain FRAMES FPS` | a 4x1 movie: its frame number, then a sum of all the frames before |
//! | `block W H INDEX RED` | a still of one colour |
//! | `ramp COUNT RED` | a row of indices from 0, in the colours (`RED`, index, 0); 255 is clear |
//! | `wall` | 4x4 scenery whose left half has depth 2; a figure's depth is its row |
//! | `figure` | 4x1, standing on the origin's row from x = 0 |
//! | `tone HZ RATE SAMPLES AMPLITUDE` | a cosine |
//! | `talkie FRAMES SAMPLES` | a `chain` at 10 fps, with a 1 kHz track that counts its samples |
//! | `box` | an archive that holds itself |

use std::sync::Arc;

use retroplay_engine::{
    show::{
        Library, Playlist, Time,
        config::Config,
        scene::{Compositor, Framebuffer, Scene},
    },
    *,
};

struct Toys;

impl Plugin for Toys {
    fn format(&self) -> Format {
        Format::new("toy", "toy", &[]).with_role(Role::Cutscene)
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if head.first().is_some_and(u8::is_ascii_lowercase) {
            Confidence::Likely
        } else {
            Confidence::No
        }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        let text = text::decode(&source.read_all()?);
        let mut words = text.split(' ');
        let kind = words.next().unwrap();
        let n: Vec<u32> = words.map(|word| word.parse().unwrap()).collect();
        let still = |rect: Rect, pixels: Vec<u8>, red: u32| {
            let palette = Palette::from_colours(
                &(0..=255).map(|index| [red as u8, index, 0]).collect::<Vec<_>>(),
            );
            Frame::new(vec![Cel::new(rect, pixels, Some(255))], palette)
        };
        let chain = |frames, fps, sound| Asset::Clip(Arc::new(Chain { frames, fps, sound }));
        let slides = match kind {
            "chain" => return Ok(chain(n[0], n[1], None)),
            "talkie" => {
                return Ok(chain(
                    n[0],
                    10,
                    Some(Arc::new(Pcm::new(1000, 1, (1..=n[1] as i16).collect())?)),
                ));
            }
            "tone" => {
                let value = |at| {
                    (f64::from(at) * f64::from(n[0]) / f64::from(n[1]) * std::f64::consts::TAU)
                        .cos()
                        * f64::from(n[3])
                };
                return Ok(Asset::Sound(Arc::new(Pcm::new(
                    n[1],
                    1,
                    (0..n[2]).map(|at| value(at) as i16).collect(),
                )?)));
            }
            "block" => Slides::still(still(
                Rect::new(0, 0, n[0], n[1]),
                vec![n[2] as u8; (n[0] * n[1]) as usize],
                n[3],
            )),
            "ramp" => Slides::still(still(
                Rect::new(0, 0, n[0], 1),
                (0..n[0]).map(|index| index as u8).collect(),
                n[1],
            )),
            "wall" => {
                let mut frame = still(Rect::new(0, 0, 4, 4), vec![1; 16], 0);
                frame.depth = Some(Arc::new(DepthMap::new(
                    frame.bounds(),
                    [2, 2, 0, 0].repeat(4),
                    vec![0, 1, 2, 3],
                )));
                Slides::still(frame)
            }
            "figure" => {
                let mut slides = Slides::still(still(Rect::new(0, 0, 4, 1), vec![9; 4], 0));
                slides.info.stands = true;
                slides
            }
            _ => return Err(Error::damaged("no such toy")),
        };
        Ok(Asset::Clip(Arc::new(slides)))
    }
}

struct Chain {
    frames: u32,
    fps: u32,
    sound: Option<Arc<dyn Sound>>,
}

impl Clip for Chain {
    fn info(&self) -> ClipInfo {
        let mut info = ClipInfo::new(
            ClipKind::Movie,
            self.frames,
            Rate::new(self.fps, 1),
            Rect::new(0, 0, 4, 1),
        );
        (info.sequential, info.screen) = (true, Size::new(4, 1));
        info
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        Box::new(Link(Frame::new(
            vec![Cel::new(Rect::new(0, 0, 4, 1), vec![0; 4], None)],
            Palette::BLACK,
        )))
    }

    fn soundtrack(&self) -> Option<Arc<dyn Sound>> {
        self.sound.clone()
    }
}

#[derive(Clone)]
struct Link(Frame);

impl Decoder for Link {
    fn decode(&mut self, index: u32) -> Result<()> {
        let pixels = &mut self.0.cels[0].pixels;
        let sum = u32::from_le_bytes([pixels[1], pixels[2], pixels[3], 0])
            .wrapping_mul(31)
            .wrapping_add(index + 1);
        *pixels = [&[index as u8], &sum.to_le_bytes()[..3]].concat();
        self.0.palette.set(index as u8, [index as u8, 1, 1]);
        Ok(())
    }

    fn frame(&self) -> &Frame {
        &self.0
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        Box::new(self.clone())
    }
}

struct Boxes(Vec<Member>);

impl Plugin for Boxes {
    fn format(&self) -> Format {
        Format::new("box", "box", &[]).with_role(Role::Container)
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if head == b"box" { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, _: &Source, _: &Options) -> Result<Asset> {
        Ok(Asset::Archive(Arc::new(Self(vec![Member::new("a"), Member::new("b")]))))
    }
}

impl Archive for Boxes {
    fn members(&self) -> &[Member] {
        &self.0
    }

    fn read(&self, _: usize) -> Result<Arc<dyn ReadAt>> {
        Ok(Arc::new(b"box".to_vec()))
    }

    fn describe(&self, _: usize) -> Result<Facts> {
        Ok(Facts::new())
    }
}

pub(crate) fn library() -> Library {
    let mut registry = Registry::new();
    registry.add(Toys);
    registry.add(Boxes(Vec::new()));
    Library::new(registry)
}

/// The playlist of a config's `items`. Every quoted name in it is a file that holds that name.
pub(crate) fn playlist(items: &str) -> Arc<Playlist> {
    let files =
        items.split('"').skip(1).step_by(2).map(|name| (name.to_owned(), name.as_bytes().to_vec()));
    let config = Config::parse("test.ron", format!("(playlist: [{items}])").as_bytes())
        .unwrap_or_else(|error| panic!("{error}"));
    Arc::new(Playlist::of_config(library(), &config, &Folder::in_memory("data", files)))
}

pub(crate) fn scene(fields: &str) -> Arc<Scene> {
    playlist(&format!("Scene({fields})")).scene(0).unwrap_or_else(|error| panic!("{error}"))
}

/// A scene at some second, drawn by a compositor that has drawn nothing else.
pub(crate) fn screen(scene: &Arc<Scene>, seconds: f64) -> Framebuffer {
    let mut screen = Framebuffer::default();
    Compositor::new(scene.clone(), 0).draw(Time::from_seconds(seconds), &mut screen);
    screen
}
