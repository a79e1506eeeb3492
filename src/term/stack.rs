//! A persistent stack that is as quick as a vector at its top.

use std::mem::{forget, take};
use std::rc::Rc;

use super::Value;
use crate::dropping::release;
use crate::number::Number;

const CHUNK: usize = 32;

/// The newest items are owned and the rest are shared, so a clone copies a bounded number of them.
#[derive(Clone)]
pub struct Stack<T: 'static> {
    top: Vec<T>,
    below: Option<Rc<Chunk<T>>>,
}

struct Chunk<T: 'static> {
    items: Vec<T>,
    /// How many items this chunk and those below it hold.
    height: usize,
    below: Option<Rc<Chunk<T>>>,
}

impl<T> Default for Stack<T> {
    fn default() -> Stack<T> {
        Stack { top: Vec::new(), below: None }
    }
}

impl<T: Clone> Stack<T> {
    #[inline]
    pub fn height(&self) -> usize {
        self.top.len() + self.below.as_ref().map_or(0, |chunk| chunk.height)
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.top.len() >= 2 * CHUNK {
            self.share_older_items();
        }
        self.top.push(item);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top.is_empty() {
            self.own_newest(1);
        }
        self.top.pop()
    }

    /// The newest `count` items, oldest first.
    #[inline(always)]
    pub fn newest(&mut self, count: usize) -> &mut [T] {
        if self.top.len() < count {
            self.own_newest(count);
        }
        let start = self.top.len() - count;
        &mut self.top[start..]
    }

    /// Removes the newest `count` items and gives them oldest first.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> std::vec::Drain<'_, T> {
        self.newest(count);
        self.top.drain(self.top.len() - count..)
    }

    /// From the newest item to the oldest.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let chunks = std::iter::successors(self.below.as_deref(), |chunk| chunk.below.as_deref());
        self.top.iter().rev().chain(chunks.flat_map(|chunk| chunk.items.iter().rev()))
    }

    #[cold]
    fn share_older_items(&mut self) {
        let kept = self.top.len() % CHUNK + CHUNK;
        let mut older = self.top.drain(..self.top.len() - kept);
        while older.len() > 0 {
            let items: Vec<T> = older.by_ref().take(CHUNK).collect();
            let below = self.below.take();
            let height = items.len() + below.as_ref().map_or(0, |chunk| chunk.height);
            self.below = Some(Rc::new(Chunk { items, height, below }));
        }
    }

    #[cold]
    fn own_newest(&mut self, count: usize) {
        let mut chunks = Vec::new();
        let mut owned = self.top.len();
        while owned < count
            && let Some(mut chunk) = self.below.take()
        {
            let items = match Rc::get_mut(&mut chunk) {
                Some(unshared) => take(&mut unshared.items),
                None => chunk.items.clone(),
            };
            self.below = chunk.below.clone();
            owned += items.len();
            chunks.push(items);
        }
        self.top.splice(..0, chunks.into_iter().rev().flatten());
    }
}

/// Copying or dropping a value is a call in general. The commonest values own nothing, and need none.
impl Stack<Value> {
    #[inline(always)]
    pub fn push_copy(&mut self, value: &Value) {
        match value {
            Value::Number(Number::Small(small)) => self.push(Value::Number(Number::Small(*small))),
            Value::Builtin(builtin) => self.push(Value::Builtin(builtin)),
            other => self.push(other.clone()),
        }
    }

    #[inline(always)]
    pub fn discard(&mut self, count: usize) {
        self.newest(count);
        for _ in 0..count {
            match self.top.pop() {
                Some(small @ Value::Number(Number::Small(_))) => forget(small),
                Some(Value::Number(other)) => drop(other),
                Some(plain @ (Value::Boolean(_) | Value::Builtin(_) | Value::Void | Value::Empty)) => {
                    forget(plain)
                }
                other => drop(other),
            }
        }
    }
}

impl<T> Drop for Chunk<T> {
    fn drop(&mut self) {
        release(self.below.take());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_keeps_its_items_whatever_happens_to_the_original() {
        let mut stack = Stack::default();
        (0..1000).for_each(|item| stack.push(item));
        let earlier = stack.clone();
        assert_eq!(stack.take(700).collect::<Vec<_>>(), (300..1000).collect::<Vec<_>>());
        assert_eq!(stack.newest(200)[0], 100);
        (0..100).for_each(|_| stack.push(-1));
        assert_eq!(stack.height(), 400);
        assert!(stack.iter().skip(100).copied().eq((0..300).rev()));
        assert!(earlier.iter().copied().eq((0..1000).rev()));
    }
}
