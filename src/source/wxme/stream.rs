//! The lowest layer of the editor format: a sequence of numbers and byte strings.

use std::rc::Rc;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use crate::source::{MOST_BYTES, SourceError};

/// A file may refer again to bytes that it gave once, so it can hold far more than its size.
const MOST_EXPANDED_BYTES: usize = 16 * MOST_BYTES;

pub struct Stream<'a> {
    rest: &'a [u8],
    numbered: FxHashMap<usize, Rc<[u8]>>,
    expanded: usize,
    /// How many items have been read. An element's length counts these.
    items: usize,
}

/// A place to come back to.
#[derive(Clone, Copy)]
pub struct Bookmark<'a> {
    rest: &'a [u8],
    items: usize,
}

enum Item<'a> {
    Number(&'a [u8]),
    Bytes(Rc<[u8]>),
}

impl<'a> Stream<'a> {
    pub fn new(bytes: &'a [u8]) -> Stream<'a> {
        Stream { rest: bytes, numbered: FxHashMap::default(), expanded: 0, items: 0 }
    }

    pub fn bookmark(&self) -> Bookmark<'a> {
        Bookmark { rest: self.rest, items: self.items }
    }

    pub fn items_since(&self, bookmark: Bookmark) -> usize {
        self.items - bookmark.items
    }

    /// Reading the same bytes again counts toward the limit too.
    pub fn go_back(&mut self, bookmark: Bookmark<'a>) -> Result<(), SourceError> {
        self.expanded += bookmark.rest.len() - self.rest.len();
        (self.rest, self.items) = (bookmark.rest, bookmark.items);
        if self.expanded > MOST_EXPANDED_BYTES { Err(SourceError::TooLarge) } else { Ok(()) }
    }

    /// A count, an index or a flag.
    pub fn natural(&mut self) -> Result<usize, SourceError> {
        self.number()
    }

    pub fn number<T: FromStr>(&mut self) -> Result<T, SourceError> {
        match self.item()? {
            Item::Number(word) => parsed(word),
            Item::Bytes(_) => Err(SourceError::Unfollowable),
        }
    }

    /// A length, then the bytes or the number that an earlier copy of them was given.
    pub fn bytes(&mut self) -> Result<Rc<[u8]>, SourceError> {
        let length = self.natural()?;
        let bytes = match self.item()? {
            Item::Bytes(bytes) => Some(bytes),
            Item::Number(number) => self.numbered.get(&parsed(number)?).cloned(),
        };
        let bytes = bytes.filter(|bytes| bytes.len() == length).ok_or(SourceError::Unfollowable)?;
        self.expanded += length;
        if self.expanded > MOST_EXPANDED_BYTES { Err(SourceError::TooLarge) } else { Ok(bytes) }
    }

    /// Text that ends in a zero byte.
    pub fn name(&mut self) -> Result<String, SourceError> {
        Ok(String::from_utf8_lossy(&self.bytes()?).trim_end_matches('\0').to_owned())
    }

    /// Passes over items. Bytes and their length count as two.
    pub fn skip(&mut self, count: usize) -> Result<(), SourceError> {
        (0..count).try_for_each(|_| self.item().map(drop))
    }

    fn item(&mut self) -> Result<Item<'a>, SourceError> {
        self.items += 1;
        self.skip_blanks();
        if self.eat(b"(") {
            self.long_bytes().map(Item::Bytes)
        } else if self.eat(b"#\"") {
            self.quoted_bytes().map(|bytes| Item::Bytes(bytes.into()))
        } else {
            Some(self.word())
                .filter(|word| !word.is_empty())
                .map(Item::Number)
                .ok_or(SourceError::Unfollowable)
        }
    }

    /// What follows a `(`: perhaps a number to recall the bytes by, then quoted pieces or a length and raw bytes.
    fn long_bytes(&mut self) -> Result<Rc<[u8]>, SourceError> {
        let mut natural = || {
            self.skip_blanks();
            parsed::<usize>(self.word()).ok()
        };
        let (number, length) = (natural(), natural());
        let mut bytes = Vec::new();
        if let Some(length) = length {
            self.eat(b"\r");
            self.eat(b"\n");
            bytes.extend_from_slice(self.rest.split_off(..length).ok_or(SourceError::Unfollowable)?);
            self.skip_blanks();
        }
        while self.eat(b"#\"") {
            bytes.append(&mut self.quoted_bytes()?);
            self.skip_blanks();
        }
        if !self.eat(b")") {
            return Err(SourceError::Unfollowable);
        }
        let bytes = Rc::<[u8]>::from(bytes);
        self.numbered.extend(number.map(|number| (number, bytes.clone())));
        Ok(bytes)
    }

    /// What follows a `#"`.
    fn quoted_bytes(&mut self) -> Result<Vec<u8>, SourceError> {
        let mut bytes = Vec::new();
        loop {
            match self.rest.split_off_first().ok_or(SourceError::Unfollowable)? {
                b'"' => return Ok(bytes),
                b'\\' => bytes.push(self.escape().ok_or(SourceError::Unfollowable)?),
                byte => bytes.push(*byte),
            }
        }
    }

    fn escape(&mut self) -> Option<u8> {
        let (radix, most_digits) = if self.eat(b"x") { (16, 2) } else { (8, 3) };
        let digits =
            self.rest.iter().take(most_digits).take_while(|byte| char::from(**byte).is_digit(radix)).count();
        if digits > 0 {
            return u8::from_str_radix(str::from_utf8(self.rest.split_off(..digits)?).ok()?, radix).ok();
        }
        let letter = self.rest.split_off_first()?;
        let index = b"abtnvfre".iter().position(|escape| escape == letter);
        Some(index.map_or(*letter, |index| b"\x07\x08\t\n\x0b\x0c\r\x1b"[index]))
    }

    fn word(&mut self) -> &'a [u8] {
        let length =
            self.rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-./".contains(byte));
        self.rest.split_off(..length.count()).unwrap_or_default()
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_ascii_start();
        while self.eat(b"#|") {
            let end = self.rest.windows(2).position(|pair| pair == b"|#");
            self.rest = end.map_or(&[], |end| self.rest[end + 2..].trim_ascii_start());
        }
    }

    fn eat(&mut self, expected: &[u8]) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }
}

fn parsed<T: FromStr>(word: &[u8]) -> Result<T, SourceError> {
    str::from_utf8(word).ok().and_then(|word| word.parse().ok()).ok_or(SourceError::Unfollowable)
}
