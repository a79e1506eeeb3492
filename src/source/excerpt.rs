//! The lines that an error quotes, made safe and short enough to show.

use std::ops::Range;

use super::{Source, Span, harmless};

/// The most characters that are quoted from a line.
pub const WIDEST_LINE: usize = 120;
/// How many of those come before the marked place in a line that is trimmed.
const LEAD: usize = 40;

pub struct Excerpt {
    /// Lines that are too far from any mark to be shown are empty.
    pub text: String,
    pub first_line: u32,
    /// Each span's place in `text`. One that covers several lines is marked on its first.
    pub marks: Vec<Range<usize>>,
}

impl Excerpt {
    pub fn new(source: &Source, spans: &[Span]) -> Excerpt {
        let lines: Vec<_> = spans.iter().map(|span| source.position(span.start).line).collect();
        let first_line = lines.iter().copied().min().unwrap_or(1);
        let mut excerpt = Excerpt { text: String::new(), first_line, marks: vec![0..0; spans.len()] };
        for number in first_line..=lines.iter().copied().max().unwrap_or(1) {
            if lines.iter().any(|line| line.abs_diff(number) <= 1) {
                let (line, start) = (source.line(number), source.line_start(number));
                let within = |offset: u32| line.floor_char_boundary(offset.saturating_sub(start) as usize);
                let marks: Vec<_> = (0..spans.len())
                    .filter(|index| lines[*index] == number)
                    .map(|index| (index, within(spans[index].start)..within(spans[index].end)))
                    .collect();
                excerpt.push_line(line, &marks);
            }
            excerpt.text.push('\n');
        }
        excerpt
    }

    fn push_line(&mut self, line: &str, marks: &[(usize, Range<usize>)]) {
        let window = window(line, marks.first().map_or(0, |(_, mark)| mark.start));
        let up_to = |offset: usize| harmless(&line[window.start..offset.clamp(window.start, window.end)]);
        if window.start > 0 {
            self.text.push('…');
        }
        for (index, mark) in marks {
            let place = |offset| self.text.len() + up_to(offset).len();
            self.marks[*index] = place(mark.start)..place(mark.end.max(mark.start));
        }
        self.text.push_str(&up_to(window.end));
        if window.end < line.len() {
            self.text.push('…');
        }
    }
}

/// The part of a line to show around `focus`.
fn window(line: &str, focus: usize) -> Range<usize> {
    let end_from = |start: usize| line[start..].char_indices().nth(WIDEST_LINE).map(|(end, _)| start + end);
    if end_from(0).is_none() {
        return 0..line.len();
    }
    let start = line[..focus].char_indices().nth_back(LEAD).map_or(0, |(start, _)| start);
    start..end_from(start).unwrap_or(line.len())
}
