//! Mistakes that people make in a case file: each is read as meant, or refused with its real cause at
//! its real line.

use crate::common::{DROP, with};
use tensio_io::Case;

fn edited(right: &str, wrong: &str) -> Result<Case, tensio_io::CaseError> {
    assert!(DROP.contains(right), "{right}");
    Case::parse("drop.ron", DROP.replacen(right, wrong, 1), &[])
}

#[test]
fn what_can_mean_one_thing_is_read_so() {
    for (right, typed) in [
        ("peclet: 10", "peclet: 1000/100"),
        ("peclet: 10", "peclet: 10^1"),
        ("peclet: 10", "peclet: \"1000/100\""),
        ("peclet: 10", "peclet: 2 * (1 + sqrt(16))"),
        ("peclet: 10", "peclet: max(1, 10)"),
        ("peclet: 10", "peclet: (2 + 3) * 2"),
        ("peclet: 10", "peclet: \u{200b}10"),
        ("peclet: 10", "peclet：10"),
        ("peclet: 10", "peclet： １０"),
        ("fluids", "ﬂuids"),
        ("NoSlip", "\"NoSlip\""),
        ("NoSlip", "NoSlip()"),
        ("velocity: [2, 0]", "[2, 0]"),
        ("\"y\"", "y"),
        ("[64, 32]", "[64.0, \"2^5\"]"),
        ("(end: 9)", "{\"end\": 9}"),
    ] {
        assert_eq!(edited(right, typed), with(&[]), "{typed}");
    }
    assert_eq!(edited("end: 9", "end: 2*pi").unwrap().time.end, std::f64::consts::TAU);
    assert_eq!(
        edited("peclet: 10", "diffusivity: 10^-3").unwrap().surfactant.unwrap().diffusivity(),
        1e-3
    );
    let bare = DROP.replace("Case(\n", "").replace("\n)\n", "\n");
    assert_eq!(Case::parse("drop.ron", bare, &[]), with(&[]));
}

#[test]
fn a_backslash_in_tex_is_no_escape() {
    for (typed, meant) in [
        (r"$\tau$", r"$\tau$"),
        (r"\nu and \rho", r"\nu and \rho"),
        (r"$\sigma \to 0$", r"$\sigma \to 0$"),
        (r"$\\tau$", r"$\tau$"),
        (r"one\ntwo\tthree", "one\ntwo\tthree"),
    ] {
        let case = edited("Café", typed).unwrap();
        assert_eq!(case.title, meant);
        assert_eq!(Case::parse("case.ron", case.to_ron(), &[]).unwrap().title, meant);
    }
}

#[test]
fn the_rest_is_refused_with_its_cause_and_line() {
    let sphere = "Sphere(center: [4, 0], radius: 1)";
    for (right, wrong, line, cause) in [
        ("weber: 2),", "weber: 2), % the groups", 7, "`%` does not begin a comment"),
        ("    time", "    ! seconds\n    time", 10, "`!` does not begin a comment"),
        ("NoSlip", "no-slip", 6, "did you mean `NoSlip`? The choices are"),
        ("NoSlip", "No Slip", 6, "did you mean `NoSlip`? The choices are"),
        ("NoSlip", "NoSlip(1)", 6, "`NoSlip` has no fields"),
        ("NoSlip", "MovingWall", 6, "write `MovingWall(velocity: ...)`"),
        ("Planar", "2D", 5, "did you mean `Planar`? The choices are"),
        ("Planar", "Cartesian2d", 5, "did you mean `Planar`? The choices are"),
        ("elasticity: 0.2", "0.2", 8, "write `Langmuir(elasticity: 0.2)`"),
        (sphere, "Implicit(\"1 - x²\")", 9, "superscript"),
        (sphere, "Implicit(\"0 < x < 1\")", 9, "`a < b and b < c`"),
        (sphere, "Implicit(\"x > 0 && y > 0\")", 9, "`and`"),
        ("\"y\"", "\"5d-1\"", 9, "exponent with `e`"),
        ("\"y\"", "\"2 m/s\"", 9, "no unit"),
        ("end: 9", "end: 9 ms", 10, "no unit"),
        ("end: 9", "end: 9s", 10, "no unit"),
        ("[4, 0]", "[4 0]", 9, "commas"),
        ("[0, -2]", "[0 -2]", 5, "commas"),
        ("weber: 2)", "weber: 2", 7, "never closed"),
        ("elasticity: 0.2))", "elasticity: 0.2)", 8, "never closed"),
        ("radius: 1)", "radius: 1", 9, "missing `)`"),
        ("[64, 32]", "[64, 32", 5, "missing `]`"),
        ("(end: 9)", "(end: 9", 10, "never closed"),
        ("\n)\n", "\n", 2, "never closed"),
        ("weber: 2)", "weber: 2))", 7, "one bracket too many"),
        ("\"Café\"", "\"Café", 4, "not closed"),
        ("\"y\"", "\"y", 9, "not closed"),
    ] {
        let message = edited(right, wrong).unwrap_err().to_string();
        assert!(message.starts_with(&format!("drop.ron:{line}: ")), "{wrong}: {message}");
        assert!(message.contains(cause), "{wrong}: {message}");
    }
}

/// Every bracket of a case that is laid out over many lines is removed in turn.
#[test]
fn a_missing_bracket_is_found_however_the_file_is_laid_out() {
    let spread = with(&[]).unwrap().to_ron();
    let flush = DROP.replace("\n    ", "\n");
    for text in [spread.as_str(), DROP, &flush] {
        let mut open = Vec::new();
        for (at, mark) in text.match_indices(['(', '[', ')', ']']) {
            let line = text[..at].lines().count() + usize::from(text[..at].ends_with('\n'));
            if ["(", "["].contains(&mark) {
                open.push(line);
                continue;
            }
            let opened = open.pop().unwrap();
            let cut = format!("{}{}", &text[..at], &text[at + 1..]);
            let message = Case::parse("a", cut, &[]).unwrap_err().to_string();
            // Without indentation, the last section's bracket cannot be told from the case's.
            let is_hidden = text == flush && opened == 10;
            assert!(
                is_hidden || message.starts_with(&format!("a:{opened}: a bracket")),
                "{line}: {message}"
            );
        }
    }
}

#[test]
fn a_setting_needs_no_quotes_but_a_list_needs_brackets() {
    let case =
        with(&["title=Run 3: $\\tau$ (a, b", "surfactant.initial=0.3 + 0.01 * min(x, y)"]).unwrap();
    assert_eq!(case.title, "Run 3: $\\tau$ (a, b");
    assert_eq!(case.surfactant.unwrap().initial.eval([10.0, 20.0, 0.0], 0.0), 0.4);
    for (setting, cause) in
        [("domain.cells=96,64", "`[96,64]`"), ("fluids.weber=0,5", "decimal comma")]
    {
        let message = with(&[setting]).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
