//! Creative Voice (VOC) sound for retroplay.
