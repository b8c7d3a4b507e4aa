//! The bodies of the fuzz targets. Each target writes its own seeds before it starts.

#[path = "../../tests/samples.rs"]
mod samples;

use std::{
    path::Path,
    sync::{Arc, LazyLock, OnceLock},
};

use retroplay_engine::{
    Folder, Registry, Result,
    conformance::{Sample, exercise},
    show::{
        Library, Playlist,
        config::Config,
        scene::{Compositor, Framebuffer},
        sound::Mixer,
    },
};

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let mut registry = Registry::new();
    let families = [
        retroplay_c93::register,
        retroplay_robot::register,
        retroplay_sci::register,
        retroplay_cine::register,
        retroplay_megatech::register,
        retroplay_voc::register,
        retroplay_common::register,
        retroplay_flic::register,
    ];
    families.iter().for_each(|register| register(&mut registry));
    Library::new(registry)
});

/// The samples of this target's formats, each with the file in it that an input replaces.
static SLOTS: OnceLock<Vec<(Sample, usize)>> = OnceLock::new();

fn write_seeds(target: &str, seeds: impl IntoIterator<Item = Vec<u8>>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    std::fs::create_dir_all(&folder).expect("the corpus folder can be made");
    for (number, seed) in seeds.into_iter().enumerate() {
        std::fs::write(folder.join(format!("seed{number}")), seed).expect("a seed can be written");
    }
}

/// Sets up a target for the formats with these ids.
pub fn seed_formats(target: &str, ids: &str) {
    let is_ours = |sample: &Sample| {
        let format = sample.source().and_then(|source| LIBRARY.registry.identify(&source));
        format.ok().flatten().is_some_and(|format| ids.split(' ').any(|id| id == format.id))
    };
    let samples = samples::built_in().into_iter().chain(samples::flic::all()).filter(is_ours);
    let slots = samples
        .flat_map(|sample| (0..sample.files().len()).map(move |file| (sample.clone(), file)));
    let slots = SLOTS.get_or_init(|| slots.collect());
    assert!(!slots.is_empty(), "there is no sample of {ids}");
    let seed = |(number, (sample, file)): (u8, &(Sample, usize))| {
        [&[number], &sample.files()[*file].1[..]].concat()
    };
    write_seeds(target, (0..=255).zip(slots).map(seed));
}

/// The first byte chooses a file of a sample, and the rest takes its place.
pub fn file(data: &[u8]) {
    let (Some((&choice, bytes)), Some(slots)) = (data.split_first(), SLOTS.get()) else { return };
    let (sample, replaced) = &slots[usize::from(choice) % slots.len()];
    let mut files = sample.files().to_vec();
    files[*replaced].1 = bytes.into();
    if let Ok(source) = Folder::in_memory("sample", files).file(&sample.files()[0].0) {
        exercise(&LIBRARY.registry, &source);
    }
}

/// Sets up a target for an unpacker.
pub fn seed_streams(target: &str) {
    use samples::sci;
    let streams =
        [sci::LZW, sci::LZW1, sci::HUFFMAN, sci::DCL_BINARY, sci::DCL_ASCII, &sci::stacpack()]
            .map(<[u8]>::to_vec);
    write_seeds(target, streams.map(|stream| [vec![sci::PLAIN.len() as u8, 0], stream].concat()));
}

/// The first two bytes are the unpacked size.
pub fn stream(data: &[u8], unpack: fn(&[u8], &mut [u8]) -> Result<()>) {
    if let Some((size, packed)) = data.split_first_chunk() {
        _ = unpack(packed, &mut vec![0; u16::from_le_bytes(*size).into()]);
    }
}

/// Sets up the target for configs.
pub fn seed_configs() {
    let every_field = br#"(keys: {"Ctrl+n": Quit}, playlist: [Play("**/*.rbt"), Scene(screen: Custom(63, 45), script: (32, 20),
        fps: 7.5, fade_in: 0.1, palette: Overwrite, layers: [(source: "view"), (source: "pc.rbt", placement: Original, scale: 50,
        mirror: true, depth: 3, finish: Vanish, start: 0.1, end: 2, repeat: true, palette: "view", walks: true,
        moves: [(time: 0.3, at: (-9, 9), scale: 300)]), (source: "mac.rbt", at: (5, 5), scale: 33.3, pan: 1, volume: 2)])])"#;
    let ours = [
        &every_field[..],
        include_bytes!("../../configs/walk.ron"),
        include_bytes!("../../configs/cyberia.ron"),
    ];
    write_seeds("config", ours.map(<[u8]>::to_vec));
}

/// Parses a config, then draws and mixes a little of its first items.
pub fn config(data: &[u8]) {
    static FOLDER: LazyLock<Folder> = LazyLock::new(|| {
        let picture = (
            "view".to_owned(),
            samples::common::png(2, 2, 8, samples::common::GREY, &[], &[1, 2, 3, 4]),
        );
        let robots = samples::robot::all();
        Folder::in_memory(
            "data",
            robots.iter().map(|robot| robot.files()[0].clone()).chain([picture]),
        )
    });
    let Ok(config) = Config::parse("show.ron", data) else { return };
    // A path that leaves the data folder would search the whole disk.
    if retroplay_engine::text::decode(data).replace("**/", "").contains(['/', '\\', '~']) {
        return;
    }
    let playlist = Playlist::of_config(LIBRARY.clone(), &config, &FOLDER);
    let scenes = (0..playlist.items().len().min(5)).filter_map(|item| playlist.scene(item).ok());
    for scene in scenes.filter(|scene| scene.screen.area() < 1 << 20) {
        let mut compositor = Compositor::new(Arc::clone(&scene), 0);
        for time in [0, 2, u32::MAX].map(|frame| scene.time_of(frame)) {
            let (began, ends) = scene.picture_span(time);
            assert!(began <= time && time < ends, "time must move on");
            compositor.draw(time, &mut Framebuffer::default());
            Mixer::new(Arc::clone(&scene), time, 22_050, 1.0).mix(&mut [[0.0; 2]; 64]);
        }
    }
}
