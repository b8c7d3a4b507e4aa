//! Builds small Robot files.

use retroplay_engine::{ByteOrder, conformance::Sample};

/// Files that take every path of the decoder.
pub(crate) fn all() -> Vec<Sample> {
    let squashed = Cel {
        percent: 50,
        chunks: vec![Chunk::run(1, 13), Chunk::raw(&[2, 3, 255])],
        ..Cel::plain(-3, 2, 4, 8)
    };
    let tone = |position, count| Some((position, [0x21, 0xa1].repeat(count)));
    let frames = vec![
        Frame { cels: vec![Cel::plain(1, 1, 3, 2), squashed], audio: tone(8, 10) },
        Frame { cels: Vec::new(), audio: tone(9, 10) },
        Frame {
            cels: vec![Cel {
                percent: 200,
                chunks: vec![Chunk::run(2, 4)],
                ..Cel::plain(0, 0, 1, 2)
            }],
            audio: None,
        },
        Frame { cels: vec![Cel::plain(5, 5, 9, 9)], audio: tone(101, 3) },
    ];
    let pc = Robot {
        frames,
        primer: Some(Primer::Stored(vec![1, 2, 3, 4], vec![5, 6, 7, 8])),
        cues: vec![(1, 7)],
        ..Robot::default()
    };
    let mac = Robot {
        version: 6,
        order: ByteOrder::Big,
        resolution: (320, 200),
        primer: Some(Primer::Zero),
        ..pc.clone()
    };
    let silent = Robot { primer: None, has_palette: false, ..pc.clone() };
    let files = [("pc.rbt", pc), ("mac.rbt", mac), ("silent.rbt", silent)];
    files.map(|(name, robot)| Sample::new(name, robot.bytes())).into()
}

#[derive(Clone)]
pub(crate) struct Robot {
    pub(crate) version: u16,
    pub(crate) order: ByteOrder,
    pub(crate) fps: i16,
    pub(crate) resolution: (i16, i16),
    /// The area is always there, with red and green at indices 1 and 2.
    pub(crate) has_palette: bool,
    /// With none, the audio flag is clear and the frames' blocks are filler.
    pub(crate) primer: Option<Primer>,
    /// The codes of a full audio block.
    pub(crate) block_codes: u16,
    pub(crate) cues: Vec<(i32, u16)>,
    pub(crate) frames: Vec<Frame>,
}

#[derive(Clone)]
pub(crate) enum Primer {
    Zero,
    /// The even and the odd codes.
    Stored(Vec<u8>, Vec<u8>),
}

#[derive(Clone, Default)]
pub(crate) struct Frame {
    pub(crate) cels: Vec<Cel>,
    /// A position and codes. With none, the block has position 0.
    pub(crate) audio: Option<(i32, Vec<u8>)>,
}

#[derive(Clone)]
pub(crate) struct Cel {
    pub(crate) x: i16,
    pub(crate) y: i16,
    pub(crate) width: i16,
    pub(crate) height: i16,
    pub(crate) percent: u8,
    pub(crate) chunks: Vec<Chunk>,
}

#[derive(Clone)]
pub(crate) struct Chunk {
    pub(crate) kind: u16,
    pub(crate) pixels: usize,
    pub(crate) data: Vec<u8>,
}

impl Cel {
    /// A cel of index 1 in one raw chunk.
    pub(crate) fn plain(x: i16, y: i16, width: i16, height: i16) -> Self {
        let chunks = vec![Chunk::raw(&vec![1; width as usize * height as usize])];
        Self { x, y, width, height, percent: 100, chunks }
    }
}

impl Chunk {
    pub(crate) fn raw(pixels: &[u8]) -> Self {
        Self { kind: 2, pixels: pixels.len(), data: pixels.into() }
    }

    /// Three or more pixels of one index, in LZS: a literal, one copy and the end mark.
    pub(crate) fn run(index: u8, pixels: usize) -> Self {
        let length = match pixels - 1 {
            short @ ..5 => format!("{:02b}", short - 2),
            middle @ ..8 => format!("{:04b}", middle + 7),
            long => format!("{}{:04b}", "1111".repeat((long + 7) / 15), (long + 7) % 15),
        };
        let digits = format!("0{index:08b}110000001{length}110000000");
        let byte = |digits: &[u8]| digits.iter().zip(0..).map(|(d, at)| (d & 1) << (7 - at)).sum();
        Self { kind: 0, pixels, data: digits.as_bytes().chunks(8).map(byte).collect() }
    }
}

