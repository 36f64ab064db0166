//! A formula compiled for a stack machine.

use super::noise::{smooth_noise, white_noise};

/// The most values that may wait for an operator at one time.
const STACK_SIZE: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Hypot,
    Atan2,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    And,
    Or,
}

impl Operator {
    /// A condition is 1 where it holds and 0 elsewhere, and every number but 0 counts as true.
    #[inline]
    fn apply(self, a: f64, b: f64) -> f64 {
        let is_true = |value: f64| value.abs() > 0.0;
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power if b == 2.0 => a * a,
            Self::Power => a.powf(b),
            Self::Hypot => a.hypot(b),
            Self::Atan2 => a.atan2(b),
            // One side can decide these, as in `x > 0 and ln(x) < 1`.
            Self::And if a == 0.0 || b == 0.0 => 0.0,
            Self::Or if is_true(a) || is_true(b) => 1.0,
            // The rest would hide an undefined argument.
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Less => f64::from(a < b),
            Self::AtMost => f64::from(a <= b),
            Self::Greater => f64::from(a > b),
            Self::AtLeast => f64::from(a >= b),
            Self::Equal => f64::from(a == b),
            Self::Unequal => f64::from(a != b),
            Self::And => 1.0,
            Self::Or => 0.0,
        }
    }
}

/// `if(condition, a, b)`. The branch that is not taken may be undefined.
#[inline]
fn choose(condition: f64, a: f64, b: f64) -> f64 {
    match condition {
        0.0 => b,
        _ if condition.is_nan() => f64::NAN,
        _ => a,
    }
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Number(f64),
    /// One of the values given to [`Program::run`], by its position.
    Variable(usize),
    Unary(fn(f64) -> f64),
    Binary(Operator),
    If,
    /// `noise(seed)`. It reads the position from the first three variables.
    WhiteNoise,
    /// `noise(seed, length)`, likewise.
    SmoothNoise,
}

impl Step {
    /// How many values it takes from the stack.
    pub fn operands(self) -> usize {
        match self {
            Self::Number(_) | Self::Variable(_) => 0,
            Self::Unary(_) | Self::WhiteNoise => 1,
            Self::Binary(_) | Self::SmoothNoise => 2,
            Self::If => 3,
        }
    }
}

/// Steps in postfix order.
#[derive(Clone, Default)]
pub(super) struct Program(pub Vec<Step>);

impl Program {
    pub fn constant(value: f64) -> Self {
        Self(vec![Step::Number(value)])
    }

    /// Appends a step, or carries it out now if its arguments are numbers.
    pub fn push(&mut self, step: Step) {
        use Step::Number;
        let value = match (step, self.0.as_slice()) {
            (Step::Unary(function), &[.., Number(a)]) => function(a),
            (Step::Binary(operator), &[.., Number(a), Number(b)]) => operator.apply(a, b),
            (Step::If, &[.., Number(condition), Number(a), Number(b)]) => choose(condition, a, b),
            _ => return self.0.push(step),
        };
        self.0.truncate(self.0.len() - step.operands());
        self.0.push(Number(value));
    }

    /// Whether [`Self::run`] has room for the program.
    pub fn fits_stack(&self) -> bool {
        let mut height = 0;
        self.0.iter().all(|step| {
            height = height + 1 - step.operands();
            height <= STACK_SIZE
        })
    }

    #[inline]
    pub fn as_constant(&self) -> Option<f64> {
        match self.0[..] {
            [Step::Number(value)] => Some(value),
            _ => None,
        }
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.0.iter().any(|step| matches!(step, Step::Variable(v) if *v == variable))
    }

    pub fn has_noise(&self) -> bool {
        self.0.iter().any(|step| matches!(step, Step::WhiteNoise | Step::SmoothNoise))
    }

    pub fn run(&self, variables: &[f64]) -> f64 {
        let position = || [variables[0], variables[1], variables[2]];
        let mut waiting = [0.0; STACK_SIZE];
        let mut height = 0;
        let mut top = 0.0;
        for step in &self.0 {
            match *step {
                Step::Number(value) => {
                    waiting[height] = std::mem::replace(&mut top, value);
                    height += 1;
                }
                Step::Variable(variable) => {
                    waiting[height] = std::mem::replace(&mut top, variables[variable]);
                    height += 1;
                }
                Step::Unary(function) => top = function(top),
                Step::Binary(operator) => {
                    height -= 1;
                    top = operator.apply(waiting[height], top);
                }
                Step::If => {
                    height -= 2;
                    top = choose(waiting[height], waiting[height + 1], top);
                }
                Step::WhiteNoise => top = white_noise(top, position()),
                Step::SmoothNoise => {
                    height -= 1;
                    top = smooth_noise(waiting[height], top, position());
                }
            }
        }
        top
    }
}
