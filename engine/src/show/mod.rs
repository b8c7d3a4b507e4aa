//! Shows: configs, scenes, the mixer and the player.