impl Default for Robot {
    fn default() -> Self {
        Self {
            version: 5,
            order: ByteOrder::Little,
            fps: 10,
            resolution: (0, 0),
            has_palette: true,
            primer: None,
            block_codes: 20,
            cues: Vec::new(),
            frames: vec![Frame::default()],
        }
    }
}

impl Robot {
    pub(crate) fn bytes(&self) -> Vec<u8> {
        let (primer, palette) = (self.primer_area(), self.palette_area());
        let mut file = b"\x16\0SOL\0".to_vec();
        let is_zero = matches!(self.primer, Some(Primer::Zero));
        file.extend(self.words([self.version, self.block_codes + 8, is_zero.into(), 0]));
        file.extend(self.words([self.frames.len(), palette.len(), primer.len()].map(|n| n as u16)));
        file.extend(self.words([self.resolution.0 as u16, self.resolution.1 as u16]));
        file.extend([u8::from(self.has_palette), self.primer.is_some().into(), 0, 0]);
        file.extend(self.words([self.fps as u16, 1]));
        file.resize(60, 0);
        file.extend([primer, palette].concat());

        let parts: Vec<_> = self.frames.iter().map(|f| [self.video(f), self.audio(f)]).collect();
        let width = if self.version == 6 { 4 } else { 2 };
        file.extend(parts.iter().flat_map(|[video, _]| self.number(video.len(), width)));
        file.extend(parts.iter().flat_map(|record| self.number(record.concat().len(), width)));
        let cue = |slot: usize| self.cues.get(slot).copied().unwrap_or((-1, 0));
        file.extend((0..256).flat_map(|slot| self.number(cue(slot).0 as usize, 4)));
        file.extend((0..256).flat_map(|slot| self.words([cue(slot).1])));
        file.resize(file.len().next_multiple_of(2048), b' ');
        file.extend(parts.concat().concat());
        file
    }

    fn primer_area(&self) -> Vec<u8> {
        let Some(Primer::Stored(even, odd)) = &self.primer else { return Vec::new() };
        let [total, evens, odds] = [even.len() + odd.len(), even.len(), odd.len()];
        let sizes = [(total, 4), (0, 2), (evens, 4), (odds, 4)];
        let header = sizes.map(|(value, width)| self.number(value, width)).concat();
        [&header[..], even, odd].concat()
    }

    fn palette_area(&self) -> Vec<u8> {
        let mut area = vec![0; 29];
        (area[10], area[25]) = (1, 1);
        area.extend(self.words([2]));
        area.extend([1, 1, 0, 0, 0, 0, 255, 0, 0, 0, 255, 0]);
        area
    }

    fn video(&self, frame: &Frame) -> Vec<u8> {
        let mut video = self.number(frame.cels.len(), 2);
        for cel in &frame.cels {
            let chunks = cel.chunks.iter().flat_map(|Chunk { kind, pixels, data }| {
                let sizes = [self.number(data.len(), 4), self.number(*pixels, 4)].concat();
                [sizes, self.words([*kind]), data.clone()].concat()
            });
            let chunks: Vec<u8> = chunks.collect();
            video.extend([0x7f, cel.percent]);
            video.extend(self.words([cel.width, cel.height, 0, 0, cel.x, cel.y].map(|n| n as u16)));
            video.extend(self.words([chunks.len() as u16, cel.chunks.len() as u16, 0, 0]));
            video.extend(chunks);
        }
        video
    }

    fn audio(&self, frame: &Frame) -> Vec<u8> {
        let (position, codes) = frame.audio.clone().unwrap_or_default();
        [self.number(position as usize, 4), self.number(codes.len(), 4), codes].concat()
    }

    fn words<const N: usize>(&self, words: [u16; N]) -> Vec<u8> {
        words.map(|word| self.number(word.into(), 2)).concat()
    }

    fn number(&self, value: usize, width: usize) -> Vec<u8> {
        match self.order {
            ByteOrder::Little => (value as u32).to_le_bytes()[..width].into(),
            ByteOrder::Big => (value as u32).to_be_bytes()[4 - width..].into(),
        }
    }
}
