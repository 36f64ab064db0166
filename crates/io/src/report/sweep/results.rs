//! The numbers that a sweep's page plots against its keys.

use std::collections::HashSet;

use serde::Serialize;

use super::member::Row;
use super::summary;
use crate::report::chart::{Axis, Scale};
use crate::report::charts::widest;
use crate::report::noise::Noise;
use crate::report::packed::finite_range;
use crate::report::table::all_names;

/// A column of the summary, with a value for each member.
#[derive(Serialize)]
pub(super) struct Column {
    axis: Axis,
    last: Vec<Option<f64>>,
    /// Its least and its largest value over each run; absent for a cost.
    ranges: Option<Vec<Option<[f64; 2]>>>,
}

/// The columns of the members' series, then their costs, under the names that the summary gives.
pub(super) fn columns(keys: &[String], rows: &[Row], noises: &[Noise]) -> Vec<Column> {
    let names = all_names(&Vec::from_iter(rows.iter().map(|row| &row.series)));
    let header = summary::header(keys, &names);
    let titles = &header[header.len() - 1 - names.len()..];
    let of_series = |(&name, title): (&&str, &String)| {
        let range = |row: &Row| {
            finite_range(row.series.column(name)?[row.series.first_row(name)..].iter().copied())
        };
        let axis = widest(noises.iter().map(|noise| noise.axis(name)))?;
        Some(Column {
            axis: Axis { name: title.clone(), ..axis },
            last: rows.iter().map(|row| row.series.last(name)).collect(),
            ranges: Some(rows.iter().map(range).collect()),
        })
    };
    let cost = |name, scale, value: fn(&Row) -> Option<f64>| Column {
        axis: Axis { scale, ..Axis::linear(name, 0.0) },
        last: rows.iter().map(value).collect(),
        ranges: None,
    };
    let costs = [
        cost("steps", Scale::Count, |row| row.steps.map(|steps| steps as f64)),
        cost("wall_seconds", Scale::Linear, |row| row.wall_seconds),
    ];
    let columns = names.iter().zip(titles).filter_map(of_series).chain(costs);
    columns.filter(|column| column.last.iter().flatten().any(|value| value.is_finite())).collect()
}

/// The independent parameters, each as the numbers of its keys. Two keys are one parameter if each
/// value of either goes with one value of the other. A key with one value is none, unless no key
/// has more.
pub(super) fn parameters(keys: usize, rows: &[Row]) -> Vec<Vec<usize>> {
    let count = |a: usize, b: usize| {
        rows.iter().map(|row| (row.values[a], row.values[b])).collect::<HashSet<_>>().len()
    };
    let are_paired = |a, b| count(a, b) == count(a, a) && count(a, b) == count(b, b);
    let mut parameters: Vec<Vec<usize>> = Vec::new();
    for key in (0..keys).filter(|&key| rows.len() == 1 || count(key, key) > 1) {
        match parameters.iter_mut().find(|parameter| are_paired(parameter[0], key)) {
            Some(parameter) => parameter.push(key),
            None => parameters.push(vec![key]),
        }
    }
    parameters
}
