//! The present contents of the nodes that have changed, filed by their tickets.

use crate::term::{Moment, Paged, Slot, Value};

#[derive(Clone)]
pub struct Entry {
    pub value: Value,
    pub changed: Moment,
}

/// Each item is kept with the turn of its ticket.
type ByTicket<T> = Paged<(u16, T)>;

#[derive(Clone, Default)]
pub struct Overlay {
    /// Fields 0 and 1, which are all that most nodes have.
    near: [ByTicket<Entry>; 2],
    far: ByTicket<Paged<Entry>>,
}

#[inline(always)]
fn item_for<'a, T: Clone>(items: &'a ByTicket<T>, slot: &Slot) -> Option<&'a T> {
    let ticket = slot.ticket()?;
    items.get(ticket.number as usize).filter(|(turn, _)| *turn == ticket.turn).map(|(_, item)| item)
}

impl Overlay {
    #[inline(always)]
    pub fn get(&self, slot: &Slot, field: usize) -> Option<&Entry> {
        match self.near.get(field) {
            Some(entries) => item_for(entries, slot),
            None => item_for(&self.far, slot)?.get(field),
        }
    }

    /// An entry that `get` has found, to be changed in place.
    pub fn first_field(&mut self, slot: &Slot) -> Option<&mut Entry> {
        self.near[0].place(slot.ticket()?.number as usize).as_mut().map(|(_, entry)| entry)
    }

    /// Says whether there is now one more entry.
    #[inline]
    pub fn set(&mut self, slot: &Slot, field: usize, entry: Entry) -> bool {
        let ticket = slot.claim();
        if let Some(entries) = self.near.get_mut(field) {
            return entries.place(ticket.number as usize).replace((ticket.turn, entry)).is_none();
        }
        let place = self.far.place(ticket.number as usize);
        place.take_if(|(turn, _)| *turn != ticket.turn);
        place.get_or_insert_with(|| (ticket.turn, Paged::default())).1.place(field).replace(entry).is_none()
    }

    /// Keeps the entries of the tickets with these numbers.
    pub fn retain(&mut self, is_live: &impl Fn(usize) -> bool) {
        self.near.iter_mut().for_each(|entries| entries.retain(is_live));
        self.far.retain(is_live);
    }

    /// Whether neither has changed since one was copied from the other.
    pub fn is(&self, other: &Overlay) -> bool {
        self.near.iter().zip(&other.near).all(|(own, other)| own.is(other)) && self.far.is(&other.far)
    }
}
