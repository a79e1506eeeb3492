//! Breaks a doc into indented lines that fit a width.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::doc::Token;
use super::indentation::{Style, style_of};
use super::{Doc, Mark, Role, TokenKind};

/// An atom longer than this will overflow wherever it goes, so it does not cramp the rest.
/// Room is planned for as much of a row of atoms, which reads badly in shreds.
const LONGEST_PLANNED_ATOM: usize = 24;
/// Nor is a group narrower than this planned to be broken.
const SHORTEST_BROKEN: usize = 14;
/// So many forms nested in last place read as a chain, such as `(cons 1 (cons 2 ...`.
const SHORTEST_CHAIN: usize = 5;
const MOST_CLOSERS_KEPT_TOGETHER: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub indent: usize,
    pub tokens: Range<usize>,
}

/// An atom or a bracketed group, with its prefixes.
#[derive(Clone, Copy)]
struct Item {
    /// The token after its last.
    end: usize,
    /// Its first token after the prefixes.
    start: usize,
    style: Style,
    /// The least width in which it can be indented as usual.
    needs: usize,
    /// Whether it is broken at any width.
    must_break: bool,
    /// How many groups are nested in its last place behind short heads.
    chain: usize,
    holds_only_atoms: bool,
}

/// How the items of a broken group are placed.
struct Broken {
    /// Its first token.
    opened: usize,
    placed: usize,
    /// How many items stay on the first line.
    beside: usize,
    indent: usize,
    /// Items share a line while they fit.
    fills: bool,
    is_chain: bool,
}

struct Measured<'a> {
    doc: &'a Doc,
    /// The columns at which each token starts and ends on one line.
    columns: Vec<Range<usize>>,
    /// Indexed by an item's first token.
    items: Vec<Item>,
}

impl Doc {
    pub fn layout(&self, width: usize) -> Vec<Line> {
        Measured::new(self).lines(width, 0).0
    }

    /// Lays out a step's two sides so that the context around the focus breaks alike in both.
    pub fn layout_beside(&self, after: &Doc, width: usize) -> [Vec<Line>; 2] {
        let sides = [self, after].map(Measured::new);
        let broken = sides.iter().map(|side| side.lines(width, 0).1).max().unwrap_or(0);
        sides.map(|side| side.lines(width, broken).0)
    }
}

