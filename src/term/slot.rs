//! Where the stores keep what has changed of a node.

use std::cell::{Cell, RefCell};

/// A node gets its ticket when any state first changes it, and gives it back when it is freed.
/// If it has none, no store need be asked.
// Six bytes that need no alignment keep a pair in the allocator's 64.
#[derive(Default)]
pub struct Slot(Cell<[u16; 3]>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ticket {
    /// From 1. No two live nodes have the same.
    pub number: u32,
    /// Tells this node's entries from those that earlier holders of the number left behind.
    pub turn: u16,
}

#[derive(Default)]
struct Tickets {
    last_number: u32,
    returned: Vec<Ticket>,
}

thread_local! {
    static TICKETS: RefCell<Tickets> = RefCell::default();
}

impl Slot {
    #[inline(always)]
    pub fn ticket(&self) -> Option<Ticket> {
        let [low, high, turn] = self.0.get();
        Some(Ticket { number: u32::from(high) << 16 | u32::from(low), turn })
            .filter(|ticket| ticket.number != 0)
    }

    #[inline]
    pub fn claim(&self) -> Ticket {
        self.ticket().unwrap_or_else(|| self.first_claim())
    }

    fn first_claim(&self) -> Ticket {
        let ticket = TICKETS.with_borrow_mut(|tickets| {
            tickets.returned.pop().unwrap_or_else(|| {
                tickets.last_number += 1;
                Ticket { number: tickets.last_number, turn: 0 }
            })
        });
        self.0.set([ticket.number as u16, (ticket.number >> 16) as u16, ticket.turn]);
        ticket
    }
}

/// A copy of a node is another node.
impl Clone for Slot {
    fn clone(&self) -> Slot {
        Slot::default()
    }
}

impl Drop for Slot {
    #[inline]
    fn drop(&mut self) {
        self.ticket().into_iter().for_each(give_back);
    }
}

/// A number that has had all its turns is retired.
fn give_back(Ticket { number, turn }: Ticket) {
    let next = turn.checked_add(1).map(|turn| Ticket { number, turn });
    // While a thread ends, the tickets may be gone already.
    let _ = TICKETS.try_with(|tickets| tickets.borrow_mut().returned.extend(next));
}
