//! From a condition to a function that is positive where it holds.
//!
//! A condition jumps from 1 to 0, which tells nothing of how far its edge is. `a < b` becomes
//! `b - a`, `and` the lesser of its sides and `or` the greater, so `x^2 + y^2 < 1` gives the very
//! shape that `1 - (x^2 + y^2)` does.

use super::program::{Operator, Program, Step};

/// The same program, if it is not a condition.
pub(super) fn level(program: &Program) -> Program {
    let steps = match &program.0[..] {
        [condition @ .., Step::Number(inside), Step::Number(outside), Step::If]
            if *inside > 0.0 && *outside <= 0.0 =>
        {
            condition
        }
        steps => steps,
    };
    let mut level = Program::default();
    append_level(steps, &mut level);
    if is_condition(steps) && level.fits_stack() { level } else { program.clone() }
}

fn has_level(operator: Operator) -> bool {
    use Operator::{And, AtLeast, AtMost, Greater, Less, Or};
    [Less, AtMost, Greater, AtLeast, And, Or].contains(&operator)
}

/// A product of conditions is their `and`, and a sum their `or`.
fn is_condition(mut steps: &[Step]) -> bool {
    while let [operands @ .., Step::Binary(Operator::Multiply | Operator::Add)] = steps {
        let (left, right) = operands.split_at(start_of_last_value(operands));
        if !is_condition(right) {
            return false;
        }
        steps = left;
    }
    matches!(steps.last(), Some(&Step::Binary(operator)) if has_level(operator))
}

/// `steps` compute one truth value.
fn append_level(mut steps: &[Step], level: &mut Program) {
    // A long chain of `or` nests to the left; a loop unwinds it, so that the recursion stays shallow.
    let mut joined = Vec::new();
    while let [operands @ .., Step::Binary(junction)] = steps {
        let extreme = match junction {
            Operator::And | Operator::Multiply if is_condition(steps) => Operator::Min,
            Operator::Or | Operator::Add if is_condition(steps) => Operator::Max,
            _ => break,
        };
        let (left, right) = operands.split_at(start_of_last_value(operands));
        joined.push((right, extreme));
        steps = left;
    }
    match steps {
        [operands @ .., Step::Binary(operator)] if has_level(*operator) => {
            level.0.extend(operands);
            level.push(Step::Binary(Operator::Subtract));
            if [Operator::Less, Operator::AtMost].contains(operator) {
                level.push(Step::Unary(|value| -value));
            }
        }
        _ => level.0.extend(steps.iter().chain(&[Step::Number(1.0), Step::Number(-1.0), Step::If])),
    }
    for (right, extreme) in joined.into_iter().rev() {
        append_level(right, level);
        level.push(Step::Binary(extreme));
    }
}

/// Where the steps that compute the topmost value begin.
fn start_of_last_value(steps: &[Step]) -> usize {
    let mut wanted = 1;
    let completes = |step: &Step| {
        wanted = wanted + step.operands() - 1;
        wanted == 0
    };
    steps.iter().rposition(completes).unwrap_or(0)
}
