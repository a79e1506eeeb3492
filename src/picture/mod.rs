//! Images and turtle drawings: geometry and pixels.
