mod invariants;
mod layouts;
mod properties;
mod snapshots;
