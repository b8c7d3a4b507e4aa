//! Cut and damaged copies of the corpus, given to `check`.

use std::{fs, path::Path};

use rayon::prelude::*;
use retroplay_testkit::corpus;

use crate::{corpus::files_below, harness::Scratch};

/// The copies of a run, unless `RETROPLAY_DAMAGED_COPIES` asks for more.
const COPIES: usize = 700;
const FAMILIES: [&str; 7] = ["c93", "voc", "robot", "sci", "sci-media", "cine", "megatech"];

fn harm(bytes: &mut Vec<u8>, below: &mut impl FnMut(usize) -> usize) {
    // Headers decide the most, so half of the harm is done near the start.
    let reach = if below(2) == 0 { bytes.len() } else { bytes.len().min(300) };
    match below(4) {
        0 => bytes.truncate(below(bytes.len())),
        1 => {
            let (start, value) = (below(reach), [0, 0x7f, 0xff][below(3)]);
            bytes
                .iter_mut()
                .skip(start)
                .take([2, 4, 2048][below(3)])
                .for_each(|byte| *byte = value);
        }
        _ => (0..1 + below(20)).for_each(|_| bytes[below(reach)] = below(256) as u8),
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn damaged_copies_give_status_0_or_1_within_10_s_of_processor_and_2_gib() {
    let is_input = |path: &Path| {
        let text = path.to_string_lossy();
        !(text.contains("/expected")
            || text.contains("/looks/")
            || text.contains("vectors/streams")
            || text.ends_with(".md"))
    };
    let families = FAMILIES.map(|family| {
        files_below(corpus(family)).into_iter().filter(|path| is_input(path)).collect::<Vec<_>>()
    });
    let copies =
        std::env::var("RETROPLAY_DAMAGED_COPIES").map_or(COPIES, |copies| copies.parse().unwrap());
    let here = Scratch::new();
    let refused = (0..copies).into_par_iter().filter(|&copy| {
        let mut state = copy as u64;
        let mut below = |bound: usize| {
            state = (state ^ state >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
            (state >> 24) as usize % bound.max(1)
        };
        let family = &families[copy % FAMILIES.len()];
        // Patch files far outnumber the maps and volumes, so half of the picks go by size.
        let picks =
            (0..[1, 12][below(2)]).map(|_| &family[below(family.len())]).collect::<Vec<_>>();
        let victim = picks
            .into_iter()
            .max_by_key(|path| {
                (
                    path.metadata().unwrap().len().min(400_000) / 20_000,
                    path.to_string_lossy().to_lowercase().contains("res"),
                )
            })
            .unwrap();
        let mut bytes = fs::read(victim).unwrap();
        harm(&mut bytes, &mut below);

        // The copy lies among its undamaged neighbours, which a game needs.
        let (folder, name) =
            (victim.parent().unwrap(), victim.file_name().unwrap().to_str().unwrap());
        here.write(&format!("{copy}/{name}"), bytes);
        let is_game =
            ["sci", "cine/generated"].iter().any(|games| folder.starts_with(corpus(games)));
        let target = if is_game { "." } else { &format!("'./{name}'") };
        let link = format!("cp -sn '{}'/* . 2>/dev/null", folder.display());
        let run = here
            .run(&format!("cd {copy}; {link}; ulimit -t 10 -v 2097152; retroplay check {target}"));
        assert!(
            matches!(run.status, Some(0 | 1)) && !run.err.contains("panicked"),
            "copy {copy} of {victim:?}: {:?}\n{}",
            run.status,
            run.err
        );
        fs::remove_dir_all(here.path(&copy.to_string())).unwrap();
        run.status == Some(1)
    });
    let refused = refused.count();
    println!("{refused} of {copies} copies were found damaged");
    assert!(refused > copies / 4);
}
