mod layouts;
mod properties;
mod snapshots;
