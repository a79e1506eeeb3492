//! Puts the frames one under another, and the data under them.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::data::{Cell, Content, Node};
use super::drawing::{Drawing, Filling, LABELS, Part, Point, Tone, at};
use super::frames::{self, Binding, Change, Frame, Standing};
use super::routing::Grid;
use super::{Convention, Diagram};
use crate::headroom::with_stack;
use crate::source::harmless;

const INDENT: usize = 3;
const WIDEST_NAME: usize = 20;
const WIDEST_CELL: usize = 14;
/// More top-level functions than this share a row.
const MOST_FUNCTIONS_LISTED: usize = 3;
/// The columns between two nodes of a row, and the rows from one node to the one under it.
const GAP: usize = 3;
const DROP: usize = 3;

fn fitted(text: &str, width: usize) -> String {
    let text = harmless(text).replace('\n', " ");
    if text.width() <= width {
        return text;
    }
    let mut used = 1;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(0);
        used <= width
    };
    text.chars().take_while(fits).chain((width > 0).then_some('…')).collect()
}

/// Some nodes, placed around an origin at the top left.
#[derive(Default)]
struct Block {
    nodes: Vec<(usize, Point)>,
    width: usize,
    height: usize,
}

impl Block {
    fn take_in(&mut self, other: Block, corner: Point) {
        (self.width, self.height) =
            (self.width.max(corner.x + other.width), self.height.max(corner.y + other.height));
        self.nodes.extend(
            other.nodes.into_iter().map(|(node, own)| (node, at(corner.x + own.x, corner.y + own.y))),
        );
    }
}

impl Content {
    fn width(&self) -> usize {
        match self {
            Content::Words(words) => fitted(words, WIDEST_CELL).width().max(1),
            Content::Waiting => "delay".len(),
            Content::Empty | Content::Pointer(_) => 1,
        }
    }
}

impl Cell {
    /// A cell that the step changed is as wide as it was, so that its neighbours stay.
    fn width(&self) -> usize {
        self.content.width().max(self.was.as_ref().map_or(0, Content::width))
    }
}

impl Node {
    /// How far from the node's start its first wall is.
    fn lead(&self) -> usize {
        fitted(self.label, WIDEST_CELL).width()
    }

    /// How far from the node's start the cell at `index` is, or the node's end.
    fn offset(&self, index: usize) -> usize {
        self.lead() + 1 + self.cells[..index].iter().map(|cell| cell.width() + 1).sum::<usize>()
    }

    fn width(&self) -> usize {
        self.offset(self.cells.len())
    }

    fn goes_beside(&self, index: usize) -> bool {
        self.is_link && index + 1 == self.cells.len()
    }
}

struct Layout<'a> {
    diagram: &'a Diagram,
    width: usize,
    drawing: Drawing,
    /// The next free row.
    row: usize,
    /// The nodes that had no room where they belong, and wait for rows of their own.
    overflow: VecDeque<usize>,
    /// The nodes whose names could not be written by them.
    unnamed: FxHashSet<usize>,
}

impl Diagram {
    pub fn drawing(&self, width: usize) -> Drawing {
        let blank = |unnamed| Layout {
            diagram: self,
            width: width.max(16),
            drawing: Drawing::default(),
            row: 0,
            overflow: VecDeque::new(),
            unnamed,
        };
        // A frame says "below" only of a node that has the variable's name by it.
        let mut trial = blank(FxHashSet::default());
        trial.data();
        let mut layout = blank(trial.unnamed);
        layout.frames();
        layout.data();
        layout.drawing
    }
}

