//! An example retroplay plugin: Autodesk FLI and FLC animations.
