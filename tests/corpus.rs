//! The expected tables, through the command line.

use std::{fs, path::PathBuf};

use retroplay_engine::Source;
use retroplay_testkit::{corpus, corpus_table};

use crate::harness::{Scratch, beeps};

pub(crate) fn files_below(folder: PathBuf) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { files_below(path) } else { vec![path] })
        .collect()
}

fn stem(path: &str) -> &str {
    path.rsplit('/').next().unwrap().split('.').next().unwrap()
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn c93_and_voc_equal_their_tables() {
    let here = Scratch::new();
    for (folder, table) in
        [("c93/generated", "c93/expected/audio.tsv"), ("voc", "voc/expected/audio.tsv")]
    {
        for row in &corpus_table(table)[1..] {
            let path = format!("corpus/{folder}/{}", row[0]);
            assert_eq!(
                here.ok(&format!("retroplay hash --audio {path}")).trim(),
                row[1..5].join("\t")
            );
            if folder != "voc" {
                let listing = format!("--against corpus/c93/expected/{}.framemd5", stem(&row[0]));
                here.ok(&format!(
                    "retroplay hash {path} {listing} && retroplay hash {path} --start 3 {listing}"
                ));
            }
        }
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn robots_equal_their_tables() {
    let (here, rows) = (Scratch::new(), corpus_table("robot/expected/files.tsv"));
    for row in &rows[1..] {
        here.ok(&format!(
            "retroplay hash --cels corpus/robot/{} --against corpus/robot/expected/{}.cels",
            row[0],
            stem(&row[0])
        ));
        assert_eq!(here.hashes(&format!("--audio corpus/robot/{}", row[0])), row[11..12]);
    }
    assert_eq!(rows.len(), 18);
    assert_eq!(here.hashes("--cels --config phantasmagoria.ron --data corpus/robot").len(), 1037);
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn original_placement_equals_all_384_rows() {
    let (here, rows) = (Scratch::new(), corpus_table("robot/expected/placement.tsv"));
    for row in &rows[1..] {
        let [file, frame, cel, sw, sh, cw, ch, x, y, scale, rect @ .., _] = &row[..] else {
            panic!()
        };
        let scale = scale.parse::<f64>().unwrap() * 100.0 / 128.0;
        let layer =
            format!(r#"(source: "{file}", at: ({x}, {y}), scale: {scale}, placement: Original)"#);
        here.write("s.ron", format!("(playlist: [Scene(screen: Custom({sw}, {sh}), script: ({cw}, {ch}), layers: [{layer}])])"));
        let cels = here.ok(&format!(
            "retroplay hash --config s.ron --data corpus/robot --cels --start {frame} --frames 1"
        ));
        assert!(
            cels.contains(&format!("{frame}\t{cel}\t{}\t", rect.join("\t"))),
            "{row:?}\n{cels}"
        );
    }
    assert_eq!(rows.len(), 385);
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn sci_games_list_check_and_come_back_from_their_patches() {
    let here = Scratch::new();
    let tables = files_below(corpus("sci/expected"));
    let games = tables.iter().filter(|table| {
        table.parent().unwrap().ends_with("expected") && table.extension().unwrap() == "tsv"
    });
    let listing = |table: &str| {
        corpus_table(table)
            .iter()
            .map(|row| format!("{}\t{}\t{}\n", row[0], row[2], row[3]))
            .collect::<String>()
    };
    assert_eq!(games.clone().count(), 13);
    for game in games.map(|table| stem(table.to_str().unwrap())) {
        let (plain, patched) =
            (format!("sci/expected/{game}.tsv"), format!("sci/expected/with-patches/{game}.tsv"));
        assert_eq!(
            here.ok(&format!("retroplay list --md5 --no-patches corpus/sci/{game}")),
            listing(&plain)
        );
        let expected = listing(if corpus(&patched).exists() { &patched } else { &plain });
        assert_eq!(here.ok(&format!("retroplay list --md5 corpus/sci/{game}")), expected);
        assert_eq!(here.ok(&format!("retroplay extract --patch corpus/sci/{game} -o {game} && retroplay list --md5 {game}")), expected);
        here.ok(&format!("retroplay check corpus/sci/{game}"));
    }
}

/// The width, height and hash of each cel.
fn cels(here: &Scratch, path: &str) -> Vec<Vec<String>> {
    let listing = here.ok(&format!("retroplay hash --cels corpus/{path}"));
    listing.lines().map(|line| line.split('\t').skip(4).map(String::from).collect()).collect()
}

/// Compares each member that a table names in its first column with the table's last three.
fn assert_cels(here: &Scratch, table: &str, archive: &str) {
    for rows in corpus_table(table).chunk_by(|a, b| a[0] == b[0]) {
        let expected: Vec<&[String]> = rows.iter().map(|row| &row[row.len() - 3..]).collect();
        assert_eq!(
            cels(here, &format!("{archive}/{}", rows[0][0])),
            expected,
            "{archive}/{}",
            rows[0][0]
        );
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn cels_of_archive_members_equal_their_tables() {
    let here = Scratch::new();
    for table in ["sci0-newyear.cels", "fairytales-demo.pics", "sci21-template.cels"] {
        assert_cels(&here, &format!("sci-media/expected/{table}"), &format!("sci/{}", stem(table)));
    }
    for part in ["fw-dos/PART01", "os-dos/RSC00"] {
        assert_cels(
            &here,
            &format!("cine/expected/{part}.frames.tsv"),
            &format!("cine/generated/{part}"),
        );
    }
    for volume in ["GCTEST", "GCRARE"] {
        assert_cels(
            &here,
            &format!("megatech/expected/{volume}.pictures.txt"),
            &format!("megatech/generated/{volume}.VOL"),
        );
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn no_file_is_claimed_by_another_familys_plugin() {
    let registry = retroplay::registry();
    let families = [
        ("c93", "c93"),
        ("voc", "voc"),
        ("robot", "robot"),
        ("cine", "cine"),
        ("megatech", "megatech"),
        ("sci", "sci"),
        ("sci-media", "s"),
    ];
    for (folder, family) in families {
        for path in files_below(corpus(folder)) {
            let renamed = registry.identify(&Source::new("1", fs::read(&path).unwrap())).unwrap();
            let named = registry.identify(&Source::from_path(&path).unwrap()).unwrap();
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let own = match &*extension {
                "md" | "tsv" | "txt" | "cels" | "pics" | "framemd5" | "frames" => "nobody",
                "png" => "png",
                _ => family,
            };
            for format in [renamed, named].into_iter().flatten() {
                assert!(
                    format.id.starts_with(own) || (own, format.id) == ("sci", "sol"),
                    "{} claims {path:?}",
                    format.id
                );
            }
            let needs_no_name = matches!(&*extension, "c93" | "rbt" | "vol" | "sol" | "seq")
                || path.ends_with("PART01");
            assert!(!needs_no_name || renamed == named && renamed.is_some(), "{path:?}");
        }
    }
    for program in ["/bin/sh", "/bin/ls", crate::harness::PROGRAM] {
        assert_eq!(registry.identify(&Source::new("1", fs::read(program).unwrap())), Ok(None));
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn exports_of_the_corpus_movies_are_exact_and_in_sync() {
    let here = Scratch::new();
    let own: Vec<String> =
        corpus_table("c93/expected/movie.framemd5").into_iter().map(|row| row[1].clone()).collect();
    for name in ["%d.png", "a.gif", "a.apng"] {
        here.ok(&format!("retroplay export corpus/c93/generated/movie.c93 -o {name}"));
        assert_eq!(here.ffmpeg_hashes(&format!("-i {name}")), own, "{name}");
    }
    here.ok("retroplay export corpus/c93/generated/sync.c93 --scale 1 -o a.mp4");
    let grey = here
        .ffmpeg("-i a.mp4 -fps_mode passthrough -vf crop=2:2,scale=1:1 -pix_fmt gray -f rawvideo");
    let flashes: Vec<f64> = (0..)
        .zip(grey)
        .filter(|(_, level)| *level > 200)
        .map(|(frame, _)| f64::from(frame) * 0.08)
        .collect();
    let heard = beeps(&here.ffmpeg("-i a.mp4 -ac 1 -ar 8000 -f s16le"), 8000);
    assert_eq!((flashes.len(), heard.len()), (30, 30));
    assert!(flashes.iter().zip(heard).all(|(flash, beep)| (flash - beep).abs() < 0.02));
}