impl Layout<'_> {
    /// Writes as much as fits, and gives the column after it.
    fn text(&mut self, x: usize, text: &str, tone: Tone) -> usize {
        let text = fitted(text, self.width.saturating_sub(x + 1));
        let end = x + text.width();
        self.drawing.add(Part::Text(at(x, self.row), text), tone);
        end
    }

    fn frames(&mut self) {
        let Diagram { frames, convention, has_more_frames, .. } = self.diagram;
        match convention {
            Convention::Cs61a => frames.iter().for_each(|frame| _ = self.frame(frame, 0)),
            Convention::Sicp => {
                let mut pending = vec![(&frames[0], None)];
                while let Some((frame, parent)) = pending.pop() {
                    // Frames nested past a third of the width stand level, and name their parents.
                    let parent: Option<Point> =
                        parent.filter(|parent: &Point| parent.x + INDENT <= self.width / 3);
                    let x = match parent {
                        Some(parent) => parent.x + INDENT,
                        None if frame.parent.is_some() => self.width / 3 + 1,
                        None => 0,
                    };
                    let corner = at(x, self.row);
                    if let Some(parent) = parent {
                        self.drawing.add(Part::Parent(corner, parent), Tone::Faint);
                    }
                    let bottom = self.frame(frame, corner.x);
                    let children = frames.iter().filter(|child| {
                        child.parent.as_ref().is_some_and(|(number, _)| *number == frame.number)
                    });
                    pending.extend(children.rev().map(|child| (child, Some(at(corner.x, bottom)))));
                }
            }
        }
        if *has_more_frames {
            self.text(0, "and more frames", Tone::Faint);
            (self.row, self.drawing.is_folded) = (self.row + 1, true);
        }
    }

    /// Gives the row under it.
    fn frame(&mut self, frame: &Frame, x: usize) -> usize {
        let (top, first_part) = (self.row, self.drawing.parts.len());
        let parent = frame.parent.as_ref().map(|(_, name)| name);
        let title = match (self.diagram.convention, parent) {
            (Convention::Cs61a, None) => format!("{} frame", frame.name),
            (Convention::Cs61a, Some(parent)) => format!("{}: {} [parent={parent}]", frame.name, frame.maker),
            (Convention::Sicp, Some(parent)) if x > self.width / 3 => {
                format!("{} {}, in {parent}", frame.name, frame.maker)
            }
            (Convention::Sicp, _) => format!("{} {}", frame.name, frame.maker),
        };
        let end = self.text(x, title.trim_end(), if frame.is_new { Tone::Changed } else { Tone::Title });
        if frame.standing == Standing::Current {
            self.text(end + 1, if end + 11 < self.width { "◂ current" } else { "◂" }, Tone::Current);
        }
        self.row += 1;
        let is_function = |binding: &&Binding| matches!(binding.content, frames::Content::Function(_));
        let functions: Vec<&str> =
            frame.bindings.iter().filter(is_function).map(|binding| binding.name.as_str()).collect();
        let shares_a_row = functions.len() > MOST_FUNCTIONS_LISTED;
        if shares_a_row {
            self.text(
                x + 2,
                &format!("{} procedures: {}", functions.len(), functions.join(" ")),
                Tone::Faint,
            );
            self.row += 1;
        }
        let result = if self.diagram.convention == Convention::Cs61a { "Return value" } else { "returns" };
        let listed = frame.bindings.iter().filter(|binding| !(shares_a_row && is_function(binding)));
        let rows: Vec<(&str, &Binding)> = listed
            .map(|binding| (binding.name.as_str(), binding))
            .chain(frame.returned.iter().map(|value| (result, value)))
            .collect();
        let widest =
            rows.iter().map(|(name, binding)| name.width() + binding.suffix.len()).max().unwrap_or(0);
        let column = widest.min(WIDEST_NAME).min(self.width.saturating_sub(x) / 2);
        rows.into_iter().for_each(|(name, binding)| self.binding(name, binding, x + 2, column));
        if frame.standing == Standing::Unreached {
            self.drawing.parts[first_part..].iter_mut().for_each(|(_, tone)| *tone = Tone::Faint);
        }
        let right = self.drawing.parts[first_part..]
            .iter()
            .map(|(part, _)| if let Part::Text(start, text) = part { start.x + text.width() } else { 0 });
        let size = at(right.max().unwrap_or(x).saturating_sub(x), self.row - top);
        self.drawing.add(
            Part::Frame(at(x, top), size),
            if frame.standing == Standing::Current { Tone::Current } else { Tone::Faint },
        );
        self.row
    }

    fn binding(&mut self, name: &str, binding: &Binding, x: usize, column: usize) {
        let end = self.text(x, &fitted(name, column.saturating_sub(binding.suffix.len())), Tone::Plain);
        self.text(end, &binding.suffix, Tone::Faint);
        let node =
            binding.value.as_ref().and_then(|value| self.diagram.data.by_address.get(&value.address()?));
        let words = match &binding.content {
            frames::Content::Node(_) if node.is_some_and(|node| !self.unnamed.contains(node)) => "● below",
            frames::Content::Words(words)
            | frames::Content::Function(words)
            | frames::Content::Node(words) => words,
        };
        // A function under its own name needs that name only once.
        let own = words
            .strip_prefix(name)
            .filter(|rest| rest.starts_with(" (") && !name.is_empty())
            .map(|rest| format!("λ{rest}"));
        let tone = if matches!(binding.change, Change::None) { Tone::Plain } else { Tone::Changed };
        let end = self.text(x + column + 2, own.as_deref().unwrap_or(words), tone);
        if let Change::From(old) = &binding.change {
            self.text(end + 2, &format!("(was {old})"), Tone::Faint);
        }
        self.row += 1;
    }

    /// The row that starts with `first`, and all that hangs under it, within `room` columns.
    fn block(&mut self, first: usize, room: usize) -> Block {
        let nodes = &self.diagram.data.nodes;
        let (mut block, mut next, mut under) =
            (Block { height: 1, ..Block::default() }, Some(first), Vec::new());
        while let Some(number) = next.take() {
            let (node, x) = (&nodes[number], if block.nodes.is_empty() { 0 } else { block.width + GAP });
            if x > 0 && x + node.width() > room {
                self.overflow.push_back(number);
                break;
            }
            block.nodes.push((number, at(x, 0)));
            block.width = x + node.width();
            for (index, child) in
                node.cells.iter().enumerate().filter_map(|(index, cell)| Some((index, cell.child?)))
            {
                if node.goes_beside(index) {
                    next = Some(child)
                } else {
                    under.push((child, x + node.offset(index) - 1))
                }
            }
        }
        // From right to left, so that each arrow down passes to the left of what is there already.
        let mut placed: Vec<(usize, usize)> = Vec::new();
        for (child, x) in under.into_iter().rev() {
            if x + nodes[child].width() > room {
                self.overflow.push_back(child);
                continue;
            }
            let inner = with_stack(|| self.block(child, room - x));
            let in_the_way = placed.iter().filter(|(left, _)| *left <= x + inner.width);
            let y = in_the_way.map(|(_, bottom)| bottom + DROP - 1).max().unwrap_or(DROP);
            placed.push((x, y + inner.height));
            block.take_in(inner, at(x, y));
        }
        block
    }

    fn data(&mut self) {
        let data = &self.diagram.data;
        let (mut places, top) = (vec![at(0, 0); data.nodes.len()], self.row);
        let mut grid = Grid::new(self.width, top);
        for (root, name) in &data.roots {
            let mut name = name.as_ref().map(|name| fitted(name, WIDEST_NAME.min(self.width / 3)));
            self.overflow.push_back(*root);
            while let Some(first) = self.overflow.pop_front() {
                self.row += if self.row == top {
                    1 + usize::from(!data.nodes[first].names.is_empty())
                } else {
                    DROP - 1
                };
                let x = name.as_ref().map_or(INDENT, |name| name.width() + 1 + GAP);
                if let Some(name) = name.take() {
                    let end = self.text(0, &name, Tone::Plain);
                    grid.fill(at(0, self.row), x);
                    self.drawing.add(Part::Arrow((end..x).map(|x| at(x, self.row)).collect()), Tone::Plain);
                }
                let block = self.block(first, self.width.saturating_sub(x + 2));
                for (node, own) in block.nodes {
                    places[node] = at(x + own.x, self.row + own.y);
                    grid.fill(places[node], data.nodes[node].width());
                }
                self.row += block.height;
            }
        }
        let fillings = self.pointers(&places, &mut grid);
        for ((node, place), fillings) in data.nodes.iter().zip(&places).zip(fillings) {
            let tone = |cell: &Cell| if cell.was.is_some() { Tone::Changed } else { Tone::Plain };
            let boxes =
                node.cells.iter().zip(fillings).map(|(cell, filling)| (filling, cell.width(), tone(cell)));
            self.drawing.add(Part::Text(*place, fitted(node.label, WIDEST_CELL)), Tone::Faint);
            self.drawing.add(Part::Boxes(at(place.x + node.lead(), place.y), boxes.collect()), Tone::Plain);
        }
        for (number, (node, place)) in
            data.nodes.iter().zip(&places).enumerate().filter(|(_, (node, _))| !node.names.is_empty())
        {
            let mut names = node.names.clone();
            names.dedup();
            let names = fitted(&names.join(", "), self.width);
            match grid.room_by(*place, node.width(), names.width()) {
                Some(start) => self.drawing.add(Part::Text(start, names), Tone::Faint),
                None => _ = self.unnamed.insert(number),
            }
        }
    }

    /// Draws the arrows, and gives what goes in each node's boxes.
    fn pointers(&mut self, places: &[Point], grid: &mut Grid) -> Vec<Vec<Filling>> {
        let data = &self.diagram.data;
        let mut pointers = Vec::new();
        let mut filling = |number: usize, index: usize, cell: &Cell| match &cell.content {
            Content::Words(words) => Filling::Text(fitted(words, WIDEST_CELL)),
            Content::Empty => Filling::Slash,
            Content::Waiting => Filling::Text("delay".into()),
            Content::Pointer(address) if let Some(target) = data.by_address.get(address) => {
                pointers.push((cell.child != Some(*target), cell.was.is_some(), number, index, *target));
                Filling::Dot
            }
            Content::Pointer(_) => {
                self.drawing.is_folded = true;
                Filling::Text("…".into())
            }
        };
        let mut fillings: Vec<Vec<Filling>> = data
            .nodes
            .iter()
            .enumerate()
            .map(|(number, node)| {
                node.cells.iter().enumerate().map(|(index, cell)| filling(number, index, cell)).collect()
            })
            .collect();
        // The straight arrows come first, and the step's own last, so that it moves no other.
        pointers.sort_unstable();
        let mut labelled: Vec<usize> = Vec::new();
        for (_, is_changed, number, index, target) in pointers {
            let (node, place) = (&data.nodes[number], places[number]);
            let end = node.goes_beside(index).then(|| place.x + node.width());
            let span = places[target].x..places[target].x + data.nodes[target].width();
            let route = grid.route(at(place.x + node.offset(index), place.y), end, span, places[target].y);
            if let Some(points) = route {
                self.drawing.add(Part::Arrow(points), if is_changed { Tone::Changed } else { Tone::Plain });
                continue;
            }
            let known = labelled.iter().position(|other| *other == target).or_else(|| {
                let (label, start) = (
                    LABELS.get(labelled.len())?,
                    grid.room_by(places[target], data.nodes[target].width(), 1)?,
                );
                self.drawing.add(Part::Text(start, label.to_string()), Tone::Current);
                labelled.push(target);
                Some(labelled.len() - 1)
            });
            fillings[number][index] = Filling::Text(known.map_or("…", |known| LABELS[known]).into());
        }
        fillings
    }
}
