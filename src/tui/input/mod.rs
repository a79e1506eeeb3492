//! What the user does, and what each key means.

pub mod commands;
pub mod events;
pub mod field;
