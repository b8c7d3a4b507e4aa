use std::{path::Path, sync::Arc};

use retroplay_engine::{Clip, Point, Rect, Reel, Size, Source, Staging};
use retroplay_testkit::{
    corpus, corpus_source, corpus_table, frames, md5, md5_s16, open_clip, samples,
};

use crate::registry;

fn open(file: &str) -> Arc<dyn Clip> {
    open_clip(&registry(), &corpus_source(&format!("robot/{file}")))
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_file_has_scummvms_cels_palette_and_sound() {
    let table = corpus_table("robot/expected/files.tsv");
    assert_eq!(table.len(), 1 + 17);
    for row in &table[1..] {
        let field = |name| &*row[table[0].iter().position(|column| column == name).unwrap()];
        let file = field("file");
        let clip = open(file);
        assert_eq!(clip.faults(), [], "{file}");
        assert_eq!(clip.info().rate.to_string(), field("fps"), "{file}");

        let frames = frames(&clip);
        assert_eq!(frames.len().to_string(), field("frames"), "{file}");
        let mut listing = String::new();
        for (index, frame) in frames.iter().enumerate() {
            for (number, cel) in frame.cels.iter().enumerate() {
                let (Rect { x, y, width, height }, hash) = (cel.rect, md5(&cel.pixels));
                listing += &format!("{index} {number} {x} {y} {width} {height} {hash}\n");
            }
        }
        let name = Path::new(file).with_extension("cels");
        let wanted = corpus("robot/expected").join(name.file_name().unwrap());
        assert_eq!(listing, std::fs::read_to_string(wanted).unwrap(), "{file}");
        assert_eq!(md5(frames[0].palette.colours().as_flattened()), field("palette_md5"), "{file}");

        let sound = clip.soundtrack().map(|sound| samples(&*sound));
        let hash = sound.as_ref().map_or("-".into(), |values| md5_s16(values));
        let count = sound.map_or(0, |values| values.len()).to_string();
        assert_eq!([count, hash], [field("audio_samples"), field("pcm_md5")], "{file}");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_placement_is_scummvms() {
    let table = corpus_table("robot/expected/placement.tsv");
    assert_eq!(table.len(), 1 + 384);
    for row in &table[1..] {
        let number = |column: usize| row[column].parse::<i32>().unwrap();
        let size = |column| Size::new(number(column) as u32, number(column + 1) as u32);
        let clip = open(&row[0]);
        let cel = Reel::new(clip.clone(), 0).seek(number(1) as u32).cels[number(2) as usize].rect;
        let (at, scale) = (Point::new(number(7), number(8)), f64::from(number(9)) / 1.28);
        let placement = clip.place(cel, &Staging::new(size(3), size(5), at, scale)).unwrap();
        let wanted = Rect::from(size(12)).moved(number(10), number(11));
        assert_eq!((placement.rect, placement.depth), (wanted, number(14)), "{row:?}");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn no_file_of_another_family_is_claimed() {
    let (registry, mut paths, mut claimed) = (registry(), vec![corpus("")], 0);
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if registry.identify(&Source::from_path(&path).unwrap()).unwrap().is_some() {
            assert!(path.starts_with(corpus("robot")), "{path:?}");
            claimed += 1;
        }
    }
    assert_eq!(claimed, 17);
}
