//! The stages of reading a case, in order.

use std::collections::HashSet;
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use super::context::Context;
use super::overrides::Override;
use super::tree::Node;
use super::typed::Reader;
use super::{decode, files, syntax};
use crate::case::definition::Case;
use crate::case::error::{CaseError, Place};
use crate::case::fluids::Fluids;
use crate::case::source::{Places, Source};
use crate::case::spelling::suggest;

impl Case {
    /// Reads a case file, applies the overrides in order and validates the result.
    pub fn load(path: impl AsRef<Path>, overrides: &[Override]) -> Result<Self, CaseError> {
        let (path, file) = (path.as_ref(), path.as_ref().display().to_string());
        let bytes = decode::read(path).map_err(|error| error.in_file(&file))?;
        read(&Source { file, path: Some(path.into()), ..Source::default() }, &bytes, overrides)
    }

    /// Like [`Case::load`], for text or bytes in memory. Errors give `name` as the file, and paths
    /// in the case start from the working directory.
    pub fn parse(
        name: &str,
        contents: impl AsRef<[u8]>,
        overrides: &[Override],
    ) -> Result<Self, CaseError> {
        read(&Source { file: name.into(), ..Source::default() }, contents.as_ref(), overrides)
    }
}

fn read(source: &Source, bytes: &[u8], overrides: &[Override]) -> Result<Case, CaseError> {
    decode::decode(bytes)
        .and_then(|text| syntax::parse_file(&text))
        .and_then(|tree| {
            let case = build(source, &tree, overrides)
                .map_err(|error| blame(error, source, &tree, overrides))?;
            refuse_idle_parameter(&case, &tree).map(|()| case)
        })
        .map_err(|error| error.in_file(&source.file))
}

fn build(source: &Source, tree: &Node, overrides: &[Override]) -> Result<Case, CaseError> {
    let mut tree = tree.clone();
    for change in overrides {
        change.refuse_bare_parameter(&tree)?;
        change.apply(&mut tree)?;
    }
    refuse_newer_format(&tree)?;
    let context = Context::new(&tree)?;
    let mut case: Case =
        Reader::root(&tree, &context).read(PhantomData).map_err(|fault| fault.0)?;
    let places = context.places.take();
    fill_in(&mut case, &places);
    let uses = context.uses.take().into_iter().filter(|(field, _)| !case.overrules(field));
    let mut used: HashSet<String> = uses.map(|(_, name)| name).collect();
    used.extend(case.stop_condition().into_iter().flatten().flat_map(|stop| stop.parameters));
    case.source = Source {
        places: Arc::new(places),
        expressions: context.expressions.take().into(),
        used_parameters: Arc::new(used),
        ..source.clone()
    };
    files::take_in(&mut case)?;
    case.validate()?;
    Ok(case)
}

/// Comes before the types, which would report a newer format's fields as unknown names.
fn refuse_newer_format(tree: &Node) -> Result<(), CaseError> {
    if let Some(node) = tree.field("version")
        && let Some(Ok(version)) = node.atom().map(str::parse::<u32>)
        && version > Case::VERSION
    {
        let problem = format!("format {version} is not supported by this version of Tensio");
        let remedy = format!("write `version: {}`, or use a newer Tensio", Case::VERSION);
        return Err(CaseError::new(problem, remedy).in_field("version").at(&node.place));
    }
    Ok(())
}

/// A misspelt `--set parameters.rat=200` would add a parameter, and run the case unchanged.
fn refuse_idle_parameter(case: &Case, file: &Node) -> Result<(), CaseError> {
    let is_in_file =
        |name: &&str| file.field("parameters").and_then(|all| all.field(name)).is_some();
    let idle = case.idle_settings();
    let Some(name) = idle
        .iter()
        .filter_map(|field| field.strip_prefix("parameters."))
        .find(|name| !is_in_file(name))
    else {
        return Ok(());
    };
    let known: Vec<&str> =
        case.parameters().map(|(known, _)| known).filter(|known| *known != name).collect();
    let remedy = match known[..] {
        [] => "name it under `parameters` in the case, and use it in a field".into(),
        _ => suggest(name, &known),
    };
    Err(case.error(&format!("parameters.{name}"), "the case has no such parameter", remedy))
}

/// Sets the defaults that depend on other fields.
fn fill_in(case: &mut Case, places: &Places) {
    let is_left_out = |field: &str| !places.contains_key(field);
    let dimensions = case.domain.geometry.dimensions();
    if is_left_out("output.series_every") {
        case.output.series_every = case.time.end / 100.0;
    }
    if is_left_out("initial.velocity") {
        case.initial.velocity = vec![0.0.into(); dimensions];
    }
    if let Some(Fluids::Physical { gravity, .. }) = &mut case.fluids
        && is_left_out("fluids.gravity")
    {
        *gravity = vec![0.0; dimensions];
    }
    case.contact_angles.fill_in(dimensions);
    if let Some(refinement) = &mut case.refinement {
        refinement.fill_in();
    }
}

/// An override can spoil a field that it does not touch, as a longer box spoils the cell counts.
/// This points such an error at the override that brought it about.
fn blame(error: CaseError, source: &Source, tree: &Node, overrides: &[Override]) -> CaseError {
    if let Some(Place::Set(_)) = error.place() {
        return error;
    }
    let faults_before: Vec<Option<CaseError>> =
        (0..overrides.len()).map(|index| build(source, tree, &overrides[..index]).err()).collect();
    let is_same =
        |fault: &CaseError| (fault.field(), fault.problem()) == (error.field(), error.problem());
    let culprit = faults_before.iter().rposition(|fault| !fault.as_ref().is_some_and(is_same));
    // In a case that was never valid, the fault may be the file's, hidden so far by another.
    let was_valid = faults_before.contains(&None);
    match culprit {
        Some(index) if was_valid => error.at(overrides[index].place()),
        _ => error,
    }
}
