//! Watch and study the cutscenes and media of DOS-era games.
