//! The screens. Each owns its state, takes an event and returns what should happen. `screen` says how.

pub mod call_tree;
pub mod classroom;
pub mod gallery;
pub mod help;
pub mod hunt;
pub mod interactions;
pub mod listings;
pub mod menu;
pub mod note;
pub mod prompt;
pub mod screen;
pub mod selecting;
pub mod stepper;
pub mod values;
pub mod world;
pub mod world_events;
