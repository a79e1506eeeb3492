//! The usual screen and its plain moves.
