//! Reads a Python literal as data. Nothing in the file is run.

use std::ops::Range;

const DEEPEST: usize = 32;

pub enum Literal {
    /// Where its contents lie in the text.
    Text(Range<usize>),
    /// A name such as `True`, or a number.
    Word(Range<usize>),
    /// A list or a tuple, or a dictionary's keys and values in turn.
    Items(Vec<Literal>),
}

/// The literal of the file's `test = ...`, if the file is no more than that.
pub fn test_in(text: &str) -> Option<Literal> {
    let mut scanner = Scanner { text, offset: 0 };
    let is_test = matches!(scanner.literal(0)?, Literal::Word(name) if &text[name.clone()] == "test");
    scanner.skip_blanks();
    if is_test && scanner.eat("=") { scanner.literal(0) } else { None }
}

impl Literal {
    pub fn items(&self) -> &[Literal] {
        if let Literal::Items(items) = self { items } else { &[] }
    }

    pub fn place(&self) -> Option<Range<usize>> {
        if let Literal::Text(place) | Literal::Word(place) = self { Some(place.clone()) } else { None }
    }

    /// What this dictionary has for `key`.
    pub fn get(&self, key: &str, text: &str) -> Option<&Literal> {
        let mut entries = self.items().chunks_exact(2);
        entries.find(|entry| entry[0].place().is_some_and(|place| &text[place] == key)).map(|entry| &entry[1])
    }
}

struct Scanner<'a> {
    text: &'a str,
    offset: usize,
}

impl Scanner<'_> {
    fn rest(&self) -> &str {
        &self.text[self.offset..]
    }

    fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.offset += if is_there { expected.len() } else { 0 };
        is_there
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.offset += self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len());
    }

    /// Commas and colons only separate, so they count as blanks.
    fn skip_blanks(&mut self) {
        loop {
            self.skip_while(|c| c.is_whitespace() || ",:".contains(c));
            if !self.eat("#") {
                return;
            }
            self.skip_while(|c| c != '\n');
        }
    }

    fn literal(&mut self, depth: usize) -> Option<Literal> {
        self.skip_blanks();
        if let Some((_, closer)) =
            [("{", "}"), ("[", "]"), ("(", ")")].into_iter().find(|(opener, _)| self.eat(opener))
        {
            let mut items = Vec::new();
            let deeper = Some(depth + 1).filter(|deeper| *deeper <= DEEPEST)?;
            loop {
                self.skip_blanks();
                if self.eat(closer) {
                    return Some(Literal::Items(items));
                }
                items.push(self.literal(deeper)?);
            }
        }
        let start = self.offset;
        self.skip_while(|c| c.is_alphanumeric() || "_.-".contains(c));
        let word = start..self.offset;
        match [r#"""""#, "'''", "\"", "'"].into_iter().find(|quote| self.eat(quote)) {
            Some(quote) => self.string(quote, &self.text[word] == "r"),
            None => (!word.is_empty()).then_some(Literal::Word(word)),
        }
    }

    fn string(&mut self, quote: &str, is_raw: bool) -> Option<Literal> {
        let start = self.offset;
        while !self.eat(quote) {
            self.eat("\\");
            self.offset += self.rest().chars().next()?.len_utf8();
        }
        let place = start..self.offset - quote.len();
        // With an escape in it, a string is not the text that stands in the file.
        let is_as_written = is_raw || !self.text[place.clone()].contains('\\');
        Some(if is_as_written { Literal::Text(place) } else { Literal::Items(Vec::new()) })
    }
}
