//! MegaTech VOL archives, pictures, maps and music for retroplay.
