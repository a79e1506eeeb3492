//! A persistent array that may have gaps. A copy shares its pages until it changes them.

use std::rc::Rc;

const ITEM_BITS: u32 = 4;
const PAGE_BITS: u32 = 6;

#[derive(Clone)]
pub struct Paged<T> {
    root: Option<Rc<Page<T>>>,
    /// How many levels of pages stand above those that hold items.
    height: u32,
}

#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a page is always behind a pointer already")]
enum Page<T> {
    Items([Option<T>; 1 << ITEM_BITS]),
    Pages([Option<Rc<Page<T>>>; 1 << PAGE_BITS]),
}

/// How many bits of an index a page at this height tells apart.
fn reach(height: u32) -> u32 {
    ITEM_BITS + height * PAGE_BITS
}

impl<T> Default for Paged<T> {
    fn default() -> Paged<T> {
        Paged { root: None, height: 0 }
    }
}

impl<T: Clone> Paged<T> {
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        let mut bits = reach(self.height);
        let mut page = self.root.as_deref().filter(|_| index >> bits == 0)?;
        loop {
            bits = bits.wrapping_sub(PAGE_BITS);
            match page {
                Page::Items(items) => return items[index % items.len()].as_ref(),
                Page::Pages(pages) => page = pages[(index >> bits) % pages.len()].as_deref()?,
            }
        }
    }

    #[inline]
    pub fn place(&mut self, index: usize) -> &mut Option<T> {
        while index >> reach(self.height) != 0 {
            self.grow();
        }
        let (mut link, mut height) = (&mut self.root, self.height);
        loop {
            match Rc::make_mut(link.get_or_insert_with(|| Page::empty(height))) {
                Page::Items(items) => return &mut items[index % (1 << ITEM_BITS)],
                Page::Pages(pages) => {
                    height -= 1;
                    link = &mut pages[(index >> reach(height)) % (1 << PAGE_BITS)];
                }
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.height += 1;
        self.root = self.root.take().map(|old| {
            let mut old = Some(old);
            Rc::new(Page::Pages(std::array::from_fn(|_| old.take())))
        });
    }

    pub fn remove(&mut self, index: usize) -> Option<T> {
        self.get(index)?;
        Page::remove(&mut self.root, self.height, index)
    }

    /// Keeps the items whose index is wanted. A page that loses none stays shared.
    pub fn retain(&mut self, is_wanted: &impl Fn(usize) -> bool) {
        Page::retain(&mut self.root, self.height, 0, is_wanted);
    }

    /// In the order of their indices.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.root.iter().flat_map(|root| root.leaves()).flatten().flatten()
    }

    /// Whether neither has changed since one was copied from the other.
    pub fn is(&self, other: &Paged<T>) -> bool {
        self.root.as_ref().map(Rc::as_ptr) == other.root.as_ref().map(Rc::as_ptr)
    }
}

impl<T: Clone> Page<T> {
    #[cold]
    fn empty(height: u32) -> Rc<Page<T>> {
        Rc::new(if height == 0 { Page::Items([const { None }; _]) } else { Page::Pages([const { None }; _]) })
    }

    fn is_empty(&self) -> bool {
        match self {
            Page::Items(items) => items.iter().all(Option::is_none),
            Page::Pages(pages) => pages.iter().all(Option::is_none),
        }
    }

    fn leaves(&self) -> Box<dyn DoubleEndedIterator<Item = &[Option<T>]> + '_> {
        match self {
            Page::Items(items) => Box::new(std::iter::once(&items[..])),
            Page::Pages(pages) => Box::new(pages.iter().flatten().flat_map(|page| page.leaves())),
        }
    }

    fn remove(link: &mut Option<Rc<Page<T>>>, height: u32, index: usize) -> Option<T> {
        let removed = match Rc::make_mut(link.as_mut()?) {
            Page::Items(items) => items[index % items.len()].take(),
            Page::Pages(pages) => {
                Page::remove(&mut pages[(index >> reach(height - 1)) % pages.len()], height - 1, index)
            }
        };
        link.take_if(|page| page.is_empty());
        removed
    }

    fn retain(link: &mut Option<Rc<Page<T>>>, height: u32, start: usize, is_wanted: &impl Fn(usize) -> bool) {
        let Some(page) = link else { return };
        if let Page::Items(items) = &**page
            && items.iter().zip(start..).all(|(item, index)| item.is_none() || is_wanted(index))
        {
            return;
        }
        match Rc::make_mut(page) {
            Page::Items(items) => items
                .iter_mut()
                .zip(start..)
                .for_each(|(item, index)| drop(item.take_if(|_| !is_wanted(index)))),
            Page::Pages(pages) => {
                for (position, page) in pages.iter_mut().enumerate() {
                    Page::retain(page, height - 1, start + (position << reach(height - 1)), is_wanted);
                }
            }
        }
        link.take_if(|page| page.is_empty());
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn every_copy_holds_what_a_map_would(changes in prop::collection::vec((0..8u8, 0..40usize, 0..4u32), 1..120)) {
            let (mut paged, mut map, mut copies) = (Paged::default(), BTreeMap::new(), Vec::new());
            for (item, (deed, small, power)) in changes.into_iter().enumerate() {
                let index = small * 30usize.pow(power);
                match deed {
                    0 => {
                        paged.retain(&|other| other % 7 != small % 7);
                        map.retain(|other, _| other % 7 != small % 7);
                    }
                    1 | 2 => prop_assert_eq!(paged.remove(index), map.remove(&index)),
                    _ => prop_assert_eq!(paged.place(index).replace(item), map.insert(index, item)),
                }
                copies.push((paged.clone(), map.clone()));
            }
            for (paged, map) in copies {
                prop_assert!(paged.iter().eq(map.values()) && paged.iter().rev().eq(map.values().rev()));
                prop_assert!(map.iter().all(|(index, item)| paged.get(*index) == Some(item)));
            }
        }
    }
}
