use std::collections::BTreeSet;

use retroplay_codecs::{dcl, huffman, lzs, lzw, lzw1};
use retroplay_testkit::{corpus, corpus_table, md5};

use crate::inputs::{self, Stream, Unpack};

fn unpacked(method: &str, Stream { packed, size }: &Stream) -> Vec<u8> {
    let unpack: Unpack = match method {
        "dcl" => dcl::unpack,
        "huffman" => huffman::unpack,
        "lzs" => lzs::unpack,
        "lzw" => lzw::unpack,
        "lzw1" => lzw1::unpack,
        _ => panic!("{method} is no method"),
    };
    let mut out = vec![0; *size];
    unpack(packed, &mut out).unwrap();
    out
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_bare_stream_gives_its_plain_bytes() {
    let table = corpus_table("sci/vectors/streams/streams.tsv");
    assert_eq!(table.len(), 34);
    for row in table {
        let packed = std::fs::read(corpus("sci/vectors/streams").join(&row[0])).unwrap();
        let stream = Stream { packed, size: row[2].parse().unwrap() };
        assert_eq!(md5(&unpacked(&row[1], &stream)), row[3], "{}", row[0]);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn the_benchmark_unpacks_the_resources_that_scummvm_does() {
    let games = [
        ("lzw", inputs::LZW),
        ("huffman", inputs::HUFFMAN),
        ("lzw1", inputs::LZW1),
        ("dcl", inputs::DCL),
    ];
    for (method, volumes) in games {
        let (folder, name) = volumes.game.split_once('/').unwrap_or((".", volumes.game));
        let rows = corpus_table(&format!("sci/{folder}/expected/{name}.tsv"));
        let wanted = rows.into_iter().filter(|row| row[1] == method).map(|row| row[3].clone());
        let streams = volumes.streams().unwrap();
        let found = streams.iter().map(|stream| md5(&unpacked(method, stream)));
        assert_eq!(found.collect::<BTreeSet<_>>(), wanted.collect(), "{method}");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_real_robot_chunk_unpacks() {
    let chunks = inputs::robot_chunks().unwrap();
    assert_eq!(chunks.iter().map(|chunk| chunk.packed.len()).sum::<usize>(), 7_564_930);
    assert_eq!(chunks.iter().map(|chunk| unpacked("lzs", chunk).len()).sum::<usize>(), 39_919_816);
}
