//! Chooses the call to ask about, so that either answer clears about half of the suspects.

use rustc_hash::FxHashSet;

use super::Answer;
use super::graph::{Graph, NodeId};

/// An answer, and the question in full, so that it is known if another call asks the same.
pub struct Judgement {
    pub node: NodeId,
    pub wording: String,
    pub answer: Answer,
}

pub struct Inquiry {
    pub graph: Graph,
    /// Each answer that the user gave, followed by those that it implied.
    pub judgements: Vec<Vec<Judgement>>,
    pub asked: Option<(NodeId, String)>,
}

pub enum Choice {
    /// With the number of calls that are under suspicion.
    Ask(NodeId, usize),
    /// It is wrong, and all that it depends on is right.
    Blame(NodeId),
}

impl Inquiry {
    pub fn new(graph: Graph) -> Inquiry {
        Inquiry { graph, judgements: Vec::new(), asked: None }
    }

    fn all(&self) -> impl DoubleEndedIterator<Item = &Judgement> {
        self.judgements.iter().flatten()
    }

    pub fn earlier_answer(&self, wording: &str) -> Option<Answer> {
        self.all().find(|judgement| judgement.wording == wording).map(|judgement| judgement.answer)
    }

    pub fn was_called_wrong(&self, node: NodeId) -> bool {
        self.all().any(|judgement| judgement.node == node && judgement.answer == Answer::Wrong)
    }

    pub fn choose(&self) -> Choice {
        let graph = &self.graph;
        let fingerprint = |node: NodeId| graph.nodes[node as usize].call.and_then(|call| call.fingerprint);
        let right = || {
            self.all().filter(|judgement| judgement.answer == Answer::Right).map(|judgement| judgement.node)
        };
        let (nodes, prints): (FxHashSet<_>, FxHashSet<_>) =
            (right().collect(), right().filter_map(fingerprint).collect());
        let is_cleared = |node| {
            nodes.contains(&node)
                || fingerprint(node).is_some_and(|own| prints.contains(&own) || graph.passed.contains(&own))
        };
        let wrong =
            self.all().rfind(|judgement| judgement.answer == Answer::Wrong).map(|judgement| judgement.node);
        // The test itself says that its call is wrong, unless some other call may have misled it.
        let is_alone = |tested: &NodeId| {
            let is_innocent = |other: NodeId| {
                is_cleared(other)
                    || (graph.nodes[other as usize].call.is_none()
                        && graph.children(other).iter().all(|call| is_cleared(*call)))
            };
            !is_cleared(*tested)
                && graph.children(graph.root).iter().all(|other| other == tested || is_innocent(*other))
        };
        let is_open = |leads: &NodeId| !graph.children(*leads).iter().all(|lead| is_cleared(*lead));
        let suspect = wrong
            .or(graph.tested.filter(is_alone))
            .or(Some(graph.leads).filter(is_open))
            .unwrap_or(graph.root);
        let weights = self.weights(suspect, is_cleared);
        let total = weights.len();
        // Of two that are as good, the smaller call is the easier to judge.
        let worst = |(_, weight): &&(NodeId, usize)| ((weight - 1).max(total - weight), *weight);
        weights.iter().min_by_key(worst).map_or(Choice::Blame(suspect), |(node, _)| {
            Choice::Ask(*node, total + usize::from(graph.nodes[suspect as usize].call.is_some()))
        })
    }

    /// Each call under `suspect` that is not cleared, with how many such calls are first reached through it,
    /// itself included.
    fn weights(&self, suspect: NodeId, is_cleared: impl Fn(NodeId) -> bool) -> Vec<(NodeId, usize)> {
        let graph = &self.graph;
        let (mut is_met, mut weights) = (vec![false; graph.nodes.len()], Vec::new());
        let mut path = vec![(suspect, graph.children(suspect).iter(), 0)];
        while let Some((node, children, earlier)) = path.last_mut() {
            match children.next().copied() {
                Some(child) if std::mem::replace(&mut is_met[child as usize], true) || is_cleared(child) => {}
                Some(child) => path.push((child, graph.children(child).iter(), weights.len())),
                None => {
                    if *node != suspect && graph.nodes[*node as usize].call.is_some() {
                        weights.push((*node, weights.len() - *earlier + 1));
                    }
                    path.pop();
                }
            }
        }
        weights
    }
}
