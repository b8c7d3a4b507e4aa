use retroplay_engine::{Asset, ClipKind, ErrorKind, Folder, Frame, Options, Rate, Reel, Source};
use retroplay_testkit::open_clip;

use crate::{fact, find, folder, format_of, open, refusal, registry, samples::*};

fn frames(source: &Source) -> Vec<Frame> {
    retroplay_testkit::frames(&open_clip(&registry(), source))
}

fn pixels(source: &Source) -> Vec<Vec<u8>> {
    frames(source).into_iter().map(|frame| frame.cels[0].pixels.clone()).collect()
}

fn transparent(source: &Source) -> Vec<u8> {
    frames(source).iter().map(|frame| frame.cels[0].transparent.unwrap()).collect()
}

/// Where a sprite's palette is from, and by which rule.
fn lender(source: &Source) -> [String; 2] {
    let facts = open_clip(&registry(), source).facts();
    ["palette", "palette_rule"].map(|name| fact(&facts, name))
}

#[test]
fn word_p_of_a_group_holds_bit_p_with_the_leftmost_pixel_on_top() {
    let file = ani(8, 1, &[words(&[0x8001, 0x4001, 0x0080, 0x8000])]);
    assert_eq!(pixels(&Source::new("1", file)), [[9, 2, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 3]]);
}

#[test]
fn an_atari_colour_has_three_bits_a_channel_and_the_rest_is_ignored() {
    let frame = &frames(&Source::new("A.PI1", pi1(0xF9DF)))[0];
    assert_eq!((frame.palette.get(0), frame.palette.get(16)), (Some([36, 182, 255]), None));
}

#[test]
fn a_deep_background_has_colours_of_eight_bits() {
    assert_eq!(frames(&Source::new("1", deep_pi1()))[0].palette.get(200), Some([200, 0, 55]));
}

#[test]
fn every_kind_of_screen_is_a_picture_known_by_its_bytes() {
    let elite = padded(pi1(0), 32_066);
    for (file, id) in [(pi1(0), "pi1"), (elite, "pi1"), (deep_pi1(), "pi1"), (neo(0), "neo")] {
        let source = Source::new("1", file);
        assert_eq!(format_of(&source).unwrap(), format!("cine-{id}"));
        assert_eq!(open_clip(&registry(), &source).info().kind, ClipKind::Picture);
        assert!(pixels(&source) == [stripes()]);
    }
}

#[test]
fn a_cut_screen_shows_its_first_rows() {
    for (file, header) in [(pi1(0), 34), (neo(0), 128)] {
        let source = Source::new("1", file[..header + 2 * 160].to_vec());
        assert_eq!(open(&source).faults()[0].kind(), ErrorKind::CutShort);
        assert!(pixels(&source) == [padded(&stripes()[..640], 64_000)]);
    }
}

#[test]
fn the_extension_tells_a_mask_unless_the_width_does() {
    let wide = ani(8, 1, &[padded([0xA0], 8)]);
    assert_eq!(pixels(&Source::new("a.msk", wide)), [padded([1, 0, 1], 64)]);
    let narrow = ani(1, 1, &[vec![0x41]]);
    assert_eq!(pixels(&Source::new("1", narrow.clone())), [[0, 1, 0, 0, 0, 0, 0, 1]]);
    assert_eq!(refusal(&Source::new("A.ANI", narrow)).kind(), ErrorKind::Damaged);
}

#[test]
fn a_cut_animation_plays_its_whole_frames() {
    let mut file = figure(1, 3);
    file.pop();
    let source = Source::new("1", file);
    assert_eq!(frames(&source).len(), 2);
    assert!(open(&source).faults()[0].cause().starts_with("frame 2: 8 bytes are needed"));
}

#[test]
fn every_set_type_decodes_whatever_the_file_is_called() {
    let expected: [Vec<u8>; 4] = [
        vec![1, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0],
        stripes()[5..21].into(),
        vec![101, 115, 102, 100],
        (200..216).collect(),
    ];
    let files = folder(&[("RSC00", part(&[("SP11_01.ANI", mixed_set())]))]);
    assert_eq!(pixels(&find(&files, "RSC00/SP11_01.ANI")), expected);
    assert_eq!(transparent(&Source::new("1", mixed_set())), [0, 5, 101, 200]);
}

