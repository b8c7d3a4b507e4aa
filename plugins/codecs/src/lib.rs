//! Compression and sound codecs that retroplay's plugins share.
