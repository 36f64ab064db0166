//! The region that several shells bound.
//!
//! A shell that lies wholly within another is a cavity in it, and one within a cavity is solid again.
//! Shells that lie apart, touch or cross are united.

use super::hierarchy::Hierarchy;
use super::shell::Shell;
use super::space::Point;
use crate::case::error::CaseError;

/// The most shells around another. It bounds the depth of recursion.
const MAX_NESTING: usize = 64;

/// A union of bodies.
pub(super) struct Region(Hierarchy<Body>);

/// The inside of a shell, less its cavities.
struct Body {
    shell: Shell,
    cavities: Region,
}

impl Region {
    pub fn new(shells: Vec<Shell>) -> Result<Self, CaseError> {
        let parents = parents(&shells)?;
        let size = |number: usize| shells[number].bounds().longest_side();
        let mut order: Vec<usize> = (0..shells.len()).collect();
        order.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
        // From the smallest up, so that each shell's cavities are complete before it is.
        let mut shells: Vec<Option<Shell>> = shells.into_iter().map(Some).collect();
        let mut within: Vec<Vec<Body>> = shells.iter().map(|_| Vec::new()).collect();
        let mut outermost: Vec<Body> = Vec::new();
        for number in order {
            let cavities = Self::union(std::mem::take(&mut within[number]));
            let siblings = parents[number].map_or(&mut outermost, |parent| &mut within[parent]);
            siblings.extend(shells[number].take().map(|shell| Body { shell, cavities }));
        }
        Ok(Self::union(outermost))
    }

    fn union(bodies: Vec<Body>) -> Self {
        Self(Hierarchy::new(bodies, |body| body.shell.bounds()))
    }

    /// The greatest depth in any body, limited to `reach` either way.
    pub fn depth(&self, point: Point, reach: f64) -> f64 {
        let mut greatest = -reach;
        self.0.visit_near(point, reach * reach, &mut |Body { shell, cavities }| {
            // From outside its box, a body counts only if it is nearer than the nearest so far.
            let is_in_box = shell.bounds().distance_squared(point) == 0.0;
            let depth = shell.depth(point, if is_in_box { reach } else { (-greatest).max(0.0) });
            greatest = greatest.max(match depth > 0.0 {
                true => depth.min(-cavities.depth(point, reach)),
                false => depth,
            });
            greatest.min(0.0).powi(2)
        });
        greatest
    }
}

/// The smallest shell around each, if there is one.
fn parents(shells: &[Shell]) -> Result<Vec<Option<usize>>, CaseError> {
    let boxes = Hierarchy::new((0..shells.len()).collect(), |&number| shells[number].bounds());
    let size = |number: usize| shells[number].bounds().longest_side();
    let parent = |shell: &Shell| {
        let mut around: Vec<usize> = Vec::new();
        boxes.visit_meeting(&shell.bounds(), &mut |&other| {
            if around.len() <= MAX_NESTING && shells[other].encloses(shell) {
                around.push(other);
            }
        });
        if around.len() > MAX_NESTING {
            let problem = format!("more than {MAX_NESTING} shells lie one within another");
            return Err(CaseError::new(problem, "remove those that the fluids do not touch"));
        }
        Ok(around.into_iter().min_by(|&a, &b| size(a).total_cmp(&size(b)).then(a.cmp(&b))))
    };
    shells.iter().map(parent).collect()
}
