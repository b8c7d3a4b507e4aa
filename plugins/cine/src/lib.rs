//! Delphine Cine archives, pictures and music for retroplay.