#[test]
fn a_bad_image_of_a_set_fails_alone() {
    let file = set(&[(1, 900, 900, vec![]), (1, 1, 1, vec![255])]);
    let mut reel = Reel::new(open_clip(&registry(), &Source::new("1", file)), 0);
    reel.seek(0);
    assert_eq!(reel.seek(1).cels[0].pixels, [1; 8]);
    assert_eq!(reel.take_faults().len(), 1);
}

#[test]
fn images_may_share_data_but_not_without_end() {
    let mut images = vec![(1, 200, 200, vec![]); 100];
    images[99].3 = vec![0; 40_000];
    let mut decoder = open_clip(&registry(), &Source::new("1", set(&images))).decoder();
    assert_eq!(decoder.decode(1), Ok(()));
    assert!(decoder.decode(99).unwrap_err().cause().contains("overlap"));
}

#[test]
fn a_sprite_wider_than_the_limit_is_refused() {
    for file in [ani(9000, 1, &[vec![0; 9000]]), set(&[(4, 9000, 1, vec![0; 9000])])] {
        assert_eq!(refusal(&Source::new("1", file)).kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_sprite_steps_at_the_pace_of_the_game_unless_told_otherwise() {
    let source = Source::new("1", figure(1, 2));
    let info = open_clip(&registry(), &source).info();
    assert_eq!((info.kind, (1e3 / info.rate.per_second()) as u32), (ClipKind::Animation, 109));
    let mut options = Options::default();
    options.frame_rate = Some(Rate::new(25, 1));
    let Asset::Clip(clip) = registry().open(&source, &options).unwrap().asset else { panic!() };
    assert_eq!(clip.info().rate, Rate::new(25, 1));
}

/// A game in which each palette rule has one sprite.
fn sprites() -> Folder {
    let sprite = |name| (name, figure(1, 1));
    let script = sized(50, &[b"<L2.PI1\0<L7.PI1\0\x01;CALLED.ANI\0<L2.PI1\0"]);
    let first = [("L7.PI1", pi1(7)), ("TWIN.NEO", neo(6)), ("A.PRC", script), sprite("NEAR.ANI")];
    let second = [("L2.PI1", pi1(2)), ("39.PI1", pi1(3)), sprite("NEAR.ANI")];
    let third = ["L0201.ANI", "SP39_11.ANI", "TWIN.ANI", "CALLED.ANI", "FAR.ANI"].map(sprite);
    folder(&[("PART01", part(&first)), ("PART02", part(&second)), ("PART03", part(&third))])
}

#[test]
fn the_palette_rules_apply_in_order_across_the_parts_of_a_game() {
    let files = sprites();
    for (sprite, picture, rule, blue) in [
        ("PART03/L0201.ANI", "PART02/L2.PI1", "the room number in its name", 72),
        ("PART03/SP39_11.ANI", "PART02/39.PI1", "the room number in its name", 109),
        ("PART03/TWIN.ANI", "PART01/TWIN.NEO", "a picture of the same name", 218),
        ("PART03/CALLED.ANI", "PART01/L7.PI1", "the background that a script loads before it", 255),
        ("PART02/NEAR.ANI", "PART02/L2.PI1", "the first background beside it", 72),
        ("PART01/NEAR.ANI", "PART01/L7.PI1", "the first background beside it", 255),
        ("PART03/FAR.ANI", "PART01/L7.PI1", "the first background in the game", 255),
    ] {
        assert_eq!(lender(&find(&files, sprite)), [picture, rule]);
        assert_eq!(frames(&find(&files, sprite))[0].palette.get(0), Some([0, 0, blue]));
    }
}

#[test]
fn a_sprite_finds_the_same_palette_through_the_game_as_through_its_part() {
    let files = sprites();
    let game = registry().open_game(&files, &Options::default()).unwrap().unwrap();
    for entry in (0..).map_while(|index| game.member(index)) {
        if let Some((part, name)) = entry.name().split_once('/').filter(|it| it.1.ends_with("ANI"))
        {
            let expected = lender(&find(&files, entry.name()));
            assert_eq!(lender(&entry.source().unwrap()), expected);
            let part = game.entry(part).unwrap().folder().unwrap();
            assert_eq!(lender(&part.file(name).unwrap()), expected);
        }
    }
}

#[test]
fn a_part_file_that_lies_nowhere_lends_its_own_pictures() {
    let part = Source::new("1.BIN", part(&[("L201.ANI", figure(1, 1)), ("L2.PI1", pi1(2))]));
    assert_eq!(lender(&crate::archive(&part).file("L201.ANI").unwrap())[0], "L2.PI1");
}

#[test]
fn a_deep_sprite_passes_over_pictures_of_16_colours() {
    let files = folder(&[
        ("RSC00", part(&[("21.PI1", pi1(0)), ("SP21_1.SET", mixed_set())])),
        ("RSC01", part(&[("21.PI1", deep_pi1())])),
    ]);
    assert_eq!(lender(&find(&files, "RSC00/SP21_1.SET"))[0], "RSC01/21.PI1");
}

#[test]
fn a_sprite_with_no_picture_near_it_is_grey() {
    let palette = &frames(&Source::new("1", figure(1, 1)))[0].palette;
    assert_eq!([1, 15].map(|index| palette.get(index)), [Some([17; 3]), Some([255; 3])]);
}

#[test]
fn what_is_cached_about_a_game_does_not_keep_it_alive() {
    let files = sprites();
    lender(&find(&files, "PART03/CALLED.ANI"));
    let witness = std::sync::Arc::downgrade(&files.memo(|| ()));
    drop(files);
    assert!(witness.upgrade().is_none());
}

#[test]
fn future_wars_knows_transparent_indices_by_name() {
    for (name, height, expected) in [
        ("OTHER.ANI", 1, [0, 0, 0]),
        ("voyageur.ani", 1, [6, 6, 6]),
        ("L2202.ANI", 1, [0, 0, 7]),
        ("L4601.ANI", 1, [14, 0, 0]),
        ("TITRE.ANI", 37, [15, 15, 15]),
        ("TITRE.ANI", 57, [0, 0, 0]),
    ] {
        assert_eq!(transparent(&Source::new(name, figure(height, 3))), expected, "{name}");
    }
}

#[test]
fn the_files_around_a_sprite_tell_its_game_and_platform() {
    for (others, expected) in
        [(["TEXTE.DAT", "PART01.PAL"], 15), (["TEXTE.DAT", "X"], 0), (["TEXTE.DAT", "VOL.CNF"], 3)]
    {
        let [a, b] = others.map(|name| (name, vec![]));
        let files = folder(&[("ALPHA.ANI", figure(1, 1)), a, b]);
        assert_eq!(transparent(&find(&files, "ALPHA.ANI")), [expected]);
    }
}

#[test]
fn a_glyph_is_annotated_with_its_bytes_character_and_width() {
    let glyph = |source: &Source, number| {
        let mut decoder = open_clip(&registry(), source).decoder();
        decoder.decode(number).unwrap();
        let annotation = decoder.inspect().annotations.remove(0);
        let [character, width] =
            ["characters", "glyph_width"].map(|it| fact(&annotation.facts, it));
        (annotation.bytes.unwrap(), format!("{character}{width}"))
    };
    assert_eq!(glyph(&Source::new("1", font(78)), 12), (772..836, "M7".into()));
    assert_eq!(glyph(&Source::new("1", font(78)), 77).1, "ê6");
    let table = padded([vec![0; 2 * 65], vec![1, 4]].concat(), 512);
    let files = folder(&[("TEXTE.DAT", font(2)), ("POLDAT.DAT", table)]);
    assert_eq!(glyph(&find(&files, "TEXTE.DAT"), 1).1, "A4");
}
