//! A font of strokes, with the characters that a movie's labels need.
//!
//! The baseline is y = 0, small letters reach up to 7 and digits to 10. A glyph is a list of
//! strokes, separated by `|`. A stroke joins points, `x,y`, and arcs of ellipses,
//! `x,y,rx,ry,from,to`: the centre, the semi-axes, and two angles in degrees.

/// A line through some points.
pub(super) type Stroke = Vec<[f64; 2]>;

const DIGIT_HEIGHT: f64 = 10.0;
const LETTER_SPACING: f64 = 2.3;
const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];
const SUPERSCRIPT_SIZE: f64 = 0.65;
const SUPERSCRIPT_RISE: f64 = 5.5;
/// The straight pieces of an arc.
const ARC_PIECES: u32 = 20;

/// The width and the strokes. All digits have one width, so that a running number stands still.
fn glyph(character: char) -> (f64, &'static str) {
    match character {
        '0' => (6.0, "3,6.5,3,3.5,0,180 3,3.5,3,3.5,180,360 6,6.5"),
        '1' => (6.0, "1,8 3.6,10 3.6,0"),
        '2' => (6.0, "3,7.3,2.8,2.7,165,-35 0.1,0 6,0"),
        '3' => (6.0, "2.9,7.65,2.6,2.35,155,-90 2.9,2.65,3,2.65,90,-160"),
        '4' => (6.0, "4.6,0 4.6,10 -0.2,2.7 6.3,2.7"),
        '5' => (6.0, "5.4,10 1.1,10 2.8,3.2,3.1,3.2,138,-150"),
        '6' => (6.0, "3,3.1,3,3.1,180,540 3.6,5.5,3.6,4.5,180,62"),
        '7' => (6.0, "0,10 6,10 1.9,0"),
        '8' => (6.0, "3,7.7,2.5,2.3,-90,270 3,2.7,3,2.7,90,450"),
        '9' => (6.0, "3,6.9,3,3.1,0,360 2.4,4.5,3.6,4.5,0,-118"),
        '.' => (0.8, "0.4,0.3,0.25,0.25,0,360"),
        ',' => (0.8, "0.7,0.6 0,-1.6"),
        '−' => (5.5, "0,4.5 5.5,4.5"),
        '=' => (6.0, "0,6 6,6|0,3 6,3"),
        '×' => (5.0, "0,2 5,7|0,7 5,2"),
        '(' => (2.2, "4.4,4.2,4.4,7.4,120,240"),
        ')' => (2.2, "-2.2,4.2,4.4,7.4,60,-60"),
        'Γ' => (5.5, "0,0 0,10 5.8,10"),
        'a' => (6.0, "3,3.5,3,3.5,0,360|6,7 6,0"),
        'c' => (5.4, "3.2,3.5,3.2,3.5,48,312"),
        'd' => (6.0, "3,3.5,3,3.5,0,360|6,10.5 6,0"),
        'e' => (6.0, "0,3.7 3.05,3.5,3.05,3.5,3,320"),
        'g' => (6.0, "3,3.5,3,3.5,0,360|6,7 3,-0.4,3,2.7,0,-150"),
        'h' => (5.4, "0,10.5 0,0|2.7,4.4,2.7,2.6,180,0 5.4,0"),
        'i' => (0.4, "0.2,7 0.2,0|0.2,9.8,0.2,0.2,0,360"),
        'l' => (0.4, "0.2,10.5 0.2,0"),
        'n' => (5.4, "0,7 0,0|2.7,4.4,2.7,2.6,180,0 5.4,0"),
        'o' => (6.4, "3.2,3.5,3.2,3.5,0,360"),
        'p' => (6.0, "3,3.5,3,3.5,0,360|0,7 0,-3.1"),
        'r' => (3.2, "0,7 0,0|3,4,3,3,180,80"),
        's' => (4.8, "2.4,5.25,2.2,1.75,25,250 2.4,1.8,2.4,1.8,70,-160"),
        't' => (3.6, "1.3,9.3 2.9,1.6,1.6,1.6,180,300|-0.3,7 3.7,7"),
        'u' => (5.4, "0,7 2.7,2.6,2.7,2.6,180,360|5.4,7 5.4,0"),
        'v' => (5.4, "-0.2,7 2.7,0 5.6,7"),
        'x' => (5.4, "0,7 5.4,0|0,0 5.4,7"),
        'y' => (5.6, "-0.1,7 2.8,0|5.7,7 1.5,-3.1"),
        'z' => (5.2, "0.2,7 5.2,7 0,0 5.3,0"),
        ' ' => (2.0, ""),
        _ => (5.0, "0,0 5,0 5,10 0,10 0,0"),
    }
}

/// A line of text. Its unit is the height of a digit; it starts at x = 0, and y points up.
pub(super) struct Lettering {
    pub strokes: Vec<Stroke>,
    pub width: f64,
}

impl Lettering {
    pub fn new(text: &str) -> Self {
        let (mut strokes, mut left) = (Vec::new(), 0.0);
        for character in text.chars() {
            let raised = SUPERSCRIPTS.iter().position(|&raised| raised == character);
            let (character, size, rise) = raised.map_or((character, 1.0, 0.0), |digit| {
                let plain = char::from_digit(digit as u32, 10).unwrap_or('−');
                (plain, SUPERSCRIPT_SIZE, SUPERSCRIPT_RISE)
            });
            let (width, outline) = glyph(character);
            for stroke in outline.split('|') {
                let mut points = points_of(stroke);
                for [x, y] in &mut points {
                    (*x, *y) =
                        ((left + size * *x) / DIGIT_HEIGHT, (rise + size * *y) / DIGIT_HEIGHT);
                }
                strokes.push(points);
            }
            left += size * (width + LETTER_SPACING);
        }
        Self { strokes, width: (left - LETTER_SPACING).max(0.0) / DIGIT_HEIGHT }
    }
}

fn points_of(stroke: &str) -> Stroke {
    let mut points = Vec::new();
    for part in stroke.split(' ') {
        let numbers: Vec<f64> = part.split(',').filter_map(|number| number.parse().ok()).collect();
        match numbers[..] {
            [x, y] => points.push([x, y]),
            [x, y, rx, ry, from, to] => {
                for piece in 0..=ARC_PIECES {
                    let angle = from + (to - from) * f64::from(piece) / f64::from(ARC_PIECES);
                    let (sin, cos) = angle.to_radians().sin_cos();
                    points.push([x + rx * cos, y + ry * sin]);
                }
            }
            _ => {}
        }
    }
    points
}

/// As in `×10⁻⁶`.
pub(super) fn times_ten_to(exponent: i32) -> String {
    let raise = |digit: char| SUPERSCRIPTS[digit.to_digit(10).unwrap_or(10) as usize];
    format!("×10{}", exponent.to_string().chars().map(raise).collect::<String>())
}
