//! The SCI plugins, driven through the engine.

