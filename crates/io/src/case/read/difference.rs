//! Whether one case may continue a run of another, and where the two differ.

use super::syntax;
use super::tree::{Node, Value, join};
use crate::case::definition::Case;
use crate::case::error::CaseError;

impl Case {
    /// Checks that this case may continue a run of `original`.
    ///
    /// Only `title`, `time.end`, `time.step`, `time.stop_when`, `output.series_every`, `output.series_steps`,
    /// `output.fields_every` and `output.checkpoint_every` may differ, and the parameters that change
    /// no others. A run may also gain levels of refinement and change their criteria, as long as its interface keeps its level.
    /// The error names the first other field that does.
    pub fn resumable_from(&self, original: &Case) -> Result<(), CaseError> {
        let mut case = self.clone();
        case.title.clone_from(&original.title);
        case.parameters.clone_from(&original.parameters);
        case.time = original.time;
        case.output.series_every = original.output.series_every;
        case.output.series_steps = original.output.series_steps;
        case.output.fields_every = original.output.fields_every;
        case.output.checkpoint_every = original.output.checkpoint_every;
        self.keeps_the_levels_of(original)?;
        case.refinement.clone_from(&original.refinement);

        // As trees, so that a field added to the format is compared without being listed here.
        let tree = |case: &Case| syntax::parse_file(&case.to_plain_ron());
        let (before, after) = (tree(original)?, tree(&case)?);
        let Some(field) = first_difference("", &before, &after) else {
            return Ok(());
        };
        Err(self.error(
            &field,
            "differs from the case that the checkpoint was written for",
            "restore it, or start a new run; a resumed run can change only `title`, `time.end`, `time.step`, `time.stop_when`, `output.series_every`, `output.series_steps`, `output.fields_every`, `output.checkpoint_every` and `refinement`",
        ))
    }

    fn keeps_the_levels_of(&self, original: &Case) -> Result<(), CaseError> {
        let [[now, on_interface], [levels, interface_level]] = [self, original]
            .map(|case| case.refinement().map_or([0; 2], |it| [it.levels, it.interface_level()]));
        if now < levels {
            let problem = format!("is {now}, but the run has {levels} and can only gain more");
            return Err(self.error("refinement.levels", problem, "restore it, or start a new run"));
        }
        if now > levels && !self.solids.is_empty() {
            let problem = format!("is {now}, but the run's solids cut the cells of level {levels}");
            return Err(self.error("refinement.levels", problem, "restore it, or start a new run"));
        }
        if on_interface != interface_level {
            return Err(self.error(
                "refinement.interface_level",
                format!("is {on_interface}, but the run's interface is on level {interface_level}"),
                format!("set it to {interface_level}, so that further levels go to necks, tips and films; or start a new run"),
            ));
        }
        Ok(())
    }
}

/// The dotted path of the first part in which the two nodes at `path` differ.
fn first_difference(path: &str, before: &Node, after: &Node) -> Option<String> {
    let in_items = |old: &[Node], new: &[Node]| {
        let mut pairs = old.iter().zip(new).enumerate();
        pairs.find_map(|(index, (old, new))| first_difference(&join(path, index), old, new))
    };
    match (&before.value, &after.value) {
        (Value::Atom(old), Value::Atom(new)) if old == new => None,
        (Value::List(old), Value::List(new)) if old.len() == new.len() => in_items(old, new),
        (Value::Tuple(old_name, old), Value::Tuple(new_name, new))
            if old_name == new_name && old.len() == new.len() =>
        {
            in_items(old, new)
        }
        (Value::Record(old_name, old), Value::Record(new_name, new)) if old_name == new_name => {
            let removed = old.iter().filter(|(key, _)| after.field(key).is_none());
            new.iter().chain(removed).find_map(|(key, _)| {
                match (before.field(key), after.field(key)) {
                    (Some(old), Some(new)) => first_difference(&join(path, key), old, new),
                    _ => Some(join(path, key)),
                }
            })
        }
        _ => Some(path.into()),
    }
}
