//! Compression and sound codecs that retroplay's plugins share.

mod bits;
pub mod dcl;
pub mod dpcm;
mod history;
pub mod huffman;
pub mod hunk_palette;
pub mod lzs;
pub mod lzw;
pub mod lzw1;
pub mod voc;
