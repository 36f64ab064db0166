//! A bounding volume hierarchy: items in boxes within boxes, so that a search passes most of them by.

use std::ops::Range;

use super::space::{Bounds, Point};

/// The most items in a box that is not divided.
const LEAF_ITEMS: usize = 4;

pub(super) struct Hierarchy<T> {
    items: Vec<T>,
    /// The root comes first, and the first half of each node right after that node.
    nodes: Vec<Node>,
}

struct Node {
    bounds: Bounds,
    content: Content,
}

enum Content {
    Items(Range<usize>),
    Halves { second: usize },
}

impl<T> Hierarchy<T> {
    pub fn new(items: Vec<T>, bounds: impl Fn(&T) -> Bounds) -> Self {
        let mut boxed: Vec<(Bounds, T)> =
            items.into_iter().map(|item| (bounds(&item), item)).collect();
        let mut nodes: Vec<Node> = Vec::new();
        divide(&mut boxed, 0, &mut nodes);
        Self { items: boxed.into_iter().map(|(_, item)| item).collect(), nodes }
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn bounds(&self) -> Bounds {
        self.nodes[0].bounds
    }

    /// Visits each item whose box meets `region`, and some others.
    pub fn visit_meeting(&self, region: &Bounds, visit: &mut impl FnMut(&T)) {
        self.meeting(0, region, visit);
    }

    fn meeting(&self, node: usize, region: &Bounds, visit: &mut impl FnMut(&T)) {
        if !self.nodes[node].bounds.meets(region) {
            return;
        }
        match &self.nodes[node].content {
            Content::Items(range) => self.items[range.clone()].iter().for_each(visit),
            Content::Halves { second } => {
                self.meeting(node + 1, region, visit);
                self.meeting(*second, region, visit);
            }
        }
    }

    /// Visits the items whose boxes lie within a reach of `point`, the nearer ones first. Each visit
    /// returns the square of the reach that is still of interest.
    pub fn visit_near(&self, point: Point, reach_squared: f64, visit: &mut impl FnMut(&T) -> f64) {
        if self.bounds().distance_squared(point) <= reach_squared {
            self.near(0, point, reach_squared, visit);
        }
    }

    fn near(
        &self,
        node: usize,
        point: Point,
        mut reach_squared: f64,
        visit: &mut impl FnMut(&T) -> f64,
    ) -> f64 {
        match &self.nodes[node].content {
            Content::Items(range) => {
                self.items[range.clone()].iter().for_each(|item| reach_squared = visit(item));
            }
            Content::Halves { second } => {
                let [one, other] = [node + 1, *second]
                    .map(|half| (self.nodes[half].bounds.distance_squared(point), half));
                for (gap_squared, half) in
                    if one.0 <= other.0 { [one, other] } else { [other, one] }
                {
                    if gap_squared <= reach_squared {
                        reach_squared = self.near(half, point, reach_squared, visit);
                    }
                }
            }
        }
        reach_squared
    }
}

/// Adds the nodes over `items`, the first of which is number `start` of all. They are halved at the
/// median, so the depth is the logarithm of their number however they lie.
fn divide<T>(items: &mut [(Bounds, T)], start: usize, nodes: &mut Vec<Node>) {
    let bounds = items.iter().fold(Bounds::around([]), |all, (bounds, _)| all.join(bounds));
    let node = nodes.len();
    nodes.push(Node { bounds, content: Content::Items(start..start + items.len()) });
    if items.len() <= LEAF_ITEMS {
        return;
    }
    let spread = Bounds::around(items.iter().map(|(bounds, _)| bounds.centre())).sides();
    let axis = (0..3).max_by(|&a, &b| spread[a].total_cmp(&spread[b])).unwrap_or(0);
    let middle = items.len() / 2;
    items.select_nth_unstable_by(middle, |(a, _), (b, _)| {
        a.centre()[axis].total_cmp(&b.centre()[axis])
    });
    let (first, second) = items.split_at_mut(middle);
    divide(first, start, nodes);
    nodes[node].content = Content::Halves { second: nodes.len() };
    divide(second, start + middle, nodes);
}