impl Measured<'_> {
    fn new(doc: &Doc) -> Measured<'_> {
        let (mut column, mut offset) = (0, 0);
        let is_ascii = doc.text.is_ascii();
        let columns = doc.tokens.iter().map(|token| {
            if is_ascii {
                return token.range.clone();
            }
            let start = column + token.range.start - offset;
            (column, offset) = (start + doc.text[token.range.clone()].width(), token.range.end);
            start..column
        });
        let columns: Vec<Range<usize>> = columns.collect();
        let atom = |(index, columns): (usize, &Range<usize>)| Item {
            start: index,
            end: index + 1,
            style: Style::Items,
            needs: columns.len().min(LONGEST_PLANNED_ATOM),
            must_break: false,
            chain: 0,
            holds_only_atoms: true,
        };
        let mut measured = Measured { doc, items: columns.iter().enumerate().map(atom).collect(), columns };
        let mut children = Vec::new();
        // From the right, so that a group's items are measured before it is.
        for (index, token) in doc.tokens.iter().enumerate().rev() {
            measured.items[index] = match (token.kind, measured.items.get(index + 1)) {
                (TokenKind::Open, _) => measured.group(index, &mut children),
                (TokenKind::Prefix, Some(next)) => {
                    Item { needs: next.needs + measured.columns[index].len(), ..*next }
                }
                _ => continue,
            };
        }
        measured
    }

    fn width(&self, tokens: Range<usize>) -> usize {
        self.columns[tokens.end - 1].end - self.columns[tokens.start].start
    }

    fn is_group(&self, item: usize) -> bool {
        self.doc.tokens[self.items[item].start].kind == TokenKind::Open
    }

    /// The first tokens of a group's items.
    fn children(&self, open: usize) -> impl Iterator<Item = usize> {
        let is_item =
            |index: &usize| self.doc.tokens.get(*index).is_some_and(|token| token.kind != TokenKind::Close);
        std::iter::successors(Some(open + 1).filter(is_item), move |index| {
            Some(self.items[*index].end).filter(is_item)
        })
    }

    /// `children` is room to work in.
    fn group(&self, open: usize, children: &mut Vec<usize>) -> Item {
        children.clear();
        children.extend(self.children(open));
        let end = (children.last().map_or(open + 1, |last| self.items[*last].end) + 1).min(self.items.len());
        let head = children.first().map(|first| &self.doc.tokens[*first]);
        let style = match head {
            Some(head)
                if matches!(head.role, Role::Keyword | Role::Name)
                    && self.doc.text.as_bytes()[self.doc.tokens[open].range.start] != b'[' =>
            {
                style_of(
                    &self.doc.text[head.range.clone()],
                    children.get(1).is_some_and(|second| !self.is_group(*second)),
                )
            }
            _ => Style::Items,
        };
        let flat = self.width(open..end);
        let needs = |(position, child): (usize, &usize)| {
            let offset = match style {
                Style::Body(beside) if position > beside.into() => 2,
                Style::Body(_) => self.columns[*child].start - self.columns[open].start,
                _ if style == Style::Items || position == 0 => 1,
                _ => self.columns[children[1]].start - self.columns[open].start,
            };
            offset + self.items[*child].needs + usize::from(position + 1 == children.len())
        };
        let has_short_lead =
            |last: &&usize| self.is_group(**last) && self.width(open..**last) <= LONGEST_PLANNED_ATOM;
        let holds_only_atoms = children.iter().all(|child| !self.is_group(*child));
        let least = if holds_only_atoms { LONGEST_PLANNED_ATOM } else { SHORTEST_BROKEN };
        Item {
            start: open,
            end,
            style,
            needs: children.iter().enumerate().map(needs).fold(least, usize::max).min(flat),
            must_break: flat > style.comfortable_width(children.len())
                || children.iter().any(|child| self.items[*child].must_break),
            chain: children
                .last()
                .filter(|_| style == Style::Call)
                .filter(has_short_lead)
                .map_or(0, |last| self.items[*last].chain + 1),
            holds_only_atoms,
        }
    }

    /// Breaks at least `forced` of the groups around the focus. Also returns how many of those it broke.
    fn lines(&self, width: usize, forced: usize) -> (Vec<Line>, usize) {
        let tokens = &self.doc.tokens;
        let focus = self.doc.marked(Mark::Focus).map(|focus| focus.start);
        let mut lines = Vec::with_capacity(tokens.len() / 8 + 1);
        lines.push(Line { indent: 0, tokens: 0..tokens.len() });
        let mut open: Vec<Broken> = Vec::with_capacity(16);
        let (mut index, mut column, mut broken_around_focus) = (0, 0, 0);
        while index < tokens.len() {
            let item = self.items[index];
            let is_close = tokens[index].kind == TokenKind::Close;
            let closers = tokens[item.end..]
                .iter()
                .take(MOST_CLOSERS_KEPT_TOGETHER)
                .take_while(|token| token.kind == TokenKind::Close);
            let closers = if is_close { 0 } else { closers.count() };
            let whole = self.width(index..item.end) + closers;
            if let Some(group) = open.last_mut() {
                let continues_chain = group.is_chain && item.chain > 0 && self.is_last(item);
                let lead = if continues_chain { self.lead(index) } else { whole };
                let stays = if is_close {
                    column < width
                } else {
                    group.placed < group.beside
                        || (group.fills
                            && column + 1 + lead <= width
                            && (continues_chain || !item.must_break))
                };
                // A break that gains no room is made only to come back from a start at the margin.
                let is_restarted = lines.last().is_some_and(|line| line.tokens.start > group.opened);
                if !stays && (column > group.indent || is_restarted) {
                    lines.last_mut().into_iter().for_each(|line| line.tokens.end = index);
                    lines.push(Line { indent: group.indent, tokens: index..tokens.len() });
                    column = group.indent;
                } else if !is_close && group.placed > 0 {
                    column += 1;
                }
                group.placed += 1;
            }
            let holds_focus = focus.is_some_and(|focus| index < focus && focus < item.end);
            let is_forced = item.must_break || (holds_focus && broken_around_focus < forced);
            if !is_close && self.is_group(index) && (is_forced || column + whole > width) {
                broken_around_focus += usize::from(holds_focus);
                let chain = open
                    .last()
                    .filter(|outer| outer.is_chain && self.is_last(item))
                    .map(|outer| outer.indent);
                open.push(self.plan(index, column, width.saturating_sub(closers), chain));
                column += self.width(index..item.start + 1);
                index = item.start + 1;
            } else {
                open.truncate(open.len().saturating_sub(usize::from(is_close)));
                column += self.width(index..item.end);
                index = item.end;
            }
        }
        (lines, broken_around_focus)
    }

    fn is_last(&self, item: Item) -> bool {
        self.doc.tokens.get(item.end).is_none_or(|next| next.kind == TokenKind::Close)
    }

    /// The width of a group up to its last item.
    fn lead(&self, index: usize) -> usize {
        self.children(self.items[index].start).last().map_or(1, |last| self.width(index..last))
    }

    /// How to break the group at `index`, which starts at `column`.
    /// `chain` is the indent of the chain that it ends.
    fn plan(&self, index: usize, column: usize, width: usize, chain: Option<usize>) -> Broken {
        let item = self.items[index];
        let inside = column + self.width(index..item.start + 1);
        let head = self.children(item.start).next().map(|head| head..self.items[head].end);
        let after_head = head.clone().map_or(inside, |head| inside + self.width(head) + 1);
        // As in `[else answer]` and `[name value]`.
        let is_labelled = head.is_some_and(|head| {
            matches!(self.doc.tokens[head], [Token { role: Role::Keyword | Role::Name | Role::Label, .. }])
        }) && self
            .children(item.start)
            .nth(1)
            .is_some_and(|body| self.is_group(body) && self.is_last(self.items[body]));
        let can_hang = column + item.needs + after_head - inside <= width;
        let is_cramped = column + item.needs > width;
        let is_chain = (chain.is_some() && item.chain > 0) || (is_cramped && item.chain >= SHORTEST_CHAIN);
        let (beside, indent) = match item.style {
            _ if is_chain => (1, chain.unwrap_or(inside)),
            Style::Items if is_labelled && can_hang => (2, after_head),
            Style::Items => (1, inside),
            Style::Body(beside) => (usize::from(beside) + 1, inside + 1),
            _ if is_cramped && after_head > inside + 3 => (1, inside + 1),
            _ => (2, after_head),
        };
        // Deep nesting starts again at the margin rather than run off the page.
        let widest = || self.children(item.start).skip(beside).map(|child| self.items[child].needs).max();
        let room = width.max(16);
        let runs_off = indent + 8 > room && indent + widest().unwrap_or(0) > room;
        let indent = if runs_off { 2 } else { indent };
        let fills = is_chain || (item.holds_only_atoms && !matches!(item.style, Style::Body(_)));
        Broken { opened: index, placed: 0, beside, indent, fills, is_chain }
    }
}
