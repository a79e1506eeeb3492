//! From offsets to lines and columns.

/// A place as Racket counts it: lines from 1, and columns from 0 in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// An index of a text that finds any position by binary search, however long its line.
#[derive(Clone, Debug)]
pub struct Lines {
    starts: Vec<u32>,
    /// The offsets of the bytes that continue a character, and so take no column.
    continuations: Vec<u32>,
    length: u32,
}

impl Lines {
    pub fn new(text: &str) -> Lines {
        let mut lines = Lines { starts: vec![0], continuations: Vec::new(), length: text.len() as u32 };
        for (offset, byte) in (0..).zip(text.bytes()) {
            match byte {
                b'\n' => lines.starts.push(offset + 1),
                0x80..0xc0 => lines.continuations.push(offset),
                _ => {}
            }
        }
        lines
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = offset.min(self.length);
        let line = self.starts.partition_point(|start| *start <= offset) as u32;
        let characters_before = |end| end - self.continuations.partition_point(|byte| *byte < end) as u32;
        Position { line, column: characters_before(offset) - characters_before(self.start(line)) }
    }

    /// Where a line starts. Those past the last start at the end of the text.
    pub fn start(&self, line: u32) -> u32 {
        self.starts.get(line.saturating_sub(1) as usize).copied().unwrap_or(self.length)
    }
}
