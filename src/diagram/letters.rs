//! A drawing in the letters of a terminal.

use std::cmp::Ordering::{Equal, Greater, Less};

use unicode_width::UnicodeWidthStr;

use super::drawing::{Drawing, Filling, Part, Point, Tone, at};

/// Each place's text and tone. The second half of a wide letter has no text.
struct Page(Vec<Vec<(String, Tone)>>);

impl Page {
    /// Letters that join, as some Arabic ones and emoji do, are not as wide as their sum. Each therefore ends where
    /// the text so far does, and the whole takes just the columns that the layout gave it.
    fn write(&mut self, Point { x: start, y }: Point, text: &str, tone: Tone) {
        let (row, whole, mut x) = (&mut self.0[y], text.width(), start);
        for (index, letter) in text.char_indices() {
            let end = start + text[..index + letter.len_utf8()].width().min(whole);
            if end > x {
                row[x..end].fill((String::new(), tone));
                row[x].0.push(letter);
                x = end;
            } else {
                row[x.saturating_sub(1)].0.push(letter);
            }
        }
    }

    fn arrow(&mut self, points: &[Point], tone: Tone) {
        let way = |from: Point, to: Point| (to.x.cmp(&from.x), to.y.cmp(&from.y));
        for (index, &[from, here]) in points.array_windows().enumerate() {
            let letter = match (way(from, here), points.get(index + 2).map(|next| way(here, *next))) {
                ((Equal, Greater), None) => "▾",
                ((Equal, _), None) => "▴",
                (_, None) => "▸",
                ((_, Equal), Some((_, Equal))) => "─",
                ((Equal, _), Some((Equal, _))) => "│",
                ((Greater, _), Some((_, Greater))) | ((_, Less), Some((Less, _))) => "╮",
                ((Greater, _), _) | ((_, Greater), Some((Less, _))) => "╯",
                ((Less, _), Some((_, Greater))) | ((_, Less), _) => "╭",
                _ => "╰",
            };
            self.write(here, letter, tone);
        }
    }
}

impl Drawing {
    /// Each row as stretches of one tone.
    pub fn rows(&self) -> Vec<Vec<(String, Tone)>> {
        let (width, height) = self.size();
        let mut page = Page(vec![vec![(" ".into(), Tone::Plain); width]; height]);
        for (part, tone) in &self.parts {
            match part {
                Part::Text(start, text) => page.write(*start, text, *tone),
                Part::Boxes(start, boxes) => {
                    let mut x = start.x;
                    for (filling, width, tone) in boxes {
                        page.write(at(x, start.y), "|", Tone::Plain);
                        let text = match filling {
                            Filling::Text(text) => text,
                            Filling::Dot => "●",
                            Filling::Slash => "/",
                        };
                        page.write(at(x + 1, start.y), text, *tone);
                        x += width + 1;
                    }
                    page.write(at(x, start.y), "]", *tone);
                    page.write(*start, "[", *tone);
                }
                Part::Arrow(points) => page.arrow(points, *tone),
                Part::Parent(corner, parent) => {
                    for y in parent.y..corner.y {
                        let is_branch = ["╰", "├"].contains(&&*page.0[y][parent.x].0);
                        page.write(at(parent.x, y), if is_branch { "├" } else { "│" }, *tone);
                    }
                    page.write(at(parent.x, corner.y), "╰─", *tone);
                }
                Part::Frame(..) => {}
            }
        }
        let joined = |stretch: &[(String, Tone)]| {
            (stretch.iter().map(|(text, _)| text.as_str()).collect(), stretch[0].1)
        };
        page.0.iter().map(|row| row.chunk_by(|one, other| one.1 == other.1).map(joined).collect()).collect()
    }

    pub fn lines(&self) -> Vec<String> {
        let line = |row: Vec<(String, Tone)>| {
            row.into_iter().map(|(text, _)| text).collect::<String>().trim_end().to_owned()
        };
        self.rows().into_iter().map(line).collect()
    }
}
